/** What a gate makes of a report. */
export interface Ruling {
  /** A report that is incomplete, or judged nothing, decides no gate. */
  result: 'passed' | 'failed' | 'undecided';
  finding: string;
  /** The selectors that failed a check, the rules that broke a budget, or the edits that were not tried. */
  offenders: string[];
  /** What to do about it, a sentence each. */
  advice?: string[];
}
