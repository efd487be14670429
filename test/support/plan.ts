import { onTestFinished } from 'vitest';
import type { PlannedPage } from '../../lib/contracts/request/discovery.ts';
import { emptyResult } from '../../lib/contracts/results/page-result.ts';
import { requestSchema } from '../../lib/contracts/request/request.ts';
import { openPlan } from '../../lib/discover/plan.ts';

/** A plan that is closed when the current test ends. */
export async function planFor(request, invocation = {}) {
  const plan = await openPlan(requestSchema.parse(request), invocation);
  onTestFinished(() => plan.close());
  return plan;
}

/** Takes all pages of a plan. `visit` stands in for the browser, and may answer late. */
export async function runPlan(request, visit: (page: PlannedPage) => any = () => ({})) {
  const plan = await planFor(request);
  const pages: PlannedPage[] = [];
  for await (const page of plan.pages) {
    pages.push(page);
    void Promise.resolve(visit(page)).then((seen) =>
      plan.follow(page, emptyResult(page.url, { status: 'ok', ...seen })),
    );
  }
  const urls = pages.map(({ url }) => url);
  const paths = urls.map((url) => url.slice(new URL(url).origin.length));
  return { plan, pages, urls, paths, gaps: plan.gaps(), warnings: plan.warnings() };
}
