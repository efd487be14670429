// A job is one question that a run asks of every page. See "Adding things" in docs/architecture.md.
import type { RunCache } from '../cache/run-cache.ts';
import type { PageRequest } from '../contracts/request/page-request.ts';
import type { Discovery } from '../contracts/request/discovery.ts';
import type { Thresholds } from '../contracts/request/request.ts';
import type { PageResult } from '../contracts/results/page-result.ts';
import type { Report } from '../contracts/results/report.ts';
import type { Store } from '../contracts/store.ts';
import type { Writes } from '../verdicts/pass.ts';
import type { Inspect } from '../page/inspection.ts';
import type { Project } from '../places/locate.ts';

/** `Summary` is what any set of its pages adds up to, as plain data. */
export interface Job<Summary = unknown> {
  /** What a list of audits calls it, such as `All stylesheets`. */
  subject: string;
  /** A config file that several jobs share may name sources, which this one then ignores. */
  readsSources: boolean;
  inspect: Inspect<PageRequest>;
  /** The other files of the run that a result needs. */
  filesOf(result: PageResult): string[];
  /** Takes a page that was audited. */
  summarize(result: PageResult, place: PagePlace): Summary;
  /** It is associative, and does not depend on order. */
  merge(summaries: Summary[]): Summary;
  followUp?: FollowUp<Summary>;
  /** The job's part of the report. Its gaps and warnings join those of the run. */
  conclude(summary: Summary, run: ConcludedRun): Promise<Partial<Report>>;
}

export interface PagePlace {
  /** Its place in the report. */
  index: number;
  /** It is counted under another URL. */
  isDuplicate: boolean;
}

/** Settings that are laid over those of the request, for one round of pages. */
export type Question = Partial<Omit<PageRequest, 'url'>>;

/** For costly work that only the totals of all pages can call for. Each page that was audited is then loaded again. */
export interface FollowUp<Summary> {
  /** What puts that work off, in the first round. */
  firstQuestion(pages: Discovery): Question;
  /** Undefined if nothing is left to ask. */
  nextQuestion(summary: Summary, store: Store): Question | undefined | Promise<Question | undefined>;
  /** Takes the answer of any page, also of one that failed. */
  summarize(result: PageResult, question: Question): Summary;
}

export interface ConcludedRun {
  auditedPageCount: number;
  firstPageUrl: string;
  /** Whether the run has seen the whole site. */
  isWhole: boolean;
  thresholds: Thresholds;
  /** Holds the files that the summary refers to. */
  store: Store;
  /** Undefined if the project is not on this machine. */
  project: Project | undefined;
  /** The first stylesheet among the sources, if the project is not on this machine. */
  unreadStylesheet?: string;
  /** Present in a watch, whose runs share it. */
  cache?: RunCache;
  /** Present if the run has sources. */
  writes?: Writes;
}
