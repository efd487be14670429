// A page's audit gives out its result, its stylesheets and the edits of a swap. Every string of them passes through here,
// so a new field is masked without anyone having to think of it.
import { isDeepStrictEqual } from 'node:util';
import type { EditList } from '../contracts/results/change.ts';
import type { Notice } from '../contracts/results/notice.ts';
import { maskedUrlOf, type PageRequest } from '../contracts/request/page-request.ts';
import { LINK_LISTS, type LinkLists, type PageResult } from '../contracts/results/page-result.ts';
import type { StorageState } from '../contracts/request/storage-state.ts';
import type { Stylesheet } from '../contracts/results/stylesheet.ts';
import type { Tab } from '../browser/engine.ts';
import {
  MAX_URL_TOKENS,
  type SecretSettings,
  secretsOfRequest,
  secretsOfSession,
  userNamesOf,
} from '../secrets/find-secrets.ts';
import { createMask, type Mask, mapStrings } from '../secrets/mask.ts';
import { isSlug, maskUrlTokens, tokensIn } from '../urls/url-tokens.ts';

/** Digests and file names that we made, and that other files are found by. */
const OWN_FIELDS = new Set(['id', 'textId', 'stylesheetIds', 'outcomes', 'screenshot', 'screenshots']);
/** Lists of classes and other names, which have to read as they do in a masked stylesheet. */
const NAME_LISTS = /classes$|names$|^boxes$/i;
/** In any other field, a value that is just one word is a name or a status of ours, and no echo. */
const QUOTING_FIELDS = new Set(['title', 'text', 'value']);

export type PageWithSecrets = SecretSettings & Pick<PageRequest, 'url' | 'maskedUrl' | 'urlTokens' | 'selectors'>;

/** The secrets that one page could echo. They grow as the audit logs in and the page sets cookies. */
export class PageSecrets {
  readonly #request: PageWithSecrets;
  readonly #values = new Set<string>();
  /** Kept apart, since a link needs its token, while the run sends its other secrets anyway. */
  readonly #urlTokens: Set<string>;
  #hasSession = false;
  #mask: Mask | undefined;

  constructor(request: PageWithSecrets) {
    this.#request = request;
    this.#urlTokens = new Set(request.urlTokens);
    this.#add(secretsOfRequest(request));
    this.addTokensOf([request.url]);
  }

  /** Takes the tokens of the URLs that the page has, or leads to. */
  addTokensOf(urls: string[]): void {
    const tokens = urls.flatMap(tokensIn).filter((token) => !isSlug(token));
    for (const token of tokens.slice(0, MAX_URL_TOKENS)) this.#urlTokens.add(token);
    if (tokens.length > 0) this.#mask = undefined;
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
    return (this.#mask ??= createMask([...this.#values, ...this.#urlTokens]));
  }

  get urlTokenMask(): Mask {
    return createMask(this.#urlTokens);
  }

  /** The secrets that a link is followed without. */
  get linkMask(): Mask {
    return createMask(this.#values);
  }

  /** The same without user names, which may be in the path of a page, as in `/users/ann42`. */
  get pathMask(): Mask {
    const userNames = userNamesOf(this.#request);
    return createMask([...this.#values].filter((value) => !userNames.includes(value)));
  }

  get maskedUrl(): string {
    return maskedUrlOf(this.#request);
  }

  /** What is in the page's URL or a selector is either masked as a token, or stored with the request. */
  #add(values: string[]): void {
    const stored = [this.#request.url, ...this.#request.selectors].join('\n').toLowerCase();
    for (const value of values) if (!stored.includes(value.toLowerCase())) this.#values.add(value);
    this.#mask = undefined;
  }
}

/** A link is stored once it is followed, so it loses a secret parameter. Undefined if the secret is in its path. */
function linkWithoutSecrets(link: string, mask: Mask, pathMask: Mask): string | undefined {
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

function linksToFollow(result: PageResult, secrets: PageSecrets): { lists: LinkLists; gaps: Notice[] } {
  const { linkMask, pathMask } = secrets;
  const cleaned = (link: string): string | undefined => linkWithoutSecrets(link, linkMask, pathMask);
  const lists: LinkLists = {};
  for (const name of LINK_LISTS) {
    if (result[name]) lists[name] = [...new Set(result[name].flatMap((link) => cleaned(link) ?? []))];
  }
  const lost = result.links?.find((link) => !cleaned(link));
  const message = `The link to ${secrets.mask.apply(maskUrlTokens(lost ?? ''))} has a secret in its path, and was not followed. Name its URL to audit it.`;
  return { lists, gaps: lost ? [{ code: 'link-has-secret', message }] : [] };
}

export function maskResult(result: PageResult, secrets: PageSecrets): PageResult {
  const { mask, urlTokenMask, maskedUrl } = secrets;
  const masked = mapStrings(result, (text, fields) => {
    if (fields.some((field) => OWN_FIELDS.has(field))) return text;
    const field = fields.at(-1) ?? '';
    if (NAME_LISTS.test(field)) return mask.apply(text, { tokensOnly: true, keepsLength: true });
    const tokensOnly = !mask.isEmpty && !QUOTING_FIELDS.has(field) && /^[\w-]+$/.test(text);
    return mask.apply(field === 'selector' ? text : maskUrlTokens(text), { tokensOnly });
  });
  const { lists, gaps } = linksToFollow(result, secrets);
  const maskedLists = mapStrings(lists, (link) => urlTokenMask.apply(maskUrlTokens(link), { tokensOnly: true }));
  return {
    ...masked,
    url: maskedUrl,
    ...(result.finalUrl === result.url && { finalUrl: maskedUrl }),
    ...maskedLists,
    ...(!isDeepStrictEqual(lists, maskedLists) && { unmaskedLinks: lists }),
    gaps: [...masked.gaps, ...gaps],
  };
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
