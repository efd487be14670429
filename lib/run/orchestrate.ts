import { setMaxListeners } from 'node:events';
import type { RunCache } from '../cache/run-cache.ts';
import { MAX_LOCAL_CONCURRENCY } from '../contracts/request/defaults.ts';
import { CheckCssError, toCheckCssError } from '../contracts/errors.ts';
import type { Invocation } from '../contracts/invocation.ts';
import type { Notice } from '../contracts/results/notice.ts';
import { type PageRequest, pageSettingsOf } from '../contracts/request/page-request.ts';
import type { PageResult } from '../contracts/results/page-result.ts';
import { loadsPerSide } from '../contracts/request/page-settings.ts';
import type { Report } from '../contracts/results/report.ts';
import type { CheckedRequest } from '../contracts/request/request.ts';
import type { RunEvent } from '../contracts/results/run-event.ts';
import { runKeys } from '../contracts/results/run-keys.ts';
import type { Store } from '../contracts/store.ts';
import { pageEventOf } from '../discover/masked-pages.ts';
import { openPlan, type Plan } from '../discover/plan.ts';
import { urlTokensOf } from '../secrets/find-secrets.ts';
import { withErrorMasked } from '../secrets/run-messages.ts';
import { digest } from '../text/digest.ts';
import { buildReport } from './build-report.ts';
import { createPublisher } from './events.ts';
import { fanOutPages } from './fan-out.ts';
import { recordFiles } from './file-record.ts';
import { beginRun } from './manifest.ts';
import type { OpenRecording } from '../contracts/results/run-recording.ts';
import { openRecording, storeRecording } from './recording.ts';
import { pageGaps } from './reported-pages.ts';
import { openRunFolder } from './run-folder.ts';
import { sourceFactsJson } from './source-facts.ts';
import { STOPPED } from './stopped.ts';
import { storedRunOf } from '../store/stored-run.ts';
import { createTotals, inPlanOrder } from './totals.ts';
import { writeReports } from './write-reports.ts';
import { resultKey, storedResultFinder, storePages, storeResult } from './page-store.ts';
import { followedUp } from './follow-up.ts';
import { withRetries } from './retry.ts';
import { jobOf } from '../jobs/index.ts';
import type { Question } from '../jobs/job.ts';
import type { PlannedPage } from '../contracts/request/discovery.ts';
import type { Folders } from '../discover/local/sites.ts';

/** What a run needs from its caller. The orchestrator itself never touches a browser. */
export interface Orchestration extends Invocation {
  runId: string;
  /** Audits one page. */
  invoke(event: PageRequest, invocation: Invocation): Promise<PageResult>;
  /** Checks what would fail on every page, such as an invalid selector, before anything is loaded or overwritten. */
  preflight?(): Promise<void>;
  /** The local folders behind the request's URLs, if the caller serves them itself. */
  folders?: Folders;
  /** For a caller that carries out one request again and again, and keeps what does not change. */
  kept?: {
    /** `recording` is what the plan would be made with now. */
    openPlan(
      open: (signal: AbortSignal) => Promise<Plan>,
      signal: AbortSignal,
      recording?: OpenRecording,
    ): Promise<Plan>;
    sourceFacts(read: () => Promise<string | undefined>): Promise<string | undefined>;
    /** In place of the run's folder. The reports are written only if the request has a `path`. */
    store: Store;
    cache: RunCache;
    /** Takes back what the things that were kept cannot prove. */
    amend(report: Report): Report;
  };
  /** Called for each event. The run waits for a slow listener. */
  onEvent?(event: RunEvent): void | Promise<void>;
}

/** What every page of a run is sent, besides its URL. */
export function settingsForPages(
  request: CheckedRequest,
  runId: string,
  sourceFacts: Uint8Array | string | undefined = request.sourceFacts,
): Omit<PageRequest, 'url'> {
  return {
    ...pageSettingsOf(request),
    links: request.crawl,
    urlTokens: urlTokensOf(request),
    sourcesId: sourceFacts && digest(sourceFacts),
    runId,
    ...jobOf(request).followUp?.firstQuestion(request),
  };
}

/** Only the plan and the page itself know the tokens in URLs. */
function withoutTokens(event: RunEvent): RunEvent {
  if (!('page' in event)) return event;
  const { unmasked: _url, ...page } = event.page;
  if (event.type !== 'page') return { ...event, page };
  const { unmaskedLinks: _links, ...result } = event.result;
  return { ...event, page, result };
}

