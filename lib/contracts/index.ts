export { type Diff, diffSchema } from './diff.ts';
export { CheckCssError, type ErrorCode } from './errors.ts';
export { type PageResult, pageResultSchema } from './page-result.ts';
export { type Report, reportSchema } from './report.ts';
export { type AuditRequest, requestSchema } from './request.ts';
