// Decides when two pages have the same stylesheet, so that it gets one set of verdicts.
import { digest } from '../../../text/digest.ts';
import type { Analysis } from '../../../css/analyse.ts';
import { nameOfFile } from '../files/files.ts';

export interface StylesheetIdentity {
  id: string;
  /** Without its query, which is usually a version. Null if inline or built by a script. */
  url: string | null;
}

const COMMENT_OR_QUERY = /\/\*.*?(\*\/|$)|(?<=\.\w{2,5})\?[\w=&.%:-]*(?=["')#])/gs;

const ADDRESS_WITH_QUERY = /(?<=["'(])([^\s"'()?]+)\?[\w=&.%:-]*/g;

/** Without what a server may stamp on each answer: a comment with the time, or a version in `url(a.png?t=1)`. */
export const withoutStamps = (text: string): string => text.replace(COMMENT_OR_QUERY, '');

/** Gives the addresses in a text the queries that they have in another. */
export function withStampsOf(model: string, text: string): string {
  const stamped = new Map([...model.matchAll(ADDRESS_WITH_QUERY)].map(([whole, address]) => [address, whole]));
  return text.replace(ADDRESS_WITH_QUERY, (whole, address: string) => stamped.get(address) ?? whole);
}

/**
 * A digest that a server's stamps leave alone. The selectors go in whole, since findings refer to them by number, and a
 * string may look like a comment.
 */
export function unstampedDigest(text: string, analysis: Analysis): string {
  const selectors = analysis.rules.map((rule) => rule.selectors.map(({ selector }) => selector).join()).join('\n');
  return digest(`${selectors}\n${withoutStamps(text)}`);
}

/**
 * A stylesheet is its URL and its text: `/app.css?v=1` and `/app.css?v=2` are one if their text is the same but for
 * stamps. Equal `<style>` elements of two pages are one too.
 */
export function stylesheetIdOf(url: string | null, textDigest: string, unstamped: () => string): string {
  return digest(`${url} ${url === null ? textDigest : unstamped()}`);
}

export function stylesheetUrlOf(fileUrl: string | undefined): string | null {
  return fileUrl === undefined || /^(data|blob):/.test(fileUrl) ? null : nameOfFile(fileUrl);
}
