// Loads the other side of a page beside it, and keeps the two in step through the views and steps.
import { CheckCssError, toCheckCssError } from '../../../contracts/errors.ts';
import type { PageRequest } from '../../../contracts/request/page-request.ts';
import type { PageChange } from '../../../contracts/results/change.ts';
import { LINK_LISTS, type View } from '../../../contracts/results/page-result.ts';
import type { OpenPage, Tab } from '../../../browser/engine.ts';
import { HttpError } from '../../../browser/loading/http-errors.ts';
import { NotAPage } from '../../../browser/loading/not-a-page.ts';
import type { Session } from '../../../browser/session.ts';
import { readStorageState } from '../../../browser/steps/login.ts';
import { type GatherContext, offTheClock } from '../../../page/gather/context.ts';
import { resourceNotices } from '../../../page/gather/failed-resources.ts';
import { Gathered, gathering, type Notes } from '../../../page/gather/gathered.ts';
import { gatherLinks, type Links, mergeLinks } from '../../../page/gather/links.ts';
import { gatherMissingData } from '../../../page/gather/missing-data.ts';
import { gatherIdentity } from '../../../page/gather/page-identity.ts';
import type { Inspection, Moment, PageInvocation } from '../../../page/inspection.ts';
import type { Snapshot, SnapshotPart, ViewSnapshots } from '../../../page/snapshot.ts';
import type { RecordedState } from '../../../contracts/recording.ts';
import { movedState } from '../../../page/recorded/move-state.ts';
import { StateStylesheets } from '../../../page/recorded/state-stylesheets.ts';
import { onOtherSide, onOwnSide } from '../../../urls/other-side.ts';
import { siteOf } from '../../../urls/page-url.ts';
import { borrowedPartGaps, bypassedFileGaps, type ShownSide, skipSharedPage, wrongPageGap } from './mixed-sides.ts';
import { addOfOtherSide, failureOfOtherSide, withOtherWarnings } from './other-side-notices.ts';
import { stylesheetNamesOf } from './recorded-sides.ts';
import { loadSide, type SideLoad } from './side-load.ts';
import { rootsOf, type Side, type SideVisit, sideVisits } from './side-visits.ts';

type Identity = Pick<Snapshot, 'finalUrl' | 'title' | 'identities'>;

/** What is known of two sides that stand open. */
export interface OpenPair {
  moment: Moment;
  rootUrls: Record<Side, string>;
  /** The page itself has a stylesheet on one side only, which a recorded state may or may not have there. */
  linksOtherStylesheets: boolean;
  /** Loads a side once more, in the same view and up to the same step, and lends it. Fails if a step has sent data. */
  loadAgain<Value>(side: Side, use: (context: GatherContext) => Promise<Value>): Promise<Value>;
}

export interface BothSides extends Inspection {
  presence(): Pick<PageChange, 'comparedUrl' | 'onlyIn'>;
}

const isAbsence = (thrown: unknown): boolean =>
  thrown instanceof NotAPage || (thrown instanceof HttpError && [404, 410].includes(thrown.status));

/** Two URLs are one page only if they are on both sides. The second identity ends in what stands for the content. */
function jointIdentities(before: Identity, after: Identity): string[] {
  const [[ownUrl, ownShown], [otherUrl, otherShown = '']] = [before.identities, after.identities];
  return [`${ownUrl} ${otherUrl}`, otherShown.replace(/ (\S+)$/, (_, content: string) => ` ${ownShown}+${content}`)];
}

function shownSide({ url, rootUrl }: SideVisit, { finalUrl }: Identity, { resources }: OpenPage): ShownSide {
  const urlsOf = (...types: string[]): string[] =>
    resources.flatMap((each) => (types.includes(each.type) && /^https?:/.test(each.finalUrl) ? [each.finalUrl] : []));
  return { url, rootUrl, shownUrl: finalUrl, partUrls: urlsOf('stylesheet', 'document'), scriptUrls: urlsOf('script') };
}

