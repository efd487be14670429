import { writeJson } from '../codecs/index.ts';
import { toCheckCssError } from '../contracts/errors.ts';
import type { Invocation } from '../contracts/invocation.ts';
import type { CheckedRequest } from '../contracts/request/request.ts';
import { noticeMasker, withErrorMasked } from '../secrets/run-messages.ts';
import { digest } from '../text/digest.ts';
import type { RoundWork } from '../contracts/workflow.ts';
import { type Discovered, linkedPages, recordedPages, startPages } from './find-pages.ts';
import { cutIntoShards, MAX_CAPPED_SHARD_PAGES, MAX_SHARD_PAGES, parallelismOf } from './parallelism.ts';
import { recordPlanned } from './progress.ts';
import { readAhead } from './read-ahead.ts';
import type { Round, RunFiles, Shard } from './run-files.ts';
import { shardsToReduceAgain } from './cross-shard-duplicates.ts';
import { shardsToFollowUp } from './follow-up-shards.ts';
import { jobOf } from '../jobs/index.ts';

const SHARDS_WRITTEN_AT_ONCE = 16;
/**
 * A round takes 13 of an execution's 25,000 history events, and 3 more for each retry. `maxDepth` does not bound the
 * rounds, since a sampled crawl can come back to a depth.
 * @limit aws Crawl rounds: {MAX_ROUNDS}, then `max-rounds`.
 */
const MAX_ROUNDS = 1000;

/** A state holds 256 KiB, of which each shard's id takes 27 bytes. Further shards wait for the next round. */
const MAX_ROUND_SHARDS = 5000;

const NO_ROUND: Round = {
  shards: [],
  pending: [],
  pageCount: 0,
  isSettled: false,
  startGaps: [],
  crawlGaps: [],
  warnings: [],
};

/** A shard is named by its content, so two plans that differ never mix. */
async function writeShard(files: RunFiles, shard: Shard): Promise<string> {
  const id = digest(writeJson(shard));
  await files.shard(id).write(shard);
  return id;
}

async function withPages(
  files: RunFiles,
  last: Round,
  { pages, ...found }: Discovered,
  { request, maxConcurrency, maxTotalConcurrency }: PlanContext,
): Promise<Round> {
  const maxShardPages = maxTotalConcurrency ? MAX_CAPPED_SHARD_PAGES : MAX_SHARD_PAGES;
  const shards = cutIntoShards(pages, parallelismOf(request, maxConcurrency), maxShardPages);
  const { recording = last.recording } = found;
  const pending: string[] = [];
  const written = readAhead(shards, SHARDS_WRITTEN_AT_ONCE, (some) => writeShard(files, { pages: some, recording }));
  for await (const id of written) pending.push(id);
  return { ...last, ...found, pending, shards: [...last.shards, ...pending], pageCount: last.pageCount + pages.length };
}

/** A round that works on new shards, each of which takes the place of an earlier one. */
async function withReplaced(files: RunFiles, last: Round, replacing: AsyncIterable<[string, Shard]>): Promise<Round> {
  const replacements = new Map<string, string>();
  for await (const [id, shard] of replacing) replacements.set(id, await writeShard(files, shard));
  const shards = last.shards.map((id) => replacements.get(id) ?? id);
  return { ...last, admission: undefined, shards, pending: [...replacements.values()] };
}

/**
 * Once all live pages are audited, and each if needed: a round for the pages that only a recording has, one for
 * duplicates across shards, and one for the job's follow-up.
 */
async function closingRound(files: RunFiles, last: Round, context: PlanContext): Promise<Round> {
  const job = jobOf(context.request);
  if (last.recording && !last.hasRecordedPages) {
    const found = await recordedPages(context.request, files, last);
    const round = await withPages(files, { ...last, hasRecordedPages: true }, found, context);
    return round.pending.length > 0 ? round : closingRound(files, round, context);
  }
  if (last.isFollowedUp) return { ...last, pending: [] };
  if (last.isSettled) {
    return withReplaced(files, { ...last, isFollowedUp: true }, shardsToFollowUp(files, last.shards, job));
  }
  const round = await withReplaced(files, { ...last, isSettled: true }, shardsToReduceAgain(files, last.shards));
  return round.pending.length > 0 ? round : closingRound(files, round, context);
}

export interface PlanContext extends Invocation {
  /** With its secrets filled in. */
  request: CheckedRequest;
  maxConcurrency: number;
  maxTotalConcurrency?: number;
}

function endedAtMaxRounds(found: Discovered): Discovered {
  if (!found.pages[0]) return found;
  const message = `The crawl stopped after ${MAX_ROUNDS} rounds, the most on AWS, before ${found.pages[0].url}. Name a sitemap, or pass --follow-variants.`;
  const crawlGaps = [...(found.crawlGaps ?? []), { code: 'max-rounds' as const, message }];
  return { ...found, pages: [], admission: undefined, crawlGaps };
}

/** A notice or an error may quote a redirect. Later steps cannot mask it, since they may not read the secrets. */
async function withSecretsMasked(planning: Promise<Round>, request: CheckedRequest): Promise<Round> {
  const masked = noticeMasker(request);
  const { startGaps, crawlGaps, warnings, ...round } = await withErrorMasked(planning, request);
  return {
    ...round,
    startGaps: startGaps.map(masked),
    crawlGaps: crawlGaps.map(masked),
    warnings: warnings.map(masked),
  };
}

async function nextRound(files: RunFiles, index: number, context: PlanContext): Promise<Round> {
  const { request, signal } = context;
  const previous = index > 0 ? await files.round(index - 1).read() : undefined;
  const doneCount = (previous?.doneCount ?? 0) + MAX_ROUND_SHARDS;
  if (previous && doneCount < previous.pending.length) return { ...previous, doneCount };
  const last = previous && { ...previous, doneCount: undefined };
  const state = (await files.stop.find()) ? undefined : last?.admission;
  if (last && !state) return closingRound(files, last, context);
  const found =
    last && state
      ? await linkedPages(request, context, { files, shards: last.pending, state })
      : await startPages(request, context);
  if (signal?.aborted) {
    found.startGaps = [...(found.startGaps ?? last?.startGaps ?? []), toCheckCssError(signal.reason).toJSON()];
    found.admission = undefined;
  }
  const round = await withPages(files, last ?? NO_ROUND, index < MAX_ROUNDS ? found : endedAtMaxRounds(found), context);
  return round.pending.length > 0 ? round : closingRound(files, round, context);
}

/** The shards to work on next: new pages while there are any, then those of the closing rounds. */
export async function planRound(files: RunFiles, index: number, context: PlanContext): Promise<RoundWork> {
  const file = files.round(index);
  let round = await file.find();
  if (!round) {
    const planned = await withSecretsMasked(nextRound(files, index, context), context.request);
    round = (await file.write(planned)) ? planned : await file.read();
  }
  await recordPlanned(files, round.pageCount);
  const { shardsAtOnce, pagesAtOnce } = parallelismOf(context.request, context.maxConcurrency);
  const shards = round.pending.slice(round.doneCount).slice(0, MAX_ROUND_SHARDS);
  return { id: files.id, round: index + 1, hasWork: shards.length > 0, shards, shardsAtOnce, pagesAtOnce };
}
