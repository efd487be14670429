// One URL's way, from top to bottom. It is the same for each job:
//
//     visit -> gather -> the job's inspect -> picture -> combine -> mask
import type { Invocation } from '../contracts/invocation.ts';
import type { PageRequest } from '../contracts/request/page-request.ts';
import { viewsOf } from '../contracts/request/page-settings.ts';
import type { PageResult, View } from '../contracts/results/page-result.ts';
import type { ShellTabs } from '../browser/pool/shell-tabs.ts';
import { withOpenPage } from '../browser/session.ts';
import { visit, type VisitSettings } from '../browser/visit.ts';
import { cacheOfRun, type RunCache } from '../cache/run-cache.ts';
import { combineSnapshots } from './combine-snapshots.ts';
import { failedResult } from './failed-result.ts';
import type { GatherContext } from './gather/context.ts';
import { gatherExits } from './gather/exits.ts';
import { resourceNotices } from './gather/failed-resources.ts';
import { gatherLinks } from './gather/links.ts';
import { gatherMissingData } from './gather/missing-data.ts';
import { gatherIdentity, type RequestedPage } from './gather/page-identity.ts';
import type { Inspect, Inspection, Moment } from './inspection.ts';
import { maskResult, PageSecrets, type PageWithSecrets } from './mask-secrets.ts';
import { type Snapshot, viewLabels, type ViewSnapshots } from './snapshot.ts';
import { type Gathered, gathering } from './gather/gathered.ts';

type PageToAudit = VisitSettings & PageWithSecrets & Pick<PageRequest, 'runId' | 'links' | 'screenshots' | 'cache'>;

interface AuditInvocation extends Invocation {
  /** Keeps the page open for the shell's next command. */
  shellTabs?: ShellTabs;
  /** In place of the run's, for pages that outlast their run. */
  cache?: RunCache;
}

/** What the audit of one page carries from view to view. */
interface PageAudit {
  secrets: PageSecrets;
  cache: RunCache;
  inspection: Inspection;
}

/** Audits one page in each browser and viewport. A page that fails is a result, not an error. */
export async function auditUrl<Request extends PageToAudit>(
  request: Request,
  job: { inspect: Inspect<Request> },
  invocation: AuditInvocation,
): Promise<PageResult> {
  const secrets = new PageSecrets(request);
  const cache = invocation.cache ?? cacheOfRun(request.runId);
  const inspection = await job.inspect(request, { ...invocation, secrets, cache });
  const views: ViewSnapshots[] = [];
  for (const view of viewsOf(request)) {
    const loadInFull = (): Promise<ViewSnapshots> =>
      auditView(request, view, views.length === 0, { secrets, cache, inspection }, invocation);
    try {
      views.push(await (inspection.takeView?.(view, loadInFull) ?? loadInFull()));
    } catch (thrown) {
      return maskResult(failedResult(request, view, thrown, invocation.signal), secrets);
    }
  }
  const shared = combineSnapshots(request.url, views as [ViewSnapshots, ...ViewSnapshots[]]);
  return maskResult({ ...shared, ...inspection.combine(views) }, secrets);
}

/** Loads the page in one view, and takes a snapshot of it as loaded and after each step. */
async function auditView(
  request: PageToAudit,
  view: View,
  isFirstView: boolean,
  audit: PageAudit,
  { guard, signal, store, shellTabs }: AuditInvocation,
): Promise<ViewSnapshots> {
  const [{ url, runId }, { secrets, cache }, { onScript }] = [request, audit, audit.inspection];
  const loadsLazyImages = shellTabs !== undefined || (request.screenshots && store !== undefined);
  const onSession = secrets.addSession.bind(secrets);
  const { results, warnings } = await visit(
    { url, settings: request, view, runId, guard, signal, shellTabs, loadsLazyImages, onSession, onScript },
    (session, { stepNumber, isLast }) => {
      const { tab, clock } = session;
      const moment = {
        view,
        isFirstView,
        stepNumber,
        isBetweenSteps: stepNumber !== undefined && !isLast,
        viewLabels: viewLabels(view, request),
        deadlineMs: () => clock.deadlineMs,
      };
      return withOpenPage(session, async (page) => {
        await secrets.addCookiesOf(tab);
        secrets.addTokensOf(page.frames.map((frame) => frame.url));
        const context = {
          tab,
          page,
          access: request,
          browser: view.browser,
          guard,
          store,
          signal: session.signal,
          mask: secrets.mask,
          cache,
          usesDiskCache: request.cache,
          clock,
        };
        const { value, ...notices } = (await takeSnapshot(request, context, moment, audit)).open();
        return { ...value, ...notices };
      });
    },
  );
  return { view, snapshots: results, warnings };
}

function takeSnapshot(
  request: RequestedPage & Pick<PageToAudit, 'links' | 'screenshots'>,
  context: GatherContext,
  moment: Moment,
  { secrets, inspection }: PageAudit,
): Promise<Gathered<Omit<Snapshot, 'warnings' | 'gaps'>>> {
  return gathering(async (notes) => {
    const { tab, page, guard, store } = context;
    // Data that comes while we look has come too late, so it is asked about first.
    const [missingData, identity, found] = await Promise.all([
      gatherMissingData(page),
      gatherIdentity(tab, page, request),
      inspection.inspect(context, moment),
    ]);
    notes.add(resourceNotices(page.resources, identity.finalUrl, guard));
    const exits = await gatherExits(page, identity.finalUrl);
    const seen = { ...(await notes.take(missingData)), ...identity, exits, ...(await notes.take(found)) };
    const linked = request.links ? await notes.take(gatherLinks(page)) : {};
    secrets.addTokensOf([identity.finalUrl, ...(linked.links ?? [])]);
    if (!store || !request.screenshots || !inspection.picture) return { ...seen, ...linked };
    const { mask, maskedUrl } = secrets;
    return {
      ...seen,
      ...linked,
      ...(await notes.take(inspection.picture({ ...context, store, mask, maskedUrl }, moment))),
    };
  });
}
