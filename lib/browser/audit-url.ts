import { CheckCssError, toCheckCssError } from '../contracts/errors.ts';
import type { Invocation } from '../contracts/invocation.ts';
import type { PageRequest } from '../contracts/page-request.ts';
import { emptyResult, type PageResult, type View } from '../contracts/page-result.ts';
import { viewsOf } from '../contracts/page-settings.ts';
import { combineVisits, type Visit } from './combine.ts';
import { HttpError } from './load-errors.ts';
import { load, NotAPage } from './load.ts';
import { observe } from './observe.ts';
import { inSession, lookAt } from './session.ts';

function labelsOf({ browser, viewport }: View, { browsers, viewports }: PageRequest): string[] {
  return [
    ...(browsers.length > 1 ? [browser] : []),
    ...(viewports.length > 1 ? [`${viewport.width}x${viewport.height}`] : []),
  ];
}

function visit(request: PageRequest, view: View, isFirst: boolean, invocation: Invocation): Promise<Visit> {
  const { guard, signal, store } = invocation;
  const forImages = request.screenshots && store !== undefined;
  return inSession({ settings: request, view, runId: request.runId, guard, signal, forImages }, async (session) => {
    const { tab, warnings } = session;
    await load(tab, request.url, session);
    const observing = {
      request,
      browser: view.browser,
      tab,
      guard,
      store,
      signal: session.signal,
      labels: labelsOf(view, request),
      isFirst,
    };
    const observation = await lookAt(session, (page) => observe(page, observing));
    return { view, observations: [observation], warnings: [...warnings, ...tab.limitations] };
  });
}

function failedResult(request: PageRequest, view: View, thrown: unknown): PageResult {
  if (thrown instanceof NotAPage) return emptyResult(request.url, { status: 'skipped', warnings: [thrown.notice] });
  const error = toCheckCssError(thrown);
  // No other page would fare better, so the caller has to hear of it.
  if (error.kind === 'usage') throw error;
  const labels = labelsOf(view, request);
  return emptyResult(request.url, {
    status: 'failed',
    error: { code: error.code, message: (labels.length > 0 ? `In ${labels.join(' at ')}: ` : '') + error.message },
    retryAfterSeconds: error instanceof HttpError ? error.retryAfterSeconds : undefined,
  });
}

/** Audits one page in each browser and viewport. A page that fails is a result, not an error. */
export async function auditUrl(request: PageRequest, invocation: Invocation): Promise<PageResult> {
  const visits: Visit[] = [];
  for (const view of viewsOf(request)) {
    try {
      visits.push(await visit(request, view, visits.length === 0, invocation));
    } catch (thrown) {
      const { aborted, reason }: { aborted?: boolean; reason?: unknown } = invocation.signal ?? {};
      const cancelled =
        reason instanceof CheckCssError ? reason : new CheckCssError('cancelled', 'The run was stopped.');
      return failedResult(request, view, aborted ? cancelled : thrown);
    }
  }
  return combineVisits(request, visits as [Visit, ...Visit[]]);
}
