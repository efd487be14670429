// A swap or a comparison that is answered again after each save.
import { randomUUID } from 'node:crypto';
import type { CheckedRequest } from '../contracts/request/request.ts';
import type { Report } from '../contracts/results/report.ts';
import { jobOf } from '../jobs/index.ts';
import { preflight } from '../jobs/preflight.ts';
import { auditUrl } from '../page/audit-url.ts';
import { endRun } from '../page/end-run.ts';
import { orchestrate, type Orchestration } from '../run/orchestrate.ts';

export interface Answer {
  /** It names no picture. */
  report: Report;
  /** With a `path`: the report with its pictures, once it is stored there. Undefined if that was cancelled. */
  stored?: Promise<Report | undefined>;
}

type Listening = Pick<Orchestration, 'signal' | 'onEvent'>;

export class KeptRun {
  readonly #request: CheckedRequest;
  #stop = new AbortController();
  #work: Promise<unknown> = Promise.resolve();

  constructor(request: CheckedRequest) {
    this.#request = request;
  }

  /** Cancels the answer that is under way. Undefined if it is cancelled itself. */
  answer(saved: Partial<Pick<CheckedRequest, 'swaps'>>, listening: Listening = {}): Promise<Answer | undefined> {
    this.#stop.abort();
    this.#stop = new AbortController();
    const signal = AbortSignal.any([this.#stop.signal, ...(listening.signal ? [listening.signal] : [])]);
    const request = { ...this.#request, ...saved };
    const answering = this.#work.then(async () => {
      const runId = randomUUID();
      const report = await orchestrate(request, {
        ...listening,
        signal,
        runId,
        preflight: () => preflight(request, runId, { signal }),
        invoke: (event, invocation) => auditUrl(event, jobOf(event), invocation),
      }).finally(() => endRun(runId));
      return signal.aborted ? undefined : { report, ...(request.path && { stored: Promise.resolve(report) }) };
    });
    this.#work = answering.catch(() => {});
    return answering;
  }

  /** The next answer finds and loads the pages anew. */
  forgetPages(): void {}

  async close(): Promise<void> {
    this.#stop.abort();
    await this.#work;
  }
}
