// What a pass over the merged findings takes and gives.
import type { PageNames } from '../contracts/results/page-names.ts';
import type { Verdict } from '../contracts/results/verdict.ts';
import type { Resolved, Unresolved } from '../css/resolve.ts';

/** A `-s` value or one selector of a stylesheet, over all pages. Its methods are costly, and few runs need them. */
export interface MergedSelector {
  verdict: Verdict;
  /** The first page that it was tried on. */
  pageUrl: string;
  /** Whether a page that it was tried on takes in the markup of others. */
  takesInPages: boolean;
  /**
   * Present if a recorded state that it was tried on had scripts that the state's page has not read. They are `unread`
   * if other pages' scripts cannot stand for them.
   */
  recordedScripts?: 'partly-read' | 'unread';
  members(): (Resolved | Unresolved)[];
  /** Present if its stylesheet has several versions. It gives the same key for this selector in each. */
  keyAcrossVersions?(): string;
}

/** Whether the project's sources could write a name, which is given in lower case. */
export type Writes = (kind: 'class' | 'id', name: string) => boolean;

export interface SourcedSite {
  writes: Writes;
  /** The pages' classes that no script or source names, and that a stylesheet styles or may style. */
  unexplained: string[];
  /** The `nameKey` of each name that a page has or could get. */
  atHand: string[];
}

/** What is known of the audited pages together. */
export interface Site {
  auditedPageCount: number;
  pageNames: PageNames;
  /** Present if the run has sources. */
  sourced?: SourcedSite;
  /** Whether they, or the sources, stand for all that uses the stylesheets. */
  isWhole: boolean;
}

/** Looks at all selectors as the earlier passes left them, and returns what gives each its new verdict. */
export type Pass = (site: Site, selectors: readonly MergedSelector[]) => (selector: MergedSelector) => Verdict;
