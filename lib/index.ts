export { audit, type AuditRun } from './audit.ts';
export type { Diff } from './contracts/results/diff.ts';
export { CheckCssError, type ErrorCode } from './contracts/errors.ts';
export type { Page, PageResult } from './contracts/results/page-result.ts';
export type { Report } from './contracts/results/report.ts';
export type { AuditRequest } from './contracts/request/request.ts';
export type { RunEvent } from './contracts/results/run-event.ts';
export { diffReports } from './report/diff/diff.ts';
export type { EventStream } from './run/events.ts';
