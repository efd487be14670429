// A swap or a comparison that is answered again after each save. Each answer is an ordinary run, for which the plan, the
// login, the sources and the open pages are there already:
//
//     a run without pictures -> the answer -> with a path, a run with pictures -> changed pages are loaded again
import { randomUUID } from 'node:crypto';
import { closeTabsOf } from '../browser/pool/tabs.ts';
import { stepsOn } from '../browser/visit.ts';
import { RunCache } from '../cache/run-cache.ts';
import { writeJson } from '../codecs/index.ts';
import { toCheckCssError } from '../contracts/errors.ts';
import type { Invocation } from '../contracts/invocation.ts';
import { type PageRequest, pageRequestSchema } from '../contracts/request/page-request.ts';
import type { CheckedRequest } from '../contracts/request/request.ts';
import type { PageResult } from '../contracts/results/page-result.ts';
import type { Report } from '../contracts/results/report.ts';
import type { OpenRecording } from '../contracts/results/run-recording.ts';
import { withoutUnprovenDead } from '../jobs/change/reach/earlier-login.ts';
import { PageMemory } from '../jobs/change/reach/page-memory.ts';
import { jobOf } from '../jobs/index.ts';
import { preflight } from '../jobs/preflight.ts';
import { auditUrl } from '../page/audit-url.ts';
import { endRun } from '../page/end-run.ts';
import { Gathered } from '../page/gather/gathered.ts';
import type { Inspect } from '../page/inspection.ts';
import { orchestrate, type Orchestration } from '../run/orchestrate.ts';
import { openRunFolder, type RunFolder } from '../run/run-folder.ts';
import { digest } from '../text/digest.ts';
import { type AnswerStore, openAnswerStore } from './answer-store.ts';
import { KeptPlan } from './kept-plan.ts';
import { OpenTabs } from './open-tabs.ts';
import { SiteStylesheets } from './site-stylesheets.ts';

/** A page that is stopped loses its tab, so those under way may finish if they are quick. */
const GRACE_MS = 1000;

export interface Answer {
  /** It names no picture. */
  report: Report;
  /** With a `path`: the report with its pictures, once it is stored there. Undefined if that was cancelled. */
  stored?: Promise<Report | undefined>;
}

type Listening = Pick<Orchestration, 'signal' | 'onEvent'>;

/** Of one save. */
interface Turn extends Pick<Orchestration, 'onEvent'> {
  /** No further page is begun. */
  signal: AbortSignal;
  /** The pages under way are stopped too. */
  pagesSignal: AbortSignal;
}

const onlyLoad: Inspect<PageRequest> = () => ({ inspect: async () => new Gathered({}), combine: () => ({}) });

export class KeptRun {
  readonly #request: CheckedRequest;
  /** The login goes by it. */
  readonly #runId = randomUUID();
  readonly #plan = new KeptPlan();
  readonly #tabs: OpenTabs;
  readonly #stylesheets = new SiteStylesheets();
  #cache = new RunCache();
  #memory = new PageMemory();
  #answers: AnswerStore | undefined;
  #folder: RunFolder | undefined;
  #sourceFacts: { json: string | undefined } | undefined;
  #recordingId: string | undefined;
  #saveCount = 0;
  #hasAnswered = false;
  /** Cancels the latest save's work, and gives its pages so long to end. */
  #cancel = (_graceMs: number): void => {};
  #work: Promise<unknown> = Promise.resolve();

  constructor(request: CheckedRequest) {
    this.#request = { ...request, resume: false };
    this.#tabs = new OpenTabs({ loadsLazyImages: request.screenshots && request.path !== undefined });
  }

