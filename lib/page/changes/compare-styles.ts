// Swaps other CSS into a loaded page, and finds what that changes. One load serves both sides, so a page that differs
// from load to load is no difference.
import { CheckCssError } from '../../contracts/errors.ts';
import type { OpenPage, Tab } from '../../browser/engine.ts';
import type { Scope, StyleDifference } from '../../browser/in-page/computed-styles.ts';
import { hasArrived, nameOfFile, withoutFragment } from '../gather/files.ts';

const MAX_CHANGED_ELEMENTS = 200;

export interface Comparison {
  elementCount: number;
  differences: StyleDifference[];
}

export interface LoadedSheet {
  url: string;
  bytes: Buffer;
  /** Whether the page links it with a hash of its content. */
  hasIntegrity: boolean;
}

/** The bytes to put in a stylesheet's place, if any. */
export type Replacer = (sheet: LoadedSheet) => Buffer | undefined;

type Reload = (replaces: boolean) => Promise<void>;

async function compareOnce({ frames }: OpenPage, reload: Reload, scope: Scope): Promise<Comparison> {
  // The original is loaded again too, so that both sides have been through the same.
  await reload(false);
  const counts = await Promise.all(frames.map((frame) => frame.call('noteStyles', scope)));
  await reload(true);
  const changed = await Promise.all(frames.map((frame) => frame.call('changedStyles', scope, MAX_CHANGED_ELEMENTS)));
  return { elementCount: counts.reduce((sum, count) => sum + count, 0), differences: changed.flat() };
}

/** A difference counts only if it comes with the swap three times running. Anything else is the page's own doing. */
async function compareThrice(page: OpenPage, reload: Reload): Promise<Comparison> {
  const first = await compareOnce(page, reload, 'all');
  if (first.differences.length === 0) return first;
  const keyOf = ({ property, before, after }: StyleDifference): string => [property, before, after].join('\0');
  const second = new Set((await compareOnce(page, reload, 'suspects')).differences.map(keyOf));
  const third = (await compareOnce(page, reload, 'suspects')).differences;
  return { ...first, differences: third.filter((difference) => second.has(keyOf(difference))) };
}

/** Leaves the page without its timers and animations, so nothing more can be done with it. */
export async function compareRestyled(tab: Tab, page: OpenPage, replacementFor: Replacer): Promise<Comparison> {
  if (!tab.swapStylesheets) throw new CheckCssError('invalid-request', 'Only Chrome can swap stylesheets.');
  const loaded = page.resources.filter((resource) => resource.type === 'stylesheet' && hasArrived(resource));
  const endOf = (href: string): string | undefined =>
    loaded.find(({ url }) => withoutFragment(url) === withoutFragment(href))?.finalUrl;
  const [swapped, hashed] = [new Set<string>(), new Set<string>()];
  let isReplacing = false;

  const stopSwapping = await tab.swapStylesheets((url, bytes) => {
    swapped.add(url);
    return (isReplacing && replacementFor({ url, bytes, hasIntegrity: hashed.has(url) })) || bytes;
  });

  async function reload(replaces: boolean): Promise<void> {
    isReplacing = replaces;
    swapped.clear();
    const links = await Promise.all(page.frames.map((frame) => frame.call('reloadStylesheets')));
    for (const { href, hasIntegrity } of links.flat()) {
      const url = withoutFragment(endOf(href) ?? '');
      if (hasIntegrity) hashed.add(url);
      // Both sides would lack it, and agree for no good reason.
      if (url.startsWith('http') && !swapped.has(url)) {
        throw new CheckCssError('connection-lost', `The stylesheet ${nameOfFile(url)} could not be loaded again.`);
      }
    }
  }

  try {
    return await compareThrice(page, reload);
  } finally {
    await stopSwapping();
  }
}
