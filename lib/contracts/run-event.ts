import type { PlannedPage } from './discovery.ts';
import type { Notice } from './notice.ts';
import type { PageResult } from './page-result.ts';
import type { Report } from './report.ts';

/**
 * What a run publishes. Each planned page gets one `planned` event and, later, one `page` event.
 * @example const log = (event: RunEvent) => event.type === 'page' && console.log(event.page.url, event.result.status);
 */
export type RunEvent =
  | { type: 'planned'; page: PlannedPage }
  | { type: 'retry'; page: PlannedPage; error: Notice; delayMs: number }
  | { type: 'page'; page: PlannedPage; result: PageResult; resumed: boolean }
  | { type: 'finished'; report: Report };
