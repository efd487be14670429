// One URL's way, from top to bottom. It is the same for each job:
//
//     visit -> gather -> the job's inspect -> picture -> combine -> mask
import type { Invocation } from '../contracts/invocation.ts';
import type { PageRequest } from '../contracts/request/page-request.ts';
import { viewsOf } from '../contracts/request/page-settings.ts';
import type { PageResult, View } from '../contracts/results/page-result.ts';
import type { ShellTabs } from '../browser/pool/shell-tabs.ts';
import { type Session, withOpenPage } from '../browser/session.ts';
import { type PageState, visit, type VisitSettings } from '../browser/visit.ts';
import { cacheOfRun, RunCache } from '../cache/run-cache.ts';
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
import type { LoginInvocation } from '../browser/steps/login.ts';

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
  /** In the midst of a login, a request of ours with its cookies could use up the form's token. */
  withholdsCookies?: boolean;
  inspectLoginPage?: LoginInvocation['inspectLoginPage'];
  onLoginPages?(pages: PageResult[]): void;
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
  // The shell's login outlasts the store that would hold its stylesheets.
  const watchesLogin = request.login && inspection.withLogin && !invocation.shellTabs;
  let loginPages: PageResult[] = [];
  const audit: PageAudit = {
    secrets,
    cache,
    inspection,
    inspectLoginPage: watchesLogin ? loginInspector(request, job, invocation) : undefined,
    onLoginPages: (pages) => void (loginPages = pages),
  };
  const views: ViewSnapshots[] = [];
  for (const view of viewsOf(request)) {
    const loadInFull = (): Promise<ViewSnapshots> => auditView(request, view, views.length === 0, audit, invocation);
    try {
      views.push(await (inspection.takeView?.(view, loadInFull) ?? loadInFull()));
    } catch (thrown) {
      return maskResult(failedResult(request, view, thrown, invocation.signal), secrets);
    }
  }
  const shared = combineSnapshots(request.url, views as [ViewSnapshots, ...ViewSnapshots[]]);
  const own = { ...shared, ...inspection.combine(views) };
  return maskResult(loginPages.length > 0 ? (inspection.withLogin?.(own, loginPages) ?? own) : own, secrets);
}

/** Loads the page in one view, and takes a snapshot of it as loaded and after each step. */
async function auditView(
  request: PageToAudit,
  view: View,
  isFirstView: boolean,
  audit: PageAudit,
  { guard, signal, store, shellTabs }: AuditInvocation,
): Promise<ViewSnapshots> {
  const [{ url, runId }, { secrets, inspectLoginPage }, { onScript }] = [request, audit, audit.inspection];
  const loadsLazyImages = shellTabs !== undefined || (request.screenshots && store !== undefined);
  const onSession = secrets.addSession.bind(secrets);
  const { results, warnings } = await visit(
    {
      url,
      settings: request,
      view,
      runId,
      guard,
      signal,
      shellTabs,
      loadsLazyImages,
      onSession,
      onScript,
      inspectLoginPage,
      onLoginPages: audit.onLoginPages,
    },
    (session, state) =>
      snapshotOf(session, request, momentOf(session, request, view, isFirstView, state), audit, { guard, store }),
  );
  return { view, snapshots: results, warnings };
}

function momentOf(
  { clock }: Session,
  request: PageToAudit,
  view: View,
  isFirstView: boolean,
  { stepNumber, isLast }: PageState,
): Moment {
  return {
    view,
    isFirstView,
    stepNumber,
    isBetweenSteps: stepNumber !== undefined && !isLast,
    viewLabels: viewLabels(view, request),
    deadlineMs: () => clock.deadlineMs,
  };
}

function snapshotOf(
  session: Session,
  request: PageToAudit,
  moment: Moment,
  audit: PageAudit,
  { guard, store }: Invocation,
): Promise<Snapshot> {
  const [{ tab, clock }, { secrets, cache, withholdsCookies }] = [session, audit];
  return withOpenPage(session, async (page) => {
    await secrets.addCookiesOf(tab);
    secrets.addTokensOf(page.frames.map((frame) => frame.url));
    const context = {
      tab,
      page: withholdsCookies ? { ...page, cookieHeader: async () => '' } : page,
      access: request,
      browser: moment.view.browser,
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
}

/**
 * Inspects the login's pages as it does any page, without pictures or links. They have a cache of their own, since a
 * file may be another before the login than after it. Their results are masked, as every page of the run gets them.
 */
function loginInspector<Request extends PageToAudit>(
  request: Request,
  job: { inspect: Inspect<Request> },
  invocation: Invocation,
): LoginInvocation['inspectLoginPage'] {
  const [view] = viewsOf(request);
  if (!view) return undefined;
  const [secrets, cache] = [new PageSecrets(request), new RunCache()];
  return async (session, state, isLast) => {
    secrets.addSession(state);
    const inspection = await job.inspect(request, { ...invocation, secrets, cache, isOfLogin: true });
    const moment = momentOf(session, request, view, true, { isLast });
    const audit = { secrets, cache, inspection, withholdsCookies: !isLast };
    const snapshot = await snapshotOf(
      session,
      { ...request, links: false, screenshots: false },
      moment,
      audit,
      invocation,
    );
    const views: [ViewSnapshots] = [{ view, snapshots: [snapshot], warnings: [] }];
    return maskResult({ ...combineSnapshots(request.url, views), ...inspection.combine(views) }, secrets);
  };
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
