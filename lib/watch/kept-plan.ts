// Finds a run's pages once, and keeps its folders served, for all the runs that follow.
import { errorFrom } from '../contracts/errors.ts';
import type { PlannedPage } from '../contracts/request/discovery.ts';
import type { Plan } from '../discover/plan.ts';

interface OpenPlan {
  plan: Plan;
  closing: AbortController;
  pages: PlannedPage[];
  /** All pages were found, and each has had its say in that. */
  isFinal: boolean;
}

async function* inTurn(pages: PlannedPage[]): AsyncGenerator<PlannedPage> {
  yield* pages;
}

const leaveOpen = async (): Promise<void> => {};

export class KeptPlan {
  #open: OpenPlan | undefined;

  /** Whether what was loaded under this plan may differ from the files now. */
  get isOutdated(): boolean {
    if (!this.#open) return false;
    const { plan, pages, isFinal } = this.#open;
    // The next plan would not know which files this one has served.
    if (!isFinal) return pages.some(({ url }) => plan.folders.serves(new URL(url)));
    try {
      return plan.isOutdated();
    } catch {
      // A folder may be gone in the midst of a build.
      return true;
    }
  }

  /** `signal` stops this run. If that is before the plan is final, the next run plans anew. */
  async open(openPlan: (signal: AbortSignal) => Promise<Plan>, signal: AbortSignal): Promise<Plan> {
    if (this.#open?.isFinal)
      return { ...this.#open.plan, pages: inTurn(this.#open.pages), follow() {}, close: leaveOpen };
    await this.close();
    const closing = new AbortController();
    let open: OpenPlan | undefined;
    const stop = (): unknown => open?.isFinal || closing.abort();
    if (signal.aborted) stop();
    signal.addEventListener('abort', stop, { once: true });
    const plan = await openPlan(closing.signal);
    const found: OpenPlan = (open = this.#open = { plan, closing, pages: [], isFinal: false });
    async function* noting(): AsyncGenerator<PlannedPage> {
      for await (const page of plan.pages) {
        found.pages.push(page);
        yield page;
      }
    }
    let hasFailure = false;
    return {
      ...plan,
      pages: noting(),
      follow(page, result) {
        // In a crawl, a page that failed may have hidden others.
        hasFailure ||= result.error !== undefined && errorFrom(result.error).isRetryable && plan.wantsLinks(page);
        plan.follow(page, result);
      },
      close: async () => void (found.isFinal = !signal.aborted && !hasFailure && found.pages.length > 0),
    };
  }

  async close(): Promise<void> {
    const open = this.#open;
    this.#open = undefined;
    open?.closing.abort();
    await open?.plan.close();
  }
}
