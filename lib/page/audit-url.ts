// One URL's way, from top to bottom. It is the same for each job:
//
//     visit -> gather -> the job's inspect -> picture -> combine -> mask
import type { Invocation } from '../contracts/invocation.ts';
import type { PageRequest } from '../contracts/request/page-request.ts';
import { viewsOf } from '../contracts/request/page-settings.ts';
import type { PageResult, View } from '../contracts/results/page-result.ts';
import type { ShellTabs } from '../browser/pool/shell-tabs.ts';
import { withOpenPage } from '../browser/session.ts';
import { visit } from '../browser/visit.ts';
import { combineSnapshots } from './combine-snapshots.ts';
import { failedResult } from './failed-result.ts';
import type { GatherContext } from './gather/context.ts';
import { resourceNotices } from './gather/failed-resources.ts';
import { gatherLinks } from './gather/links.ts';
import { gatherMissingData } from './gather/missing-data.ts';
import { gatherIdentity } from './gather/page-identity.ts';
import type { Inspect, Inspection, Moment } from './inspection.ts';
import { maskResult, PageSecrets } from './mask-secrets.ts';
import { type Snapshot, viewLabels, type ViewSnapshots } from './snapshot.ts';

interface AuditInvocation extends Invocation {
  /** Keeps the page open for the shell's next command. */
  shellTabs?: ShellTabs;
}

/** What the audit of one page carries from view to view. */
interface PageAudit {
  secrets: PageSecrets;
  inspection: Inspection;
}

/** Audits one page in each browser and viewport. A page that fails is a result, not an error. */
export async function auditUrl(
  request: PageRequest,
  job: { inspect: Inspect },
  invocation: AuditInvocation,
): Promise<PageResult> {
  const secrets = new PageSecrets(request);
  const inspection = await job.inspect(request, { ...invocation, secrets });
  const views: ViewSnapshots[] = [];
  for (const view of viewsOf(request)) {
    const loadInFull = (): Promise<ViewSnapshots> =>
      auditView(request, view, views.length === 0, { secrets, inspection }, invocation);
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
  request: PageRequest,
  view: View,
  isFirstView: boolean,
  audit: PageAudit,
  { guard, signal, store, shellTabs }: AuditInvocation,
): Promise<ViewSnapshots> {
  const [{ url, runId }, { secrets }, { onScript }] = [request, audit, audit.inspection];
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
          request,
          browser: view.browser,
          guard,
          store,
          signal: session.signal,
          mask: secrets.mask,
          gaps: [],
          clock,
        };
        return takeSnapshot(context, moment, audit);
      });
    },
  );
  return { view, snapshots: results, warnings };
}

async function takeSnapshot(
  context: GatherContext,
  moment: Moment,
  { secrets, inspection }: PageAudit,
): Promise<Snapshot> {
  const { page, request, guard, store } = context;
  // Data that comes while we look has come too late, so it is asked about first.
  const [missingData, identity, found] = await Promise.all([
    gatherMissingData(page),
    gatherIdentity(context),
    inspection.inspect(context, moment),
  ]);
  const { warnings, gaps } = resourceNotices(page.resources, identity.finalUrl, guard);
  const linked = request.links ? await gatherLinks(page) : { gaps: [], links: undefined };
  secrets.addTokensOf([identity.finalUrl, ...(linked.links ?? [])]);
  const pictured =
    store && request.screenshots ? await inspection.picture?.({ ...context, store, mask: secrets.mask }, moment) : {};
  return {
    ...missingData,
    ...identity,
    ...found,
    ...linked,
    ...pictured,
    warnings: [...warnings, ...(found.warnings ?? [])],
    gaps: [...gaps, ...missingData.gaps, ...context.gaps, ...(found.gaps ?? []), ...linked.gaps],
  };
}