async function auditPlan(
  request: CheckedRequest,
  { plan, recording }: { plan: Plan; recording: OpenRecording | undefined },
  store: Store,
  stop: AbortController,
  orchestration: Orchestration,
): Promise<Report> {
  const { runId, guard } = orchestration;
  const { signal } = stop;
  const job = jobOf(request);
  const isStored = request.path !== undefined || orchestration.store !== undefined;
  // Read first, so that a mistyped source does not cost the run that is in the folder.
  const readSources = (): Promise<string | undefined> =>
    sourceFactsJson(request, store, {
      signal,
      onProgress: (progress) => orchestration.onEvent?.({ type: 'sources', progress }),
    });
  const sourceFacts = await (orchestration.kept?.sourceFacts(readSources) ?? readSources());
  const settings = { ...settingsForPages(request, runId, sourceFacts), screenshots: request.screenshots && isStored };
  const manifest = await beginRun(store, request);
  if (sourceFacts) await store.put(runKeys.sources, sourceFacts);
  if (recording) await storeRecording(store, recording, signal);
  if (request.path !== undefined && !guard) await recordFiles(request, store, signal);
  const findStored = request.resume ? await storedResultFinder(store, job) : undefined;

  const publisher = createPublisher<RunEvent>();
  const runErrors: Notice[] = [];
  const fail = (thrown: unknown): void => {
    const error = toCheckCssError(thrown);
    runErrors.push(error.toJSON());
    stop.abort(error);
  };
  const forwardEvents = async (): Promise<void> => {
    for await (const event of publisher.events) await orchestration.onEvent?.(event);
  };
  const subscribers = [forwardEvents(), isStored && storePages(publisher.events, store)].map((subscriber) =>
    Promise.resolve(subscriber).catch(fail),
  );

  async function invoke(page: PlannedPage, question?: Question): Promise<PageResult> {
    const event = {
      ...settings,
      recording: plan.recording,
      ...plan.otherSide,
      ...plan.accessFor(page),
      ...pageEventOf(page, settings.urlTokens),
      links: plan.wantsLinks(page),
      ...question,
    };
    const loadCount = loadsPerSide(event);
    await Promise.all([plan.pace(page.url, loadCount), event.compare && plan.pace(event.compare, loadCount)]);
    return plan.complete(await orchestration.invoke(event, { store, guard, signal, pace: plan.pace }));
  }
  const { retries } = request;
  const concurrency = Math.min(request.concurrency, MAX_LOCAL_CONCURRENCY);
  const publish = (event: RunEvent): Promise<void> => publisher.publish(withoutTokens(event));
  const storedResult = async ({ url }: PlannedPage, question?: Question): Promise<PageResult | undefined> =>
    findStored?.(resultKey(url, question));
  const totals = inPlanOrder(createTotals(job));
  const planned = await fanOutPages({
    plan,
    stop,
    concurrency,
    retries,
    storedResult,
    invoke,
    publish(event) {
      if (event.type === 'page') totals.add(event.page, event.result);
      return publish(event);
    },
  });

  const { summary, pages } = await followedUp(job, totals.sum(), {
    planned,
    concurrency,
    store,
    async ask(page, question) {
      const stored = await storedResult(page, question);
      const result =
        stored ?? (await withRetries(page, { stop, retries, publish, invoke: () => invoke(page, question) }));
      if (isStored && !stored) await storeResult(store, resultKey(page.url, question), result).catch(fail);
      return result;
    },
    onProgress: (done, total) => publish({ type: 'follow-up', done, total }),
  }).finally(() => publisher.end());
  await Promise.all(subscribers);

  const reason: unknown = signal.reason;
  if (reason instanceof CheckCssError && reason.kind === 'usage' && summary.auditedPageCount === 0) throw reason;
  if (signal.aborted && runErrors.length === 0)
    runErrors.push(reason instanceof CheckCssError ? reason.toJSON() : STOPPED);
  const gaps = [...runErrors, ...plan.gaps(), ...pageGaps(pages)];
  const fileAt = guard ? undefined : plan.fileAt;
  const { folders = plan.folders } = orchestration;
  const built = await buildReport(
    request,
    {
      summary,
      pages,
      gaps,
      warnings: plan.warnings(),
      fileAt,
      folders,
      recording: plan.recording,
      cache: orchestration.kept?.cache,
    },
    store,
  );
  const report = orchestration.kept?.amend(built) ?? built;
  if (!isStored) return report;
  // The counts are worth returning even if they cannot be stored.
  return writeReports(storedRunOf(store, manifest, report)).then(
    () => report,
    (thrown: unknown) => ({ ...report, complete: false, gaps: [...report.gaps, toCheckCssError(thrown).toJSON()] }),
  );
}

/** Plans the pages, sends each to one invocation, and adds up. A run that is stopped still gives its report. */
export async function orchestrate(request: CheckedRequest, orchestration: Orchestration): Promise<Report> {
  const { signal, guard, kept, store = kept?.store } = orchestration;
  if (request.resume && request.path === undefined && !store) {
    throw new CheckCssError('invalid-request', '--resume needs the --path of the run to continue.');
  }
  const stop = new AbortController();
  setMaxListeners(0, stop.signal);
  const forwardAbort = (): void => stop.abort();
  if (signal?.aborted) forwardAbort();
  signal?.addEventListener('abort', forwardAbort);

  // The browser starts while the pages are being found.
  const preflight = orchestration.preflight?.();
  preflight?.catch(() => {});
  const cleanUps: (() => void | Promise<void>)[] = [
    () => signal?.removeEventListener('abort', forwardAbort),
    () => preflight?.catch(() => {}),
  ];
  try {
    const recording = await openRecording(request, { store });
    const open = (closing: AbortSignal): Promise<Plan> =>
      openPlan(request, { guard, signal: closing }, { recording: recording?.index });
    const plan = await withErrorMasked(kept?.openPlan(open, stop.signal, recording) ?? open(stop.signal), request);
    cleanUps.push(() => plan.close());
    await preflight?.catch((thrown: unknown) => (signal?.aborted ? undefined : Promise.reject(thrown)));
    const folder = store ? { store, release: () => {} } : await openRunFolder(request.path);
    cleanUps.push(() => folder.release());
    const report = await withErrorMasked(
      auditPlan(request, { plan, recording }, folder.store, stop, orchestration),
      request,
    );
    await orchestration.onEvent?.({ type: 'finished', report });
    return report;
  } finally {
    for (const cleanUp of cleanUps) await cleanUp();
  }
}
