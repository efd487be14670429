import type { Diff } from '../../contracts/results/diff.ts';
import type { Page } from '../../contracts/results/page-result.ts';

type PageOutcome = Pick<Page, 'url' | 'status'>;

function splitUrl(url: string): { origin: string; path: string } {
  const origin = /^[^:/]+:\/\/[^/?#]*/.exec(url)?.[0] ?? '';
  return { origin, path: url.slice(origin.length) };
}

function pathsByOrigin(urls: readonly string[]): Map<string, Set<string>> {
  const paths = new Map<string, Set<string>>();
  for (const url of urls) {
    const { origin, path } = splitUrl(url);
    paths.set(origin, (paths.get(origin) ?? new Set<string>()).add(path));
  }
  return paths;
}

/** Pairs each origin that vanished with the new origin that shares most of its paths, as from staging to production. */
export function movedOrigins(before: readonly string[], after: readonly string[]): Map<string, string> {
  const [old, now] = [pathsByOrigin(before), pathsByOrigin(after)];
  const arrivals = new Map([...now].filter(([origin]) => !old.has(origin)));
  const moves = new Map<string, string>();
  for (const [origin, paths] of old) {
    if (now.has(origin)) continue;
    let best: { origin?: string; sharedCount: number } = { sharedCount: 0 };
    for (const [candidate, candidatePaths] of arrivals) {
      const sharedCount = [...paths].filter((path) => candidatePaths.has(path)).length;
      if (sharedCount > best.sharedCount) best = { origin: candidate, sharedCount };
      if (sharedCount === paths.size) break;
    }
    if (best.origin === undefined) continue;
    moves.set(origin, best.origin);
    arrivals.delete(best.origin);
  }
  return moves;
}

export function diffPages(before: readonly PageOutcome[], after: readonly PageOutcome[]): Diff['pages'] {
  const moves = movedOrigins(
    before.map(({ url }) => url),
    after.map(({ url }) => url),
  );
  const unmatched = new Map(
    before.map((page) => {
      const { origin, path } = splitUrl(page.url);
      return [(moves.get(origin) ?? origin) + path, page];
    }),
  );
  const added: string[] = [];
  const statusChanged: Diff['pages']['statusChanged'] = [];
  for (const { url, status } of after) {
    const old = unmatched.get(url);
    unmatched.delete(url);
    if (!old) added.push(url);
    else if (old.status !== status) statusChanged.push({ url, before: old.status, after: status });
  }
  return { added, gone: [...unmatched.values()].map(({ url }) => url), statusChanged };
}
