import type { PlannedPage } from '../contracts/discovery.ts';
import type { Invocation } from '../contracts/invocation.ts';
import type { Notice } from '../contracts/notice.ts';
import type { PageResult } from '../contracts/page-result.ts';
import type { CheckedRequest } from '../contracts/request.ts';

/** The pages of a run, found as it goes. */
export interface Plan {
  /** Each URL once, with indexes from 0. In a crawl it waits for results, since they bring more links. */
  pages: AsyncIterable<PlannedPage>;
  /** To be called once for each planned page, whatever its outcome. */
  follow(page: PlannedPage, result: PageResult): void;
  /** What cut the plan short. Final once `pages` has ended. */
  gaps(): Notice[];
  /** Stops the servers of local files and folders. */
  close(): Promise<void>;
}

/** Checks what can be checked before any page loads, and starts finding pages. */
export async function openPlan(request: CheckedRequest, _invocation: Invocation): Promise<Plan> {
  async function* pages(): AsyncGenerator<PlannedPage> {
    yield* [...new Set(request.urls)].map((url, index) => ({ index, url, depth: 0 }));
  }
  return { pages: pages(), follow: () => {}, gaps: () => [], close: async () => {} };
}
