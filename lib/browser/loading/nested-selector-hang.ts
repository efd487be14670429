// Chrome tries each combination of nested selector lists in turn, so twenty lists of two keep it busy for minutes.
// It does so for any visitor, and before we can ask it anything. All that is left is to say why, and not to wait.
import { decodeAnswer } from '../../codecs/text.ts';
import { CheckCssError } from '../../contracts/errors.ts';
import { withoutCredentials } from '../../urls/page-url.ts';
import { scanStylesheet } from '../../css/scan.ts';
import { fetchBytes } from '../../network/fetch.ts';
import { cookieHeaderFor } from '../engines/cookies-and-storage.ts';
import type { Tab } from '../engine.ts';
import type { Resource } from '../traffic.ts';
import type { TabRequest } from '../pool/tabs.ts';

/** @limit css Combinations of nested selector lists: {MAX_COMBINATIONS}, then `too-complex` if the browser hangs. */
const MAX_COMBINATIONS = 100_000;
const INLINE_STYLESHEET = /(?<=<style\b[^<>]{0,500}>)[^]*?(?=<\/style|$)/gi;
const FETCH_LIMITS = { maxBytes: 16 * 2 ** 20, timeoutMs: 5000 };

function hasExplodingRule({ type }: Resource, text: string): boolean {
  const stylesheets = type === 'document' ? (text.match(INLINE_STYLESHEET) ?? []) : [text];
  return stylesheets.some((css) => {
    const combinations: number[] = [];
    for (const { selectors, parent = -1 } of scanStylesheet(css).rules) {
      combinations.push(selectors.length * (combinations[parent] ?? 1));
    }
    return combinations.some((count) => count > MAX_COMBINATIONS);
  });
}

/** For a page that has stopped answering: an error, if its CSS is the cause. */
export async function nestedSelectorHangError(
  tab: Tab,
  { settings, guard }: TabRequest,
  signal: AbortSignal,
): Promise<CheckCssError | undefined> {
  // The busy thread also holds what the page has loaded, so each file is asked for again.
  const cookieHeader = async (url: string): Promise<string> => cookieHeaderFor(await tab.cookies(), url);
  for (const resource of tab.traffic.resources.filter(({ type }) => type === 'document' || type === 'stylesheet')) {
    const isTheCause = await fetchBytes(resource.finalUrl, {
      access: settings,
      cookieHeader,
      guard,
      signal,
      ...FETCH_LIMITS,
    })
      .then(({ body, headers }) => hasExplodingRule(resource, decodeAnswer(body, String(headers['content-type']))))
      .catch(() => false);
    if (!isTheCause) continue;
    const message = `The browser hangs on ${withoutCredentials(resource.url)}, whose nested selector lists have over ${MAX_COMBINATIONS} combinations. Nest them less deeply.`;
    return new CheckCssError('too-complex', message);
  }
  return undefined;
}
