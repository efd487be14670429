// One URL's way, from top to bottom. It is the same for each job:
//
//     visit -> gather -> the job's inspect -> picture -> combine -> mask
//
// Its recorded states then go the same way, but are rebuilt and not loaded.
import type { Invocation } from '../contracts/invocation.ts';
import type { PageRequest } from '../contracts/request/page-request.ts';
import { viewsOf } from '../contracts/request/page-settings.ts';
import type { PageResult, View } from '../contracts/results/page-result.ts';
import type { OpenPage } from '../browser/engine.ts';
import type { KeptTabs } from '../browser/pool/kept-tabs.ts';
import { type Session, withOpenPage } from '../browser/session.ts';
import { type PageState, visit, type VisitRequest, type VisitSettings } from '../browser/visit.ts';
import { cacheOfRun, RunCache } from '../cache/run-cache.ts';
import { combineSnapshots } from './combine-snapshots.ts';
import { hasSecrets } from '../network/credentials.ts';
import { failedResult, failureNotices, withoutStates } from './failed-result.ts';
import { recordedStatesOf } from './gather/recorded-states.ts';
import { auditStates, deservesPicture, type StatesAudit } from './recorded/audit-states.ts';
import { ownStatesOf } from './recorded/own-states.ts';
import { StateStylesheets } from './recorded/state-stylesheets.ts';
import type { GatherContext, RecordingContext } from './gather/context.ts';
import { gatherExits } from './gather/exits.ts';
import { resourceNotices } from './gather/failed-resources.ts';
import { gatherLinks } from './gather/links.ts';
import { gatherMissingData } from './gather/missing-data.ts';
import { unreadFrameGaps } from './gather/unread-frames.ts';
import { gatherIdentity, type RequestedPage } from './gather/page-identity.ts';
import type { Inspect, Inspection, Moment } from './inspection.ts';
import { maskResult, PageSecrets, type PageWithSecrets } from './mask-secrets.ts';
import { type Snapshot, viewLabels, type ViewSnapshots } from './snapshot.ts';
import { type Gathered, gathering } from './gather/gathered.ts';
import type { LoginInvocation } from '../browser/steps/login.ts';

type PageToAudit = VisitSettings &
  PageWithSecrets &
  Pick<PageRequest, 'runId' | 'links' | 'screenshots' | 'cache' | 'recording' | 'isOnlyRecorded'>;

export interface AuditInvocation extends Invocation {
  /** Keeps the page open for its next audit. */
  keptTabs?: KeptTabs;
  /** In place of the run's, for pages that outlast their run. */
  cache?: RunCache;
}

/** What the audit of one page carries from view to view. */
interface PageAudit {
  secrets: PageSecrets;
  cache: RunCache;
  inspection: Inspection;
  /** What the page itself hands on to its recorded states. */
  live?: RecordingContext['live'];
  stylesheets: StateStylesheets;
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
  const watchesLogin = request.login && inspection.withLogin && (invocation.keptTabs?.keepsStore ?? true);
  let loginPages: PageResult[] = [];
  const audit: PageAudit = {
    secrets,
    cache,
    inspection,
    live: request.recording && {},
    stylesheets: new StateStylesheets(request.recording?.siteUrl),
    inspectLoginPage: watchesLogin ? loginInspector(request, job, invocation) : undefined,
    onLoginPages: (pages) => void (loginPages = pages),
  };
  const { views: live, failure } = await auditLive(request, audit, invocation);
  const isStopped = failure !== undefined && invocation.signal?.aborted;
  const states = isStopped
    ? []
    : await recordedStatesOf(request, { ...invocation, cache }, live[0]?.snapshots[0].finalUrl);
  if (failure && states.length === 0) return maskResult(failure.result, secrets);

  let added: Awaited<ReturnType<typeof auditStates>> | undefined;
  try {
    if (states.length > 0) added = await auditStates(states, live, statesAuditOf(request, audit, invocation));
  } catch (thrown) {
    return maskResult(failedResult(request, [], thrown, invocation.signal), secrets);
  }
  const [first, ...others] = added?.views ?? live;
  if (!first) return maskResult(failure?.result ?? withoutStates(request.url, added?.gaps), secrets);
  const views: [ViewSnapshots, ...ViewSnapshots[]] = [first, ...others];
  const hasCredentials = hasSecrets(request) || (request.login ?? request.storageState) !== undefined;
  const notices = [added ?? [], failure ? failureNotices(failure.result, failure.thrown, hasCredentials) : []].flat();
  const own = {
    ...combineSnapshots(request.url, views, notices),
    ...(added && { recorded: added.recorded }),
    ...inspection.combine(views),
    ...(added && ownStatesOf(request.url, states, added, inspection)),
  };
  return maskResult(loginPages.length > 0 ? (inspection.withLogin?.(own, loginPages) ?? own) : own, secrets);
}