/** `inspect` is not called for a page that one side lacks, or that is not the one that was asked for. */
export async function onBothSides(
  request: PageRequest,
  invocation: PageInvocation,
  inspect: (sides: Record<Side, GatherContext>, pair: OpenPair) => Promise<Gathered<SnapshotPart>>,
): Promise<BothSides> {
  const { guard, signal, store, secrets } = invocation;
  const [roots, visits] = [rootsOf(request), sideVisits(request, await readStorageState(request, invocation))];
  const rootUrls = { before: visits.before.rootUrl, after: visits.after.rootUrl };
  const otherLinks: Links[] = [];
  let onlyIn: Side | undefined;
  let hasInspected = false;
  /** Undefined once the other side has dropped out of the view. */
  let other: SideLoad | undefined;
  /** Of both sides together, when they were last seen before any step. */
  let submissionsAsLoaded = 0;
  const { siteUrl } = request.recording ?? {};
  /** What the other side's own page hands on to its recorded states. */
  const [otherLive, otherStylesheets] = [{}, new StateStylesheets(siteUrl && onOtherSide(siteUrl, roots))];
  let linksOtherStylesheets = false;
  secrets.addTokensOf([visits.after.url]);

  const load = (side: Side, view: View, state?: RecordedState): SideLoad =>
    loadSide(
      visits[side],
      { view, runId: request.runId, loadsLazyImages: request.screenshots && store !== undefined },
      invocation,
      state,
    );
  const onOther = (state: RecordedState): RecordedState =>
    otherStylesheets.prepare(movedState(state, onOtherSide(state.url, roots), rootUrls.before, rootUrls.after));

  /** What any page's way gathers, for the other side. Its links count as the first side's. */
  async function lookAtOther(notes: Notes, tab: Tab, page: OpenPage, isRecorded = false): Promise<Identity> {
    const [missingData, identity] = await Promise.all([
      gatherMissingData(page),
      gatherIdentity(tab, page, { ...request, url: visits.after.url }),
    ]);
    addOfOtherSide(notes, missingData.open());
    addOfOtherSide(notes, resourceNotices(page.resources, identity.finalUrl, guard));
    if (!isRecorded) otherStylesheets.noteLive(page.resources);
    if (!request.links || isRecorded) return identity;
    const found = await notes.take(gatherLinks(page));
    secrets.addTokensOf(found.links ?? []);
    const asOwn = (link: string): string | undefined =>
      siteOf(link) === siteOf(roots.compare) ? onOwnSide(link, roots, request.url) : undefined;
    for (const name of LINK_LISTS) found[name] = found[name]?.flatMap((link) => asOwn(link) ?? []);
    otherLinks.push(found);
    return identity;
  }

  /** The page's own clock goes for all work on it, whichever tab that is in. */
  function contextOf(own: GatherContext, side: Side, session: Session, page: OpenPage): GatherContext {
    const stopped = AbortSignal.any([session.signal, ...(own.signal ? [own.signal] : [])]);
    const state = own.recording?.state;
    const recording =
      own.recording && side === 'after' ? { live: otherLive, state: state && onOther(state) } : own.recording;
    return {
      ...own,
      tab: session.tab,
      page,
      access: visits[side].settings,
      signal: stopped,
      mask: secrets.mask,
      recording,
    };
  }

  function compareWith(own: GatherContext, after: GatherContext, moment: Moment): Promise<Gathered<SnapshotPart>> {
    const sides = { before: { ...own, mask: secrets.mask }, after };
    const countSubmissions = (): number => own.tab.traffic.submissionCount + after.tab.traffic.submissionCount;
    async function loadAgain<Value>(side: Side, use: (context: GatherContext) => Promise<Value>): Promise<Value> {
      if (moment.stepNumber !== undefined && countSubmissions() > submissionsAsLoaded)
        throw new CheckCssError('step-failed', 'A step has sent data, and so is not done twice.');
      await offTheClock(own, () => invocation.pace?.(visits[side].url));
      const again = load(side, moment.view, sides[side].recording?.state);
      try {
        await offTheClock(own, () => again.reach(moment.stepNumber));
        return await again.lend((session, page) => use(contextOf(own, side, session, page)));
      } finally {
        await again.close();
      }
    }
    return gathering(async (notes) => {
      const [ownIdentity, otherIdentity] = await Promise.all([
        gatherIdentity(own.tab, own.page, request),
        lookAtOther(notes, after.tab, after.page, moment.recorded !== undefined),
      ]);
      const shown = {
        before: shownSide(visits.before, ownIdentity, own.page),
        after: shownSide(visits.after, otherIdentity, after.page),
      };
      if (moment.stepNumber === undefined && !moment.recorded) {
        skipSharedPage(shown);
        linksOtherStylesheets ||= stylesheetNamesOf(own.page) !== stylesheetNamesOf(after.page);
      }
      const wrongPage = wrongPageGap(shown);
      notes.add({ gaps: wrongPage ? [wrongPage] : await borrowedPartGaps(shown, sides) });
      if (request.comparesFolders) notes.add({ gaps: await bypassedFileGaps(shown, signal) });
      const found = wrongPage
        ? {}
        : await notes.take(inspect(sides, { moment, rootUrls, linksOtherStylesheets, loadAgain }));
      if (moment.stepNumber === undefined) submissionsAsLoaded = countSubmissions();
      return { ...found, identities: jointIdentities(ownIdentity, otherIdentity) };
    });
  }

  async function compareRecorded(
    own: GatherContext,
    state: RecordedState,
    moment: Moment,
  ): Promise<Gathered<SnapshotPart>> {
    const moved = onOther(state);
    const side = load('after', moment.view, moved);
    try {
      await offTheClock(own, () => side.reach(undefined));
      await side.lend((session) =>
        otherStylesheets.replaceLost(session, moved, (page) => contextOf(own, 'after', session, page)),
      );
      return await side.lend((session, page) => compareWith(own, contextOf(own, 'after', session, page), moment));
    } finally {
      await side.close();
    }
  }

  /** For a page that the first side lacks. */
  async function otherSideAlone(view: View, side: SideLoad, ownAbsence: unknown): Promise<ViewSnapshots> {
    const looking = side.lend(({ tab }, page) => gathering((notes) => lookAtOther(notes, tab, page)));
    const found = await looking.catch((thrown: unknown) => {
      throw isAbsence(thrown) ? ownAbsence : failureOfOtherSide(thrown, visits.after, signal);
    });
    const { value: identity, ...notices } = found.open();
    onlyIn = 'after';
    return { view, snapshots: [{ ...identity, ...notices, finalUrl: request.url }], warnings: [] };
  }

  return {
    async takeView(view, loadInFull) {
      const side = (other = load('after', view));
      const taking = loadInFull().catch((thrown: unknown) =>
        isAbsence(thrown) && !hasInspected ? otherSideAlone(view, side, thrown) : Promise.reject(thrown),
      );
      const warnings = await taking.then(side.close, side.close);
      return withOtherWarnings(await taking, warnings);
    },
    async inspect(context, moment) {
      if (moment.recorded) return compareRecorded(context, moment.recorded.content, moment);
      hasInspected = true;
      const side = other;
      if (!side) return new Gathered({});
      try {
        await offTheClock(context, () => side.reach(moment.stepNumber));
      } catch (thrown) {
        other = undefined;
        if (isAbsence(thrown)) {
          onlyIn = 'before';
          return new Gathered({ identities: [] });
        }
        const failure = failureOfOtherSide(thrown, visits.after, signal);
        if (toCheckCssError(failure).code !== 'step-failed') throw failure;
        // What differs up to here is worth knowing, and may be why the step failed.
        return new Gathered({}, { gaps: [toCheckCssError(failure).toJSON()] });
      }
      return side.lend((session, page) => compareWith(context, contextOf(context, 'after', session, page), moment));
    },
    combine: (views) => mergeLinks([...views.flatMap(({ snapshots }) => snapshots), ...otherLinks]),
    presence: () => ({ comparedUrl: visits.after.url, ...(onlyIn && { onlyIn }) }),
  };
}
