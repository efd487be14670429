import type { Notice } from '../../contracts/results/notice.ts';
import type { Resource } from '../traffic.ts';

/** Not a failure: there is nothing to audit at this address. */
export class NotAPage extends Error {
  readonly notice: Notice;

  constructor(what: string) {
    super(`The answer is ${what}, not an HTML page.`);
    this.notice = { code: 'not-html', message: this.message };
  }
}

/** For a refresh: a page that starts a download that way is still a page. */
export function unlessNotAPage(thrown: unknown): undefined {
  if (!(thrown instanceof NotAPage)) throw thrown;
}

/** Says what a successful response is, such as `application/pdf`, if it is no HTML page. */
export function nonHtmlKind({ httpStatus = 0, headers }: Pick<Resource, 'httpStatus' | 'headers'>): string | undefined {
  if (httpStatus < 200 || httpStatus >= 300) return undefined;
  if (httpStatus === 204 || httpStatus === 205) return 'empty';
  const type = headers['content-type']
    ?.split(/[;,\n]/)[0]
    ?.trim()
    .toLowerCase();
  if (type && !/^(text\/html|application\/xhtml\+xml)$/.test(type)) return type;
  return /^\s*attachment/i.test(headers['content-disposition'] ?? '') ? 'a download' : undefined;
}
