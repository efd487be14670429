// How reports put the advice on a class. The HTML report bundles it too.
import type { JudgedClass, Report } from '../../contracts/results/report.ts';
import { formatCount } from '../../text/figures.ts';
import { type Advice, adviceFor, areTooFewPages, fileCountOf, isHook, isWrittenWidely } from '../../verdicts/advice.ts';
import { isPartial } from '../../verdicts/unaudited.ts';
import { type Inline, place } from './inline.ts';
import { evidencePlace } from './places.ts';

/** In a part of a site, a class may be on pages that no audit saw. */
export function adviceNames(report: Pick<Report, 'reach'>): Record<Advice, string> {
  return {
    'change-freely': isPartial(report) ? 'Check, then change' : 'Change freely',
    'take-care': 'Take care',
    'do-not-touch': 'Do not touch',
  };
}

/** What the advice lacks if too few pages were audited. Otherwise undefined. */
export function fewPagesNote(auditedPageCount: number): string | undefined {
  if (!areTooFewPages(auditedPageCount)) return undefined;
  return `${auditedPageCount === 1 ? 'One page is' : 'Two pages are'} too few to call a used class "change freely".`;
}

function namedByScript({ hookEvidence }: JudgedClass, pageUrl: string | undefined): Inline {
  return hookEvidence ? ['a script names it at ', place(evidencePlace(hookEvidence, pageUrl))] : 'a script names it';
}

/** Why a class gets its advice, as a phrase such as `on 12 of 14 pages, and a script names it at /app.js:3`. */
export function adviceReason(judged: JudgedClass, auditedPageCount: number, pageUrl?: string): Inline {
  const { status, pageCount, probablyUnused } = judged;
  if (pageCount === 0) {
    if (isHook(judged)) return namedByScript(judged, pageUrl);
    if (judged.unaudited) return 'on no audited page, but others may use it';
    if (probablyUnused) return 'on no page, and probably unused';
    return status === 'unused' ? 'on no page' : 'on no page now, but it may appear';
  }
  const [part, whole] = [pageCount, auditedPageCount].map(formatCount);
  const spread = auditedPageCount === 1 ? 'on the one page audited' : `on ${part} of ${whole} pages`;
  if (isHook(judged)) return [`${spread}, and `, namedByScript(judged, pageUrl)];
  if (isWrittenWidely(judged)) return `${spread}, and written in ${formatCount(fileCountOf(judged))} files`;
  return pageCount === 1 && areTooFewPages(auditedPageCount) ? `${spread}, which is too few to tell` : spread;
}

export interface AdvisedClass extends JudgedClass {
  reason: Inline;
}

/** The classes that get this advice, the clearest cases first: the least used to change, the most used to leave. */
export function classesAdvised(
  advice: Advice,
  { classes, auditedPageCount }: { classes: readonly JudgedClass[]; auditedPageCount: number },
  pageUrl?: string,
): AdvisedClass[] {
  const direction = advice === 'change-freely' ? 1 : -1;
  return classes
    .filter((judged) => adviceFor(judged, auditedPageCount) === advice)
    .sort(
      (a, b) =>
        Number(b.styled) - Number(a.styled) ||
        direction * (a.pageCount - b.pageCount || a.count - b.count) ||
        (a.name < b.name ? -1 : 1),
    )
    .map((judged) => ({ ...judged, reason: adviceReason(judged, auditedPageCount, pageUrl) }));
}
