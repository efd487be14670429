// What a class's verdict means to someone about to edit the CSS. The HTML report bundles it too.
import type { JudgedClass } from '../contracts/results/report.ts';

export type Advice = 'change-freely' | 'take-care' | 'do-not-touch';

const MAX_FILES_TO_CHANGE_FREELY = 2;
const MIN_PAGES_TO_CHANGE_FREELY = 3;

/** The project's files that spell a class out. */
export function fileCountOf({ sources = [] }: JudgedClass): number {
  return new Set(sources.flatMap(({ file, pattern }) => (pattern === undefined ? [file] : []))).size;
}

/** Such a class is likely on pages that were not audited. */
export const isWrittenWidely = (judged: JudgedClass): boolean => fileCountOf(judged) > MAX_FILES_TO_CHANGE_FREELY;

/** With so few pages, a class on one of them may be on half of the site. */
export const areTooFewPages = (auditedPageCount: number): boolean => auditedPageCount < MIN_PAGES_TO_CHANGE_FREELY;

/** A script that only renders a class is its markup, and no behaviour hangs on the name. */
export const isHook = ({ scripted, onlyRendered }: JudgedClass): boolean => scripted && !onlyRendered;

/** Where both definitions fit, as for an unused class that a script looks for, the cautious one wins. */
export function adviceFor(judged: JudgedClass, auditedPageCount: number): Advice {
  const { status, impact } = judged;
  if (impact === 'critical' || isHook(judged)) return 'do-not-touch';
  const isLocal = impact === 'local' && !areTooFewPages(auditedPageCount) && !isWrittenWidely(judged);
  return status === 'unused' || isLocal ? 'change-freely' : 'take-care';
}
