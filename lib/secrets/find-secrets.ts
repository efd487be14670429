// Lists the values that must never be stored or printed.
import { parseJson } from '../codecs/index.ts';
import type { PageSettings } from '../contracts/request/page-settings.ts';
import type { CheckedRequest } from '../contracts/request/request.ts';
import type { StorageState } from '../contracts/request/storage-state.ts';
import { textsOfRecord } from '../contracts/request/stored-values.ts';
import { credentialsIn, parseWebUrl } from '../urls/page-url.ts';
import { tokensIn } from '../urls/url-tokens.ts';

/** A shorter value, such as a language, is no secret and would blank out ordinary text. */
const MIN_SECRET_LENGTH = 6;
/** Local storage is mostly a page's settings, so a value from there has to be longer. */
const MIN_STORED_SECRET_LENGTH = 8;
const MAX_PLAIN_WORDS_LENGTH = 24;
/**
 * Each is looked for in all that a page gives out.
 * @limit finding URL tokens masked in page text: {MAX_URL_TOKENS} of the request and of each page's links. Others are
 * masked only in URLs.
 */
export const MAX_URL_TOKENS = 100;

/** `compact`, `Europe/Berlin` and `#ff8800` also occur on a page that echoes nothing. `k3y-9f2c` does not. */
export function isPlainWords(value: string): boolean {
  return (
    value.length <= MAX_PLAIN_WORDS_LENGTH &&
    (/^\p{Lu}?\p{Ll}+([-_ /]\p{Lu}?\p{Ll}+)*$/u.test(value) || /^#[\da-f]{6,8}$/i.test(value))
  );
}

/** The value, and the tokens inside it: a page may echo `Bearer T` or `sid=T; theme=dark` as `T` alone. */
function withInnerTokens(value: string): string[] {
  const inner = value.split(/[\s;,:&"]+|=+(?=[^=])/).filter((part) => !isPlainWords(part));
  return [value, ...inner];
}

function basicPassword(header: string): string[] {
  const [, encoded] = /^Basic +(\S+)$/i.exec(header) ?? [];
  return encoded
    ? [
        Buffer.from(encoded, 'base64')
          .toString()
          .replace(/^[^:]*:/, ''),
      ]
    : [];
}

function stringsIn(value: unknown): string[] {
  if (typeof value === 'string') return [value];
  return typeof value === 'object' && value !== null ? Object.values(value).flatMap(stringsIn) : [];
}

/** Apps keep a token in storage either as it is, or inside JSON. */
function tokensInStorage(value: string): string[] {
  let strings = [value];
  try {
    if (/^[[{"]/.test(value)) strings = stringsIn(parseJson(value));
  } catch {
    // It only began like JSON.
  }
  return strings
    .map((text) => text.replace(/^Bearer /i, ''))
    .filter((text) => text.length >= MIN_STORED_SECRET_LENGTH && !/\s|^(https?:)?\//.test(text) && !isPlainWords(text));
}

const longEnough = (values: (string | undefined)[]): string[] =>
  values.filter((value): value is string => value !== undefined && value.length >= MIN_SECRET_LENGTH);

/** The secrets in a browser's cookies and storage, as a login leaves them or `--storage-state` holds them. */
export function secretsOfSession({
  cookies,
  origins = [],
}: Pick<StorageState, 'cookies'> & Partial<StorageState>): string[] {
  const items = origins.flatMap(({ localStorage, sessionStorage }) => [...localStorage, ...sessionStorage]);
  const stores = origins.flatMap(({ indexedDB = [] }) => indexedDB.flatMap((database) => database.stores));
  const texts = [
    ...items.map(({ value }) => value),
    ...stores.flatMap(({ records }) => records.flatMap(textsOfRecord)),
  ];
  return longEnough([...cookies.map(({ value }) => value), ...texts.flatMap(tokensInStorage)]);
}

export type SecretSettings = Pick<
  PageSettings,
  'headers' | 'cookies' | 'basicAuth' | 'proxy' | 'login' | 'steps' | 'storageState' | 'compare'
>;
export type UrlSettings = Pick<CheckedRequest, 'urls' | 'sitemaps' | 'login' | 'steps' | 'compare'>;

/** What a login types before its last text. It is masked like the rest, but may be part of a page's path. */
export function userNamesOf({ login }: Pick<PageSettings, 'login'>): string[] {
  return (login?.steps ?? []).flatMap(({ text }) => text ?? []).slice(0, -1);
}

/** The tokens in the URLs that a request names, which any of its pages may echo. */
export function urlTokensOf({ urls, sitemaps, login, steps, compare = '' }: UrlSettings): string[] {
  const visited = [...(login?.steps ?? []), ...steps].flatMap(({ goTo }) => goTo ?? []);
  return [...new Set([login?.url ?? '', compare, ...visited, ...sitemaps, ...urls].flatMap(tokensIn))].slice(
    0,
    MAX_URL_TOKENS,
  );
}

export function secretsOfRequest({
  headers,
  cookies,
  basicAuth,
  proxy,
  login,
  steps,
  storageState,
  compare,
}: SecretSettings): string[] {
  const compared = compare === undefined ? undefined : parseWebUrl(compare);
  const accounts = [
    basicAuth,
    compared && credentialsIn(compared),
    proxy === undefined ? undefined : credentialsIn(new URL(proxy)),
  ];
  return longEnough([
    ...Object.values(headers).flatMap((value) => [
      ...withInnerTokens(value.replace(/^(Bearer|Basic|Token) +/i, '')),
      ...basicPassword(value),
    ]),
    ...Object.values(cookies),
    ...accounts.flatMap((account) =>
      account ? [account.password, Buffer.from(`${account.username}:${account.password}`).toString('base64')] : [],
    ),
    ...[...(login?.steps ?? []), ...steps].map(({ text }) => text?.trim()),
    ...(typeof storageState === 'object' ? secretsOfSession(storageState) : []),
  ]);
}
