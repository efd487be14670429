import type { Notice } from '../../contracts/notice.ts';
import type { PageResult } from '../../contracts/page-result.ts';
import type { OpenPage } from '../../browser/engine.ts';
import { LOGOUT_LABEL } from '../../discover/logout.ts';

const MAX_LINKS = 50_000;

export type Links = Pick<PageResult, 'links' | 'logoutLinks'>;

/** The links of several frames or views of a page, each once. Nothing if none were asked for. */
export function mergeLinks(parts: Links[]): Links {
  const union = (key: keyof Links): string[] => [...new Set(parts.flatMap((part) => part[key] ?? []))];
  return parts.some(({ links }) => links) ? { links: union('links'), logoutLinks: union('logoutLinks') } : {};
}

/** The rendered links of a page and of its own frames. */
export async function gatherLinks({ frames }: OpenPage): Promise<Links & { gaps: Notice[] }> {
  const found = await Promise.all(frames.map((frame) => frame.call('links', MAX_LINKS + 1, LOGOUT_LABEL.source)));
  const { links = [], logoutLinks } = mergeLinks(found);
  const gap = { code: 'too-many-links', message: `Only the first ${MAX_LINKS} links of the page were followed.` };
  return { links: links.slice(0, MAX_LINKS), logoutLinks, gaps: links.length > MAX_LINKS ? [gap] : [] };
}
