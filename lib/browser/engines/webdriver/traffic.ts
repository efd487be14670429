// WebDriver says nothing of the network. So we ask for each document, stylesheet and script ourselves as well.
import { toCheckCssError } from '../../../contracts/errors.ts';
import { fetchBytes, type FetchOptions } from '../../../network/fetch.ts';
import { type Resource, Traffic } from '../../traffic.ts';

/** The URLs of a frame's stylesheets and scripts, as two lists. */
export const LIST_CODE = `var urls = function (selector) {
    return [].map.call(document.querySelectorAll(selector), function (element) { return element.href || element.src; });
  };
  var loaded = function (pattern) {
    return performance.getEntriesByType('resource').map(function (entry) { return entry.name; })
      .filter(function (url) { return pattern.test(url.split(/[?#]/)[0]); });
  };
  return [urls('link[rel~=stylesheet i][href]').concat(loaded(/\\.css$/)), urls('script[src]').concat(loaded(/\\.m?js$/))];`;

/** In the words that Chrome would use, which are what failures are read from. */
const FAILURES: Record<string, string | undefined> = {
  'dns-failed': 'ERR_NAME_NOT_RESOLVED',
  'connection-refused': 'ERR_CONNECTION_REFUSED',
  'connection-lost': 'ERR_CONNECTION_RESET',
  'tls-failed': 'ERR_CERT_INVALID',
  'too-many-redirects': 'ERR_TOO_MANY_REDIRECTS',
  'proxy-failed': 'ERR_PROXY_CONNECTION_FAILED',
  timeout: 'ERR_TIMED_OUT',
};

export class MirroredTraffic extends Traffic {
  readonly #options: FetchOptions;
  #requests = 0;

  constructor(options: FetchOptions) {
    super();
    this.#options = options;
  }

  async mirror(url: string, type: Resource['type'], isNavigation: boolean): Promise<void> {
    if (!/^https?:/.test(url) || (!isNavigation && this.resources.some((known) => known.url === url))) return;
    const id = `${this.#requests++}`;
    let body: Uint8Array | undefined;
    const readBody = async (): Promise<Uint8Array | undefined> => body;
    this.start(id, { url, type, readBody }, isNavigation);
    try {
      const answer = await fetchBytes(url, {
        ...this.#options,
        headers: type === 'document' ? { accept: 'text/html,*/*' } : {},
      });
      body = answer.body;
      this.start(id, { url: answer.url, type, readBody }, false);
      // A form's answer cannot be asked for again.
      const status = answer.status === 405 ? 200 : answer.status;
      this.answer(
        id,
        status,
        Object.entries(answer.headers).map(([name, value]) => [name, String(value)]),
      );
      this.end(id);
    } catch (thrown) {
      const { code, message } = toCheckCssError(thrown);
      this.end(id, FAILURES[code] ?? message);
    }
  }
}
