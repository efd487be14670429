// A page's audit gives out its result, its stylesheets and the edits of a swap. Every string of them passes through here,
// so a new field is masked without anyone having to think of it.
import type { EditList } from '../contracts/change.ts';
import type { Notice } from '../contracts/notice.ts';
import type { PageRequest } from '../contracts/page-request.ts';
import type { PageResult } from '../contracts/page-result.ts';
import type { StorageState } from '../contracts/storage-state.ts';
import type { Stylesheet } from '../contracts/stylesheet.ts';
import type { Tab } from '../browser/engine.ts';
import { secretsOfRequest, secretsOfSession, userNamesOf } from '../secrets/find-secrets.ts';
import { createMask, type Mask, mapStrings } from '../secrets/mask.ts';

/** Digests and file names that we made, and that other files are found by. */
const OWN_FIELDS = new Set(['id', 'textId', 'outcomes', 'screenshot', 'screenshots']);
/** Lists of classes and other names, which have to read as they do in a masked stylesheet. */
const NAME_LISTS = /classes$|names$|^boxes$/i;
/** In any other field, a value that is just one word is a name or a status of ours, and no echo. */
const QUOTING_FIELDS = new Set(['title', 'text']);

/** The secrets that one page could echo. They grow as the audit logs in and the page sets cookies. */
export class PageSecrets {
  readonly #request: PageRequest;
  readonly #values = new Set<string>();
  #hasSession = false;
  #mask: Mask | undefined;

  constructor(request: PageRequest) {
    this.#request = request;
    this.#add(secretsOfRequest(request));
  }

  addSession(state: StorageState): void {
    this.#hasSession = true;
    this.#add(secretsOfSession(state));
  }

  /** A server may renew the session with any response. The cookies of an anonymous visit are no secrets. */
  async addCookiesOf(tab: Pick<Tab, 'cookies'>): Promise<void> {
    if (this.#hasSession || this.#values.size > 0) this.#add(secretsOfSession({ cookies: await tab.cookies() }));
  }

  get mask(): Mask {
    return (this.#mask ??= createMask(this.#values));
  }

  /** The same without user names, which may be in the path of a page, as in `/users/ann42`. */
  get pathMask(): Mask {
    const userNames = userNamesOf(this.#request);
    return createMask([...this.#values].filter((value) => !userNames.includes(value)));
  }

  /** What the user wrote into a URL or a selector is stored with the request, so masking it would hide nothing. */
  #add(values: string[]): void {
    const stored = [this.#request.url, ...this.#request.selectors].join('\n').toLowerCase();
    for (const value of values) if (!stored.includes(value.toLowerCase())) this.#values.add(value);
    this.#mask = undefined;
  }
}

/** A link is stored once it is followed, so it loses a secret parameter. Undefined if the secret is in its path. */
function linkWithoutSecrets(link: string, { mask }: PageSecrets, pathMask: Mask): string | undefined {
  if (!mask.isIn(link)) return link;
  const url = new URL(link);
  const withoutSecretParts = (text: string, separator: string): string =>
    text
      .split(separator)
      .filter((part) => !mask.isIn(part))
      .join(separator);
  url.search = withoutSecretParts(url.search.slice(1), '&');
  // Java servers append the session to the path, as in `/cart;jsessionid=…`.
  url.pathname = url.pathname.replace(/;[^/]*/g, (parameters) => withoutSecretParts(parameters, ';'));
  return pathMask.isIn(url.href) ? undefined : url.href;
}

function maskLinks(
  { links, logoutLinks }: PageResult,
  secrets: PageSecrets,
): { lists: Partial<PageResult>; gaps: Notice[] } {
  if (!links) return { lists: {}, gaps: [] };
  const { pathMask } = secrets;
  const cleaned = (list: string[] = []): string[] => [
    ...new Set(list.flatMap((link) => linkWithoutSecrets(link, secrets, pathMask) ?? [])),
  ];
  const lost = links.find((link) => !linkWithoutSecrets(link, secrets, pathMask));
  const message = `The link to ${secrets.mask.apply(lost ?? '')} has a secret in its path, and was not followed. Name its URL to audit it.`;
  return {
    lists: { links: cleaned(links), logoutLinks: cleaned(logoutLinks) },
    gaps: lost ? [{ code: 'link-has-secret', message }] : [],
  };
}

export function maskResult(result: PageResult, secrets: PageSecrets): PageResult {
  const { mask } = secrets;
  if (mask.isEmpty) return result;
  const masked = mapStrings(result, (text, fields) => {
    if (fields.some((field) => OWN_FIELDS.has(field))) return text;
    const field = fields.at(-1) ?? '';
    if (NAME_LISTS.test(field)) return mask.apply(text, { tokensOnly: true, keepsLength: true });
    return mask.apply(text, { tokensOnly: !QUOTING_FIELDS.has(field) && /^[\w-]+$/.test(text) });
  });
  const { lists, gaps } = maskLinks(result, secrets);
  return { ...masked, ...lists, gaps: [...masked.gaps, ...gaps] };
}

export function maskEdits(edits: EditList, mask: Mask): EditList {
  if (mask.isEmpty) return edits;
  return edits.map(({ key, ...edit }) => ({
    key,
    ...mapStrings(edit, (text) => mask.apply(text, { tokensOnly: /^[\w-]+$/.test(text) })),
  }));
}

/** The stylesheet was judged unmasked. Its masked text keeps every offset, so the findings still fit it. */
export function maskStylesheet(stylesheet: Stylesheet, mask: Mask): Stylesheet {
  if (mask.isEmpty) return stylesheet;
  // A file is full of words that are also the values of cookies, such as `default`, and masking one bars pruning it.
  const options = { keepsLength: true, tokensOnly: stylesheet.url !== null };
  const { id, source, ...rest } = stylesheet;
  const masked = mapStrings(rest, (text) => mask.apply(text, options));
  return masked.text === stylesheet.text ? { id, source, ...masked } : { id, ...masked, isMasked: true };
}
