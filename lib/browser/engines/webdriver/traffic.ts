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
      this.end(id, { error: toCheckCssError(thrown), isAborted: false });
    }
  }
}
