// What a job does on one page. All else on a page's way is the same for every job.
import type { Invocation } from '../contracts/invocation.ts';
import type { PageResult, View } from '../contracts/results/page-result.ts';
import type { Resource } from '../browser/traffic.ts';
import type { RunCache } from '../cache/run-cache.ts';
import type { Store } from '../contracts/store.ts';
import type { GatherContext } from './gather/context.ts';
import type { PageSecrets } from './mask-secrets.ts';
import type { ShownState } from './recorded/page-states.ts';
import type { Snapshot, SnapshotPart, ViewSnapshots } from './snapshot.ts';
import type { Gathered } from './gather/gathered.ts';

/** When a snapshot is taken. */
export interface Moment {
  view: View;
  isFirstView: boolean;
  /** Undefined for the page as loaded. */
  stepNumber?: number;
  /** Present for a recorded state. These come after all other snapshots of all views. */
  recorded?: RecordedMoment;
  /** A step has been done, and another follows. */
  isBetweenSteps: boolean;
  /** What tells its view from the others, such as `firefox` and `375x667`. */
  viewLabels: string[];
  /** When the page's time is up, by `performance.now()`. */
  deadlineMs(): number;
}

export interface RecordedMoment extends ShownState {
  /** The page's snapshots so far. */
  earlier: readonly Snapshot[];
}

export interface Inspection {
  /** For a job that may not need the page loaded in full. */
  takeView?(view: View, loadInFull: () => Promise<ViewSnapshots>): Promise<ViewSnapshots>;
  /** Told of each script as it arrives. */
  onScript?(script: Resource): void;
  /** Looks at the settled page, once for each snapshot. */
  inspect(context: GatherContext, moment: Moment): Promise<Gathered<SnapshotPart>>;
  /** Comes last, since taking pictures scrolls the page and stops its animations. Only if they are wanted. */
  picture?(context: PictureContext, moment: Moment): Promise<Gathered<SnapshotPart>>;
  /** Whether a recorded state shows what no earlier snapshot did. Only then is it pictured. */
  isNews?(found: SnapshotPart, earlier: readonly Snapshot[]): boolean;
  /** The job's part of the page's result, from all of its snapshots. */
  combine(views: ViewSnapshots[]): Partial<PageResult>;
  /** For a job that tallies outside the snapshots: narrows what it has combined to the states from before a redirect. */
  narrowToOwnStates?: (combined: Partial<PageResult>) => Partial<PageResult>;
  /** For a job that also inspects the pages that the login goes through. It adds what they show to a page's result. */
  withLogin?(result: PageResult, loginPages: PageResult[]): PageResult;
}

export interface PictureContext extends GatherContext {
  store: Store;
  /** What the page's pictures are named after. */
  maskedUrl: string;
}

export interface PageInvocation extends Invocation {
  /** Present for a page that the login goes through. */
  isOfLogin?: true;
  secrets: PageSecrets;
  cache: RunCache;
}

/** `Settings` are the job's own, which a page's way only hands on. */
export type Inspect<Settings> = (settings: Settings, invocation: PageInvocation) => Inspection | Promise<Inspection>;
