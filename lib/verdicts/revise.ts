// Changes the verdicts of a finished report, as an option that is given after the audit does.
import type { DefinitionReason } from '../contracts/results/reason.ts';
import type { Report } from '../contracts/results/report.ts';
import type { Verdict } from '../contracts/results/verdict.ts';
import { usageOf } from './shares.ts';

/** What the verdicts on selectors and on definitions have in common. */
export type Grounds = Pick<Verdict, 'status' | 'evidence'> & { reason: Verdict['reason'] | DefinitionReason };

const UNUSED = { status: 'unused', reason: null, evidence: undefined } as const;

/** The report as it would be if these grounds kept no selector and no definition alive. Its classes stay as they are. */
export function withoutGrounds(report: Report, isSetAside: (grounds: Grounds) => boolean): Report {
  const revised = <Judged extends Grounds>(judged: Judged): Judged =>
    isSetAside(judged) ? { ...judged, ...UNUSED } : judged;
  const stylesheets = report.stylesheets.map((sheet) => ({
    ...sheet,
    rules: sheet.rules.map((rule) => ({ ...rule, selectors: rule.selectors.map(revised) })),
  }));
  return {
    ...report,
    selectors: report.selectors.map(revised),
    stylesheets,
    ...(report.usage && { usage: usageOf(stylesheets) }),
    ...(report.definitions && { definitions: report.definitions.map(revised) }),
  };
}
