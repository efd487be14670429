// What a report's verdicts mean to someone about to edit the CSS. The HTML report bundles it too.
import type { JudgedClass, Report } from '../contracts/results/report.ts';
import type { Status, Verdict } from '../contracts/results/verdict.ts';
import { missesServerMarkup } from '../report/model/basis.ts';
import { formatCount } from '../text/figures.ts';

/** From most to least used. */
export const STATUSES = ['used', 'possible', 'unknown', 'unused'] as const satisfies Status[];

interface HasVerdicts {
  selectors: readonly { status: Status }[];
}

/** Whether only a guess keeps a selector alive, so that it is probably unused. */
export function isGuess({ status, evidence }: Pick<Verdict, 'status' | 'evidence'>): boolean {
  return status === 'possible' && evidence?.strength === 'guess';
}

/** A rule is as alive as its most used selector, so it is `unused` only if they all are. */
export function ruleStatus({ selectors }: HasVerdicts): Status {
  return STATUSES.find((status) => selectors.some((selector) => selector.status === status)) ?? 'unknown';
}

export type Advice = 'change-freely' | 'take-care' | 'do-not-touch';

/** Without the server's markup, a class may be on pages that no audit saw. */
export function adviceNames(report: Pick<Report, 'warnings'>): Record<Advice, string> {
  return {
    'change-freely': missesServerMarkup(report) ? 'Check, then change' : 'Change freely',
    'take-care': 'Take care',
    'do-not-touch': 'Do not touch',
  };
}

/** A class that more of the project's files write is likely on pages that were not audited. */
const MAX_FILES_TO_CHANGE_FREELY = 2;

function fileCountOf({ sources = [] }: JudgedClass): number {
  return new Set(sources.flatMap(({ file, pattern }) => (pattern === undefined ? [file] : []))).size;
}

/** With fewer pages than this, a class on one of them may be on half of the site. */
const MIN_PAGES_TO_CHANGE_FREELY = 3;

/** What the advice lacks if too few pages were audited. Otherwise undefined. */
export function fewPagesNote(auditedPageCount: number): string | undefined {
  if (auditedPageCount >= MIN_PAGES_TO_CHANGE_FREELY) return undefined;
  return `${auditedPageCount === 1 ? 'One page is' : 'Two pages are'} too few to call a used class "change freely".`;
}

/** Where both definitions fit, as for an unused class that a script looks for, the cautious one wins. */
export function adviceFor(judged: JudgedClass, auditedPageCount: number): Advice {
  const { status, impact, scripted } = judged;
  if (impact === 'critical' || scripted) return 'do-not-touch';
  const isLocal =
    impact === 'local' &&
    auditedPageCount >= MIN_PAGES_TO_CHANGE_FREELY &&
    fileCountOf(judged) <= MAX_FILES_TO_CHANGE_FREELY;
  return status === 'unused' || isLocal ? 'change-freely' : 'take-care';
}

/** Why a class gets its advice, as a phrase such as `on 12 of 14 pages, and a script names it`. */
export function adviceReason(judged: JudgedClass, auditedPageCount: number): string {
  const { status, pageCount, scripted, probablyUnused } = judged;
  if (pageCount === 0) {
    if (scripted) return 'a script names it';
    if (probablyUnused) return 'on no page, and probably unused';
    return status === 'unused' ? 'on no page' : 'on no page now, but it may appear';
  }
  const [part, whole] = [pageCount, auditedPageCount].map(formatCount);
  const spread = auditedPageCount === 1 ? 'on the one page audited' : `on ${part} of ${whole} pages`;
  if (scripted) return `${spread}, and a script names it`;
  const fileCount = fileCountOf(judged);
  if (fileCount > MAX_FILES_TO_CHANGE_FREELY) return `${spread}, and written in ${formatCount(fileCount)} files`;
  return pageCount === 1 && fewPagesNote(auditedPageCount) ? `${spread}, which is too few to tell` : spread;
}

export interface AdvisedClass extends JudgedClass {
  reason: string;
}

/** The classes that get this advice, the clearest cases first: the least used to change, the most used to leave. */
export function classesAdvised(
  advice: Advice,
  { classes, auditedPageCount }: { classes: readonly JudgedClass[]; auditedPageCount: number },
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
    .map((judged) => ({ ...judged, reason: adviceReason(judged, auditedPageCount) }));
}
