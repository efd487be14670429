import type { Evidence } from '../contracts/results/verdict.ts';
import { strongerEvidence } from './stronger-finding.ts';

/** The totals of one class over a set of pages. */
export interface ClassTally {
  count: number;
  pageCount: number;
  isPossible: boolean;
  /** Whether a guess allows it on some page. `isPossible` needs more than that. */
  isGuessed: boolean;
  scripted: boolean;
  /** Whether code looks for it or toggles it. */
  isHook: boolean;
  hookEvidence?: Evidence;
}

export const NO_CLASS: ClassTally = {
  count: 0,
  pageCount: 0,
  isPossible: false,
  isGuessed: false,
  scripted: false,
  isHook: false,
};

export function mergeClassTallies(a: ClassTally, b: ClassTally): ClassTally {
  const hookEvidence = strongerEvidence(a.hookEvidence, b.hookEvidence);
  return {
    count: a.count + b.count,
    pageCount: a.pageCount + b.pageCount,
    isPossible: a.isPossible || b.isPossible,
    isGuessed: a.isGuessed || b.isGuessed,
    scripted: a.scripted || b.scripted,
    isHook: a.isHook || b.isHook,
    ...(hookEvidence && { hookEvidence }),
  };
}
