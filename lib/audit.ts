import { handler as orchestrate } from '../functions/orchestrate.ts';
import { closeIdleBrowsers } from './browser/pool/browsers.ts';
import type { Report } from './contracts/results/report.ts';
import type { AuditRequest } from './contracts/request/request.ts';
import type { RunEvent } from './contracts/results/run-event.ts';
import { createPublisher, type EventStream } from './run/events.ts';

/**
 * A promise of the report, which also has the run's events.
 * @example
 * const run: AuditRun = audit({ urls: ['dist'] });
 * for await (const event of run.events) console.log(event.type);
 * const report = await run;
 */
export interface AuditRun extends Promise<Report> {
  /** A loop that starts before the caller's next `await` sees them all. They end when the run does. */
  events: EventStream<RunEvent>;
}

/**
 * Audits pages in this process. It rejects only if the request cannot be carried out at all: failed pages, and a run
 * stopped by the signal, give a report with `complete: false`.
 * @example
 * const report = await audit({ urls: ['https://example.com'], selectors: ['.btn'] });
 * console.log(report.selectors[0].count);
 */
export function audit(request: AuditRequest, { signal }: { signal?: AbortSignal } = {}): AuditRun {
  const publisher = createPublisher<RunEvent>();
  const report = orchestrate(request, { signal, onEvent: (event) => publisher.publish(event) }).finally(
    closeIdleBrowsers,
  );
  // A caller who is still reading events has not yet had the chance to catch a failure.
  const end = (): void => publisher.end();
  report.then(end, end);
  return Object.assign(report, { events: publisher.events });
}