  /** Cancels the answer that is under way. Undefined if it is cancelled itself. */
  answer(saved: Partial<Pick<CheckedRequest, 'swaps'>>, listening: Listening = {}): Promise<Answer | undefined> {
    this.#cancel(GRACE_MS);
    const [stop, stopPages] = [new AbortController(), new AbortController()];
    const cancel = (graceMs: number): void => {
      stop.abort();
      setTimeout(() => stopPages.abort(), graceMs).unref();
    };
    const interrupt = (): void => cancel(0);
    this.#cancel = cancel;
    if (listening.signal?.aborted) interrupt();
    listening.signal?.addEventListener('abort', interrupt);
    const turn = { signal: stop.signal, pagesSignal: stopPages.signal, onEvent: listening.onEvent };
    const request = { ...this.#request, ...saved };

    const answering = this.#work.then(() => this.#answer(request, turn));
    const report = answering.catch(() => undefined);
    const stored = report.then((first) =>
      first && request.path !== undefined ? this.#store(request, first, turn) : undefined,
    );
    this.#work = stored
      .then(async () => (await report) && this.#tidy(turn))
      .catch(() => {})
      .finally(() => listening.signal?.removeEventListener('abort', interrupt));
    return answering.then((first) => first && { report: first, ...(request.path !== undefined && { stored }) });
  }

  async close(): Promise<void> {
    this.#cancel(0);
    await this.#work;
    await Promise.all([this.#tabs.close(), this.#plan.close()]);
    endRun(this.#runId);
    this.#answers?.release();
    this.#folder?.release();
  }

  async #answer(request: CheckedRequest, turn: Turn): Promise<Report | undefined> {
    if (turn.signal.aborted) return undefined;
    this.#saveCount++;
    // Opened first, so that a folder which cannot be used is told at once.
    if (request.path !== undefined) this.#folder ??= await openRunFolder(request.path);
    if (this.#plan.isOutdated) await Promise.all([this.#forgetPages(), this.#plan.close()]);
    // The other side of a comparison has new files under the old addresses.
    else if (request.compare !== undefined) this.#forgetFiles();
    const report = await this.#runOnOneSite({ ...request, path: undefined }, turn);
    this.#hasAnswered ||= report !== undefined;
    return report;
  }

  #forgetFiles(): void {
    closeTabsOf(this.#runId);
    this.#cache = new RunCache();
  }

  async #forgetPages(): Promise<void> {
    this.#memory = new PageMemory();
    await this.#tabs.close();
    this.#forgetFiles();
  }

  /** Each run reads the recording anew. Once that has other states, neither the plan nor the pages' results hold. */
  async #followRecording(recording: OpenRecording | undefined): Promise<void> {
    const [knownId, id] = [this.#recordingId, recording && digest(writeJson(recording.index))];
    this.#recordingId = id;
    if (knownId !== undefined && knownId !== id) await Promise.all([this.#forgetPages(), this.#plan.close()]);
  }

  async #store(request: CheckedRequest, answer: Report, turn: Turn): Promise<Report | undefined> {
    try {
      // The answer gets out first.
      await new Promise(setImmediate);
      const report = await this.#runOnOneSite(request, { ...turn, onEvent: undefined });
      if (report && this.#folder) await this.#answers?.copyTo(this.#folder.store);
      return report;
    } catch (thrown) {
      return { ...answer, complete: false, gaps: [...answer.gaps, toCheckCssError(thrown).toJSON()] };
    }
  }

  async #tidy({ signal, pagesSignal }: Turn): Promise<void> {
    this.#cache.endRound();
    this.#tabs.endRound();
    await this.#answers?.endRound();
    await this.#tabs.restore(
      (request, keptTabs) =>
        auditUrl(
          { ...request, recording: undefined },
          { inspect: onlyLoad },
          { signal: pagesSignal, keptTabs, cache: this.#cache },
        ),
      signal,
    );
  }

  /** If the run finds that the site has changed, it is done again with all pages loaded anew. */
  async #runOnOneSite(request: CheckedRequest, turn: Turn): Promise<Report | undefined> {
    const hasKeptPages = this.#memory.hasPages;
    let report = await this.#run(request, turn);
    if (report && hasKeptPages && this.#stylesheets.areMixed) {
      await this.#forgetPages();
      report = await this.#run(request, turn);
    }
    if (report) this.#stylesheets.areMixed = false;
    return report;
  }

  async #run(request: CheckedRequest, { signal, pagesSignal, onEvent }: Turn): Promise<Report | undefined> {
    if (signal.aborted) return undefined;
    const [runId, { store }] = [this.#runId, (this.#answers ??= await openAnswerStore())];
    const report = await orchestrate(request, {
      runId,
      signal,
      onEvent,
      preflight: this.#hasAnswered ? undefined : () => preflight(request, runId, { signal }),
      invoke: (event, invocation) =>
        this.#resultOf(pageRequestSchema.parse(event), { ...invocation, signal: pagesSignal }, signal),
      kept: {
        store,
        cache: this.#cache,
        amend: (built) => ({
          ...(request.login && this.#saveCount > 1 ? withoutUnprovenDead(built) : built),
          warnings: [...built.warnings, ...this.#stylesheets.warnings],
        }),
        openPlan: async (open, stop, recording) => {
          await this.#followRecording(recording);
          this.#memory.begin(request.swaps);
          return this.#plan.open(open, stop);
        },
        sourceFacts: async (read) => {
          const facts = this.#sourceFacts ?? { json: await read() };
          if (!signal.aborted) this.#sourceFacts = facts;
          return facts.json;
        },
      },
    }).catch((thrown: unknown) => (signal.aborted ? undefined : Promise.reject(thrown)));
    return signal.aborted ? undefined : report;
  }

  #resultOf(event: PageRequest, invocation: Invocation, signal: AbortSignal): Promise<PageResult> {
    const [job, cache] = [jobOf(event), this.#cache];
    const audit = async (request: PageRequest, inspect: Inspect<PageRequest>): Promise<PageResult> => {
      signal.throwIfAborted();
      // Steps cannot be undone.
      const isKept = !request.isOnlyRecorded && stepsOn(request.url, request.steps).length === 0;
      const keptTabs = isKept ? await this.#tabs.tabsFor(request) : undefined;
      const result = await auditUrl(request, { inspect }, { ...invocation, keptTabs, cache });
      this.#stylesheets.note(result);
      return result;
    };
    if (event.compare !== undefined) return audit(event, job.inspect);
    const hasFilesOf = async (result: PageResult): Promise<boolean> =>
      (await Promise.all(job.filesOf(result).map(async (key) => invocation.store?.has(key)))).every(Boolean);
    return this.#memory.resultOf(event, { cache, inspect: job.inspect, audit, hasFilesOf });
  }
}
