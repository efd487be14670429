// Starts on a script's analysis as soon as it arrives, since a page spends much of its settling on timers.
import type { CacheContext } from '../../../cache/analysis-cache.ts';
import type { Resource } from '../../../browser/traffic.ts';
import type { Artifact, RunCache } from '../../../cache/run-cache.ts';
import type { PageSettings } from '../../../contracts/request/page-settings.ts';
import type { PageInvocation } from '../../inspection.ts';
import { textOf } from '../files/files.ts';

/** A shorter script is analysed in no time, and a longer one may be past the limit for a file. */
const [MIN_BYTES, MAX_BYTES] = [10_000, 8 * 2 ** 20];

const STARTED: Artifact<true> = { name: 'script-started' };

async function analyze(script: Resource, cache: RunCache, onDisk: CacheContext): Promise<void> {
  const [body, { analysisOf }] = await Promise.all([script.readBody(), import('./script-analysis-cache.ts')]);
  if (body) await analysisOf('script', textOf({ body, headers: script.headers }), cache, onDisk);
}

/** Gathering finds the analysis by the script's text, and meets again any failure that is ignored here. */
export function analyzeEarly(
  script: Resource,
  settings: Pick<PageSettings, 'cache'>,
  invocation: PageInvocation,
): void {
  const { cache, guard, secrets } = invocation;
  const { finalUrl, bodyBytes = 0, httpStatus } = script;
  if (httpStatus !== 200 || bodyBytes < MIN_BYTES || bodyBytes > MAX_BYTES || cache.find(STARTED, finalUrl)) return;
  cache.put(STARTED, finalUrl, 0, true);
  analyze(script, cache, { usesDiskCache: settings.cache, guard, mask: secrets.mask }).catch(() => {});
}
