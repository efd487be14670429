import type { PlannedPage } from '../contracts/discovery.ts';
import type { Admission, Visit } from './admission.ts';

export interface Crawl {
  follow(page: PlannedPage, visit: Visit): void;
  /** The pages behind the links of the first `startCount` pages, and behind theirs. */
  pagesAfter(startCount: number): AsyncGenerator<PlannedPage>;
}

/** A breadth-first crawl. Links are taken in the order of their pages, whatever order the results arrive in. */
export function createCrawl(admission: Admission, signal: AbortSignal): Crawl {
  const waiting = new Map<number, { page: PlannedPage; visit: Visit }>();
  // Results can wait long, behind a sitemap, and most of their links are the same: keep one copy of each.
  const copies = new Map<string, string>();
  const oneCopyOf = (link: string): string => copies.get(link) ?? (copies.set(link, link) && link);
  let wake = (): void => {};
  signal.addEventListener('abort', () => wake());

  return {
    follow(page, { status, finalUrl, links = [], logoutLinks, fingerprint }) {
      const unseen = links.filter((link) => !admission.hasSeen(link)).map(oneCopyOf);
      waiting.set(page.index, { page, visit: { status, finalUrl, links: unseen, logoutLinks, fingerprint } });
      wake();
    },
    async *pagesAfter(startCount) {
      const found: PlannedPage[] = [];
      let [followedCount, yieldedCount] = [0, 0];
      while (!signal.aborted) {
        const isLooking = !admission.isCutShort() && followedCount < startCount + found.length;
        const next = isLooking ? waiting.get(followedCount) : undefined;
        const ready = found[yieldedCount];
        if (next) {
          waiting.delete(followedCount++);
          for (const page of await admission.admitLinks(next.page, next.visit)) found.push(page);
        } else if (ready) {
          yieldedCount++;
          yield ready;
        } else if (isLooking) {
          await new Promise<void>((resolve) => (wake = resolve));
        } else {
          return;
        }
      }
    },
  };
}
