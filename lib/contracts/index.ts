export {
  argument,
  eq,
  except,
  iff,
  impliedBy,
  implies,
  notEq,
  numEq,
  type Range,
  whitelist,
  within,
  xor,
} from './constraints/combinators.ts';
export type { Condition, Predicate } from './constraints/condition.ts';
export { type Arity, type Clause, type Contract, contract } from './constraints/contract.ts';
export { constrained, withConstraints } from './constraints/enforce.ts';
export { provide } from './constraints/provide.ts';
export { ContractViolation } from './constraints/violation.ts';
export { type Diff, diffSchema } from './results/diff.ts';
export { CheckCssError, type ErrorCode } from './errors.ts';
export type { PageResult } from './results/page-result.ts';
export type { Report } from './results/report.ts';
export { type AuditRequest, requestSchema } from './request/request.ts';
// Programs check what they have stored with these, so they take the results of every release.
export {
  storedPageSchema as pageResultSchema,
  storedReportSchema as reportSchema,
} from '../store/migrations/results.ts';
