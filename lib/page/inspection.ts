// What a job does on one page. All else on a page's way is the same for every job.
import type { Invocation } from '../contracts/invocation.ts';
import type { PageRequest } from '../contracts/request/page-request.ts';
import type { PageResult, View } from '../contracts/results/page-result.ts';
import type { Resource } from '../browser/traffic.ts';
import type { GatherContext } from './gather/context.ts';
import type { PageSecrets } from './mask-secrets.ts';
import type { Snapshot, ViewSnapshots } from './snapshot.ts';

/** When a snapshot is taken. */
export interface Moment {
  view: View;
  isFirstView: boolean;
  /** Undefined for the page as loaded. */
  stepNumber?: number;
  /** A step has been done, and another follows. */
  isBetweenSteps: boolean;
  /** What tells its view from the others, such as `firefox` and `375x667`. */
  viewLabels: string[];
  /** When the page's time is up, by `performance.now()`. */
  deadlineMs(): number;
}

export interface Inspection {
  /** For a job that may not need the page loaded in full. */
  takeView?(view: View, loadInFull: () => Promise<ViewSnapshots>): Promise<ViewSnapshots>;
  /** Told of each script as it arrives. */
  onScript?(script: Resource): void;
  /** Looks at the settled page, once for each snapshot. */
  inspect(context: GatherContext, moment: Moment): Promise<Partial<Snapshot>>;
  /** Comes last, since taking pictures scrolls the page and stops its animations. Only if they are wanted. */
  picture?(context: PictureContext, moment: Moment): Promise<Partial<Snapshot>>;
  /** The job's part of the page's result, from all of its snapshots. */
  combine(views: ViewSnapshots[]): Partial<PageResult>;
}

export type PictureContext = GatherContext & Required<Pick<Invocation, 'store'>>;

export interface PageInvocation extends Invocation {
  secrets: PageSecrets;
}

export type Inspect = (request: PageRequest, invocation: PageInvocation) => Inspection | Promise<Inspection>;
