import { CheckCssError, toCheckCssError } from '../contracts/errors.ts';
import type { Invocation } from '../contracts/invocation.ts';
import type { PageRequest } from '../contracts/page-request.ts';
import { emptyResult, type PageResult, type View } from '../contracts/page-result.ts';
import { viewsOf } from '../contracts/page-settings.ts';
import { spellViewport } from '../text/viewport.ts';
import { combineVisits, type Visit } from './combine.ts';
import type { ShellTabs } from '../browser/pool/shell-tabs.ts';
import { HttpError } from '../browser/loading/load-errors.ts';
import { NotAPage } from '../browser/loading/not-a-page.ts';
import { observe } from './observe.ts';
import { withSecretsScrubbed } from './mask-secrets.ts';
import { lookAt } from '../browser/session.ts';
import { visit } from '../browser/visit.ts';

interface Auditing extends Invocation {
  /** Where the page stays open for the next audit. */
  kept?: ShellTabs;
}

function labelsOf({ browser, viewport }: View, { browsers, viewports }: PageRequest): string[] {
  return [...(browsers.length > 1 ? [browser] : []), ...(viewports.length > 1 ? [spellViewport(viewport)] : [])];
}

async function observeView(
  request: PageRequest,
  view: View,
  isFirstView: boolean,
  invocation: Auditing,
): Promise<Visit> {
  const { guard, signal, store, kept } = invocation;
  const { url, runId, screenshots } = request;
  const visiting = {
    url,
    settings: request,
    view,
    runId,
    guard,
    signal,
    kept,
    forImages: kept !== undefined || (screenshots && store !== undefined),
  };
  const { seen, warnings } = await visit(visiting, (session, { stepNumber, isLast }) => {
    const isLoaded = stepNumber === undefined;
    const labels = [...labelsOf(view, request), ...(isLoaded ? [] : [`step${stepNumber}`])];
    const stage = { labels, isFirst: isFirstView && isLoaded, isBetweenSteps: !isLoaded && !isLast };
    return lookAt(session, (page) =>
      observe(page, {
        request,
        browser: view.browser,
        tab: session.tab,
        guard,
        store,
        signal: session.signal,
        deadlineMs: session.deadlineMs,
        ...stage,
      }),
    );
  });
  return { view, observations: seen, warnings };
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
export async function auditUrl(request: PageRequest, invocation: Auditing): Promise<PageResult> {
  const visits: Visit[] = [];
  for (const view of viewsOf(request)) {
    try {
      visits.push(await observeView(request, view, visits.length === 0, invocation));
    } catch (thrown) {
      const { aborted, reason }: { aborted?: boolean; reason?: unknown } = invocation.signal ?? {};
      const cancelled =
        reason instanceof CheckCssError ? reason : new CheckCssError('cancelled', 'The run was stopped.');
      return withSecretsScrubbed(failedResult(request, view, aborted ? cancelled : thrown), request);
    }
  }
  return withSecretsScrubbed(combineVisits(request, visits as [Visit, ...Visit[]]), request);
}
