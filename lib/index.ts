export { audit, type AuditRun } from './audit.ts';
export type { Diff } from './contracts/diff.ts';
export { CheckCssError, type ErrorCode } from './contracts/errors.ts';
export type { Page, PageResult } from './contracts/page-result.ts';
export type { Report } from './contracts/report.ts';
export type { AuditRequest } from './contracts/request.ts';
export type { RunEvent } from './contracts/run-event.ts';
export { diffReports } from './report/diff.ts';
export type { EventStream } from './run/events.ts';
