// One URL's way, from top to bottom:
//
//     visit -> gather -> judge | count | compare -> picture -> combine -> mask
//
// Gathering does the I/O and returns plain artifacts. Judging takes those and may only query the browser.
import type { Invocation } from '../contracts/invocation.ts';
import type { PageRequest } from '../contracts/request/page-request.ts';
import type { PageResult, View } from '../contracts/results/page-result.ts';
import { viewsOf } from '../contracts/request/page-settings.ts';
import type { ShellTabs } from '../browser/pool/shell-tabs.ts';
import { withOpenPage } from '../browser/session.ts';
import type { Resource } from '../browser/traffic.ts';
import { visit } from '../browser/visit.ts';
import type { ChangeRecorder } from '../jobs/change/inspect.ts';
import { combineSnapshots } from './combine-snapshots.ts';
import { countSelectors } from '../jobs/count/inspect.ts';
import { failedResult } from './failed-result.ts';
import type { GatherContext } from './gather/context.ts';
import { analyzeEarly } from './gather/evidence/early-scripts.ts';
import { resourceNotices } from './gather/failed-resources.ts';
import { gatherLinks } from './gather/links.ts';
import { gatherMissingData } from './gather/missing-data.ts';
import { gatherIdentity } from './gather/page-identity.ts';
import { maskResult, PageSecrets } from './mask-secrets.ts';
import { type PictureOptions, storePictures } from './pictures/store-pictures.ts';
import { type Snapshot, viewLabels, type ViewSnapshots } from './snapshot.ts';
import { auditServed } from '../jobs/count/static/audit-served.ts';

interface AuditInvocation extends Invocation {
  /** Keeps the page open for the shell's next command. */
  shellTabs?: ShellTabs;
}

/** What the audit of one page carries from view to view. */
interface PageAudit {
  secrets: PageSecrets;
  /** Present for a swap. */
  changes?: ChangeRecorder;
}

type Outcome = Pick<Snapshot, 'findings' | 'matches' | 'judgement' | 'pageNames'>;

/** Audits one page in each browser and viewport. A page that fails is a result, not an error. */
export async function auditUrl(request: PageRequest, invocation: AuditInvocation): Promise<PageResult> {
  const secrets = new PageSecrets(request);
  const changes =
    request.swaps.length > 0
      ? (await import('../jobs/change/inspect.ts')).createChangeRecorder(request, invocation.store)
      : undefined;
  const views: ViewSnapshots[] = [];
  for (const view of viewsOf(request)) {
    const loadInFull = (): Promise<ViewSnapshots> =>
      auditView(request, view, views.length === 0, { secrets, changes }, invocation);
    try {
      views.push(await (request.static ? auditServed(request, view, secrets, invocation, loadInFull) : loadInFull()));
    } catch (thrown) {
      return maskResult(failedResult(request, view, thrown, invocation.signal), secrets);
    }
  }
  const result = combineSnapshots(request, views as [ViewSnapshots, ...ViewSnapshots[]]);
  return maskResult({ ...result, ...changes?.sum() }, secrets);
}

/** Loads the page in one view, and takes a snapshot of it as loaded and after each step. */
async function auditView(
  request: PageRequest,
  view: View,
  isFirstView: boolean,
  { secrets, changes }: PageAudit,
  { guard, signal, store, shellTabs, matchedElsewhere }: AuditInvocation,
): Promise<ViewSnapshots> {
  const { url, runId } = request;
  const loadsLazyImages = shellTabs !== undefined || (request.screenshots && store !== undefined);
  const onSession = secrets.addSession.bind(secrets);
  const judgesAllRules = request.selectors.length === 0 && !changes;
  const onScript = judgesAllRules
    ? (script: Resource): void => analyzeEarly(script, runId, { request, guard, mask: secrets.mask })
    : undefined;
  const { results, warnings } = await visit(
    { url, settings: request, view, runId, guard, signal, shellTabs, loadsLazyImages, onSession, onScript },
    (session, { stepNumber, isLast }) => {
      const { tab, clock } = session;
      const isAsLoaded = stepNumber === undefined;
      const pictureOptions = {
        labels: [...viewLabels(view, request), ...(isAsLoaded ? [] : [`step${stepNumber}`])],
        takesClassMap: isFirstView && isAsLoaded && !changes,
        isBetweenSteps: !isAsLoaded && !isLast,
        get deadlineMs(): number {
          return clock.deadlineMs;
        },
      };
      return withOpenPage(session, async (page) => {
        await secrets.addCookiesOf(tab);
        secrets.addTokensOf(page.frames.map((frame) => frame.url));
        const { mask } = secrets;
        const context = {
          tab,
          page,
          request,
          browser: view.browser,
          guard,
          store,
          signal: session.signal,
          mask,
          matchedElsewhere,
          gaps: [],
          clock,
        };
        await changes?.compare(context, { view, stepNumber, deadlineMs: clock.deadlineMs });
        return takeSnapshot(context, secrets, pictureOptions);
      });
    },
  );
  return { view, snapshots: results, warnings };
}

async function takeSnapshot(
  context: GatherContext,
  secrets: PageSecrets,
  pictureOptions: PictureOptions,
): Promise<Snapshot> {
  const { page, request, guard } = context;
  // Data that comes while we count has come too late, so it is asked about first.
  const [missingData, identity, outcome] = await Promise.all([
    gatherMissingData(page),
    gatherIdentity(context),
    judgeOrCount(context),
  ]);
  const { warnings, gaps } = resourceNotices(page.resources, identity.finalUrl, guard);
  const linked = request.links ? await gatherLinks(page) : { gaps: [], links: undefined };
  secrets.addTokensOf([identity.finalUrl, ...(linked.links ?? [])]);
  // Pictures come last, since taking them scrolls the page and stops its animations.
  const pictures = await storePictures({ ...context, mask: secrets.mask }, pictureOptions);
  return {
    ...missingData,
    ...identity,
    ...outcome,
    ...linked,
    ...pictures,
    warnings,
    gaps: [...gaps, ...missingData.gaps, ...context.gaps, ...linked.gaps],
  };
}

async function judgeOrCount(context: GatherContext): Promise<Outcome> {
  const { selectors, swaps } = context.request;
  if (swaps.length > 0) return { findings: [], matches: [] };
  return selectors.length > 0 ? countSelectors(context) : judgeAllRules(context);
}

/** Without `-s`: judges every selector and class of every stylesheet. A count never loads this code. */
async function judgeAllRules(context: GatherContext): Promise<Outcome> {
  const [{ gatherArtifacts }, { judgeStylesheets }, { storeStylesheets }] = await Promise.all([
    import('../jobs/judge/artifacts.ts'),
    import('../jobs/judge/judge-stylesheets.ts'),
    import('../jobs/judge/store-stylesheets.ts'),
  ]);
  const { store } = context;
  const artifacts = await gatherArtifacts(context);
  const [judged] = await Promise.all([
    judgeStylesheets(artifacts, { browser: context.browser, safelist: context.request.safelist }),
    store && storeStylesheets([...artifacts.stylesheetsByFrame.flat(), ...artifacts.lateStylesheets], store, context),
  ]);
  return { findings: [], matches: [], ...judged };
}
