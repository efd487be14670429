import type { PlannedPage } from '../request/discovery.ts';
import type { Notice } from './notice.ts';
import type { PageResult } from './page-result.ts';
import type { Report } from './report.ts';
import type { SourceProgress } from './source-facts.ts';

/**
 * What a run publishes. A run with sources starts with `sources` events. Each planned page gets one `planned` event and, later, one `page` event.
 * @example const log = (event: RunEvent) => event.type === 'page' && console.log(event.page.url, event.result.status);
 */
export type RunEvent =
  | { type: 'sources'; progress: SourceProgress }
  | { type: 'planned'; page: PlannedPage }
  | { type: 'retry'; page: PlannedPage; error: Notice; delayMs: number }
  | { type: 'page'; page: PlannedPage; result: PageResult; resumed: boolean }
  | { type: 'follow-up'; done: number; total: number }
  | { type: 'finished'; report: Report };
