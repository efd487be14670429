import type { PlannedPage } from '../contracts/request/discovery.ts';
import type { Admission, Visit } from './admission.ts';

/** How long a crawl goes without any result before it stops waiting for the rest of a depth. */
const MAX_STALL_MS = 2000;

export interface Crawl {
  follow(page: PlannedPage, visit: Visit): void;
  /** The pages behind the links of the first `startCount` pages, and behind theirs. */
  pagesAfter(startCount: number): AsyncGenerator<PlannedPage>;
}

/**
 * A breadth-first crawl. Links are taken in the order of their pages, whatever order the results arrive in. With
 * `awaitsDepth`, only once all pages of their depth are in, since any of those may say that a link acts.
 */
export function createCrawl(admission: Admission, signal: AbortSignal, { awaitsDepth = true } = {}): Crawl {
  const waiting = new Map<number, { page: PlannedPage; visit: Visit }>();
  // Results can wait long, behind a sitemap, and most of their links are the same: keep one copy of each.
  const copies = new Map<string, string>();
  const oneCopyOf = (link: string): string => copies.get(link) ?? (copies.set(link, link) && link);
  const resultCounts: number[] = [];
  let wake = (): void => {};
  signal.addEventListener('abort', () => wake());

  return {
    follow(page, visit) {
      admission.noteActs(visit);
      const links = visit.links?.filter((link) => !admission.hasSeen(link)).map(oneCopyOf);
      waiting.set(page.index, { page, visit: { ...visit, links } });
      resultCounts[page.depth] = (resultCounts[page.depth] ?? 0) + 1;
      wake();
    },
    async *pagesAfter(startCount) {
      const found: PlannedPage[] = [];
      const plannedCounts = [startCount];
      let [followedCount, yieldedCount, stalledDepth] = [0, 0, -1];
      const isDue = ({ depth }: PlannedPage): boolean =>
        !awaitsDepth || depth === stalledDepth || resultCounts[depth] === plannedCounts[depth];
      while (!signal.aborted) {
        const isLooking = !admission.isCutShort() && followedCount < startCount + found.length;
        const next = isLooking ? waiting.get(followedCount) : undefined;
        const ready = found[yieldedCount];
        if (next && isDue(next.page)) {
          waiting.delete(followedCount++);
          for (const page of await admission.admitLinks(next.page, next.visit)) {
            found.push(page);
            plannedCounts[page.depth] = (plannedCounts[page.depth] ?? 0) + 1;
          }
        } else if (ready) {
          yieldedCount++;
          yield ready;
        } else if (isLooking) {
          const woken = new Promise<void>((resolve) => (wake = resolve));
          const timer = next && setTimeout(() => ((stalledDepth = next.page.depth), wake()), MAX_STALL_MS);
          await woken;
          clearTimeout(timer);
        } else {
          return;
        }
      }
    },
  };
}
