import type { Notice } from '../../contracts/results/notice.ts';
import { LINK_LISTS, type LinkLists, type PageResult } from '../../contracts/results/page-result.ts';
import type { Frame, OpenPage } from '../../browser/engine.ts';
import { LOGOUT_LABEL } from '../../urls/acting-url.ts';
import { Gathered } from './gathered.ts';

/** @limit finding Links on a page: {MAX_LINKS}, then `too-many-links`. */
export const MAX_LINKS = 50_000;

export type Links = LinkLists & Pick<PageResult, 'fingerprint'>;

/** The links of several frames or views of a page, each once. Nothing if none were asked for. */
export function mergeLinks(parts: Links[]): Links {
  const fingerprints = parts.flatMap(({ fingerprint }) => fingerprint ?? []);
  if (fingerprints.length === 0) return {};
  const markup = [...new Set(fingerprints.flatMap((each) => each.markup))];
  const text = fingerprints.reduce((sum, each) => (sum + each.text) | 0, 0);
  const merged: Links = { fingerprint: { markup, text } };
  for (const name of LINK_LISTS) merged[name] = [...new Set(parts.flatMap((part) => part[name] ?? []))];
  return merged;
}

async function linksOf(frame: Frame): Promise<Links> {
  const [links, fingerprint] = await Promise.all([
    frame.call('links', MAX_LINKS + 1, LOGOUT_LABEL.source),
    frame.call('fingerprint'),
  ]);
  return { ...links, fingerprint };
}

/** The rendered links of a page and of its own frames, and the fingerprint that the crawl samples by. */
export async function gatherLinks({ frames }: Pick<OpenPage, 'frames'>): Promise<Gathered<Links>> {
  const found = await Promise.all(frames.map(linksOf));
  const { links = [], ...rest } = mergeLinks(found);
  const gap: Notice = {
    code: 'too-many-links',
    message: `Only the first ${MAX_LINKS} links of the page were followed.`,
  };
  return new Gathered({ links: links.slice(0, MAX_LINKS), ...rest }, { gaps: links.length > MAX_LINKS ? [gap] : [] });
}
