// A negative needs proof: where a part of the site was not seen, what nothing keeps is only probably unused.
// The HTML report bundles it too.
import type { JudgedClass, JudgedDefinition, Report } from '../contracts/results/report.ts';
import type { Evidence } from '../contracts/results/verdict.ts';
import type { Pass } from './pass.ts';
import { type Grounds, withoutGrounds } from './revise.ts';

function unauditedGrounds(pageUrl: string): { status: 'possible'; reason: 'unaudited'; evidence: Evidence } {
  const text = '(a page or state that was not audited may use it)';
  return { status: 'possible', reason: 'unaudited', evidence: { file: pageUrl, line: 1, text, strength: 'guess' } };
}

export const unaudited: Pass =
  ({ isWhole }) =>
  ({ verdict, pageUrl }) =>
    isWhole || verdict.status !== 'unused' ? verdict : { ...verdict, ...unauditedGrounds(pageUrl) };

export function unauditedClass(judged: JudgedClass): JudgedClass {
  return judged.status === 'unused' ? { ...judged, status: 'possible', probablyUnused: true, unaudited: true } : judged;
}

export function unauditedDefinition(judged: JudgedDefinition, pageUrl: string): JudgedDefinition {
  return judged.status === 'unused' ? { ...judged, ...unauditedGrounds(pageUrl) } : judged;
}

export const isUnaudited = ({ reason }: Partial<Pick<Grounds, 'reason'>>): boolean => reason === 'unaudited';

export const isPartial = ({ reach }: Pick<Report, 'reach'>): boolean => reach?.isWhole === false;

/** The verdicts as if the audited pages were all. What destroys nothing, such as a gate or a diff, counts these. */
export function asIfWhole(report: Report): Report {
  if (!isPartial(report)) return report;
  const classes = report.classes.map((judged): JudgedClass => {
    const { probablyUnused: _, unaudited: wouldBeUnused, ...rest } = judged;
    return wouldBeUnused ? { ...rest, status: 'unused' } : judged;
  });
  return { ...withoutGrounds(report, isUnaudited), classes };
}

/** For `--whole-site` after the audit: the report that an audit with it gives. */
export function declaredWhole(report: Report): Report {
  return { ...asIfWhole(report), reach: { isWhole: true, by: 'user', reasons: [] } };
}