/** Loads the page in each view, until that fails. */
async function auditLive(
  request: PageToAudit,
  audit: PageAudit,
  invocation: AuditInvocation,
): Promise<{ views: ViewSnapshots[]; failure?: { result: PageResult; thrown: unknown } }> {
  const views: ViewSnapshots[] = [];
  for (const view of request.isOnlyRecorded ? [] : viewsOf(request)) {
    const loadInFull = (): Promise<ViewSnapshots> => auditView(request, view, views.length === 0, audit, invocation);
    try {
      views.push(await (audit.inspection.takeView?.(view, loadInFull) ?? loadInFull()));
    } catch (thrown) {
      const result = failedResult(request, viewLabels(view, request), thrown, invocation.signal);
      return { views, failure: { result, thrown } };
    }
  }
  return { views };
}

function visitRequestOf(
  request: PageToAudit,
  view: View,
  { secrets, inspection, inspectLoginPage, onLoginPages }: PageAudit,
  { guard, signal, store, keptTabs }: AuditInvocation,
): VisitRequest {
  return {
    url: request.url,
    settings: request,
    view,
    runId: request.runId,
    guard,
    signal,
    keptTabs,
    loadsLazyImages: keptTabs?.loadsLazyImages || (request.screenshots && store !== undefined),
    onSession: secrets.addSession.bind(secrets),
    onScript: inspection.onScript,
    inspectLoginPage,
    onLoginPages,
  };
}

/** Loads the page in one view, and takes a snapshot of it as loaded and after each step. */
async function auditView(
  request: PageToAudit,
  view: View,
  isFirstView: boolean,
  audit: PageAudit,
  invocation: AuditInvocation,
): Promise<ViewSnapshots> {
  const { results, warnings } = await visit(visitRequestOf(request, view, audit, invocation), (session, state) =>
    snapshotOf(session, request, momentOf(session, request, view, isFirstView, state), audit, invocation),
  );
  return { view, snapshots: results, warnings };
}

/** A crawl follows no link of a state. */
function statesAuditOf(request: PageToAudit, audit: PageAudit, invocation: AuditInvocation): StatesAudit {
  return {
    request,
    maskedUrl: audit.secrets.maskedUrl,
    stylesheets: audit.stylesheets,
    visitIn: (view) => visitRequestOf(request, view, audit, invocation),
    snapshotOf: (session, moment) => snapshotOf(session, { ...request, links: false }, moment, audit, invocation),
  };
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

async function snapshotOf(
  session: Session,
  request: PageToAudit,
  moment: Moment,
  audit: PageAudit,
  { guard, store }: Invocation,
): Promise<Snapshot> {
  const [{ tab, clock }, { secrets, cache, withholdsCookies, live, stylesheets }] = [session, audit];
  const state = moment.recorded?.content;
  const contextOf = (page: OpenPage): GatherContext => ({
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
    recording: live && { live, state },
  });
  if (state) await stylesheets.replaceLost(session, state, contextOf);
  else stylesheets.noteLive(tab.traffic.resources);
  return withOpenPage(session, async (page) => {
    await secrets.addCookiesOf(tab);
    secrets.addTokensOf(page.frames.map((frame) => frame.url));
    const { value, ...notices } = (await takeSnapshot(request, contextOf(page), moment, audit)).open();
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
    const audit = { secrets, cache, inspection, stylesheets: new StateStylesheets(), withholdsCookies: !isLast };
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
  { secrets, inspection, stylesheets }: PageAudit,
): Promise<Gathered<Omit<Snapshot, 'warnings' | 'gaps'>>> {
  return gathering(async (notes) => {
    const { tab, page, guard, store } = context;
    const { recorded } = moment;
    if (recorded) notes.add(await stylesheets.check(recorded.content, context));
    // Data that comes while we look has come too late, so it is asked about first.
    const [missingData, identity, found] = await Promise.all([
      gatherMissingData(page),
      gatherIdentity(tab, page, request),
      inspection.inspect(context, moment),
    ]);
    notes.add(resourceNotices(page.resources, identity.finalUrl, guard));
    notes.add({ gaps: await unreadFrameGaps(page) });
    const ways = await gatherExits(page, identity.finalUrl);
    const exits = recorded ? { ...ways, links: [], recordedLinks: ways.links } : ways;
    const seen = { ...(await notes.take(missingData)), ...identity, exits, ...(await notes.take(found)) };
    const linked = request.links ? await notes.take(gatherLinks(page)) : {};
    secrets.addTokensOf([identity.finalUrl, ...(linked.links ?? [])]);
    const isPictured = request.screenshots && (!recorded || deservesPicture(seen, recorded, inspection));
    if (!store || !isPictured || !inspection.picture) return { ...seen, ...linked };
    const { mask, maskedUrl } = secrets;
    return {
      ...seen,
      ...linked,
      ...(await notes.take(inspection.picture({ ...context, store, mask, maskedUrl }, moment))),
    };
  });
}
