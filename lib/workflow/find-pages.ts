// The pages of one round. Links are admitted in the order of their pages, as in a local crawl.
import type { PlannedPage } from '../contracts/request/discovery.ts';
import type { Invocation } from '../contracts/invocation.ts';
import type { CheckedRequest } from '../contracts/request/request.ts';
import { type AdmissionState, createAdmission } from '../discover/admission.ts';
import { openPlan } from '../discover/plan.ts';
import { createPace } from '../discover/rate-limit.ts';
import { planRecording } from '../discover/recorded-pages.ts';
import { unpackRecording } from '../run/packed-recording.ts';
import { createRobotsReader } from '../discover/robots.ts';
import { createSiteFetch } from '../discover/site-fetch.ts';
import { urlTokensOf } from '../secrets/find-secrets.ts';
import { readPageLinks, readShards } from './read-shards.ts';
import type { Round, RunFiles } from './run-files.ts';

export interface Discovered
  extends Partial<Pick<Round, 'startGaps' | 'crawlGaps'>>, Pick<Round, 'admission' | 'warnings' | 'recording'> {
  pages: PlannedPage[];
}

/** The pages that the request and its sitemaps name. */
export async function startPages(request: CheckedRequest, invocation: Invocation): Promise<Discovered> {
  const recording = request.packedRecording && (await unpackRecording(request.packedRecording)).index;
  const plan = await openPlan(request, invocation, { recording, results: 'later' });
  try {
    const pages: PlannedPage[] = [];
    for await (const page of plan.pages) pages.push(page);
    const admission = request.crawl && !plan.admission.isCutShort() ? plan.admission.state() : undefined;
    return { pages, admission, recording: plan.recording, startGaps: plan.gaps(), warnings: plan.warnings() };
  } finally {
    await plan.close();
  }
}

/** The pages that only the recording has, once all others are audited. */
export async function recordedPages(request: CheckedRequest, files: RunFiles, last: Round): Promise<Discovered> {
  if (!request.packedRecording || !last.recording) return { pages: [], warnings: last.warnings };
  const plan = planRecording((await unpackRecording(request.packedRecording)).index, last.recording, request);
  for await (const page of readPageLinks(files, last.shards)) plan.note(page);
  const { pages, gaps, warnings } = plan.rest(last.pageCount);
  return {
    pages,
    admission: undefined,
    startGaps: [...last.startGaps, ...gaps],
    warnings: [...last.warnings, ...warnings],
  };
}

/** The new pages that these shards link to. */
export async function linkedPages(
  request: CheckedRequest,
  invocation: Invocation,
  { files, shards, state }: { files: RunFiles; shards: string[]; state: AdmissionState },
): Promise<Discovered> {
  const pace = createPace(request.requestsPerSecond, invocation.signal);
  const secrets = { accessFor: (url: string) => ({ origins: request.origins ?? [new URL(url).origin] }) };
  const robotsOf = createRobotsReader(createSiteFetch(request, invocation, { secrets, pace }));
  const admission = createAdmission(request, { robotsOf, urlTokens: urlTokensOf(request) }, state);
  // Any page of the round may say that a link acts. Reading them twice keeps only a few shards in memory.
  for await (const visit of readPageLinks(files, shards)) admission.noteActs(visit);
  const pages: PlannedPage[] = [];
  const audited = readShards(shards, (id) => Promise.all([files.shard(id).read(), files.pageLinks(id).read()]));
  for await (const [shard, pageLinks] of audited) {
    for (const [offset, page] of shard.pages.entries()) {
      const links = pageLinks[offset];
      if (links) for (const linked of await admission.admitLinks(page, links)) pages.push(linked);
    }
  }
  return {
    pages,
    admission: admission.isCutShort() ? undefined : admission.state(),
    crawlGaps: admission.gaps(),
    warnings: admission.warnings(),
  };
}
