// Changes the verdicts of a finished report, as an option that is given after the audit does.
import type { DefinitionReason } from '../contracts/results/reason.ts';
import type { JudgedStylesheet, Report } from '../contracts/results/report.ts';
import type { Verdict } from '../contracts/results/verdict.ts';
import { usageOf } from './shares.ts';

/** What the verdicts on selectors and on definitions have in common. */
export type Grounds = Pick<Verdict, 'status' | 'evidence'> & { reason: Verdict['reason'] | DefinitionReason };

type GroundsTest = (grounds: Grounds) => boolean;

function revisedVerdict<Judged extends Grounds>(judged: Judged, isSetAside: GroundsTest): Judged {
  if (!isSetAside(judged)) return judged;
  const revised = { ...judged, status: 'unused', reason: null };
  delete revised.evidence;
  return revised;
}

export function stylesheetsWithout(stylesheets: JudgedStylesheet[], isSetAside: GroundsTest): JudgedStylesheet[] {
  return stylesheets.map((sheet) => ({
    ...sheet,
    rules: sheet.rules.map((rule) => ({
      ...rule,
      selectors: rule.selectors.map((judged) => revisedVerdict(judged, isSetAside)),
    })),
  }));
}

/** The report as it would be if these grounds kept no selector and no definition alive. Its classes stay as they are. */
export function withoutGrounds(report: Report, isSetAside: GroundsTest): Report {
  const revised = <Judged extends Grounds>(judged: Judged): Judged => revisedVerdict(judged, isSetAside);
  const stylesheets = stylesheetsWithout(report.stylesheets, isSetAside);
  return {
    ...report,
    selectors: report.selectors.map(revised),
    stylesheets,
    ...(report.usage && { usage: usageOf(stylesheets) }),
    ...(report.definitions && { definitions: report.definitions.map(revised) }),
  };
}
