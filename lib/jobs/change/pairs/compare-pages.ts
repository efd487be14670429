// Says what looks different on a page that is open on two sides:
//
//     pair the elements -> compare at rest -> and in the states of the rules concerned -> drop noise -> report
//
// Where stylesheets, markup and files are the very same, no style is read.
import { setTimeout as sleep } from 'node:timers/promises';
import type { Artifact } from '../../../cache/run-cache.ts';
import { writeJson } from '../../../codecs/index.ts';
import type { BaseMedia } from '../../../css/states/media.ts';
import type { Resource } from '../../../browser/traffic.ts';
import type { GatherContext } from '../../../page/gather/context.ts';
import type { EvidenceSettings } from '../../../page/gather/evidence/evidence.ts';
import { type Gathered, gathering, type Notes } from '../../../page/gather/gathered.ts';
import { type Concern, exploreStates, type Shortfall } from '../../../page/states/explore.ts';
import { noteMissedAnswers } from '../../../page/states/script-switch.ts';
import type { PicturableState } from '../change-record.ts';
import { isCompared } from '../../../page/cascades/in-page/pseudo-elements.ts';
import type { WhatToRead } from '../in-page/side-styles.ts';
import { type Cascade, readCascades } from '../../../page/cascades/page-stylesheets.ts';
import type { Side } from '../sides/side-visits.ts';
import type { SidesWatch } from '../sides/watch-sides.ts';
import { blamer } from './blame.ts';
import {
  type Finding,
  markupFindings,
  onBoth,
  otherThan,
  type PagePair,
  pairPages,
  SIDES,
  styleFindings,
} from './findings.ts';
import { type LoadedPage, ownFilesOf, readPage } from './loaded-page.ts';
import { type MarkupDifference, markupDifference } from './markup-difference.ts';
import { doubtWarning, findNoise, noiseWarning, type Steadiness } from './noise.ts';
import { framesToExplore } from './other-side.ts';
import {
  BOTH_AT_REST,
  numbersOf,
  openSideStage,
  type PairedState,
  type SideStage,
  type StateFindings,
  statePairer,
} from './paired-states.ts';
import { reportFindings } from './report-findings.ts';
import { concernsOf, type SideConcern, type SideConcerns, whatToRead } from './side-concerns.ts';

/** Of the page's remaining time, what may have passed when states end, and when further loads do. */
const [STATES_TIME_SHARE, LOADS_TIME_SHARE] = [0.6, 0.8];
/** A change in one of these can change any other value. */
const SPREADS = /^(font-size|line-height|container|animation|display|content|writing-mode|direction|color-scheme|zoom)/;

/** How long a script may go on animating a `style` attribute before that is compared as it stands. */
const [STILL_MS, MAX_WAITS_FOR_STILL] = [100, 8];
const STEADINESS: Artifact<Steadiness> = { name: 'steadiness' };

export interface PagesRequest {
  cascades: Record<Side, Cascade[]>;
  rootUrls: Record<Side, string>;
  /** By each name that the new side has hashed anew, its old one. */
  oldNames: Map<string, string>;
  /** The same for pages whose sides differ in the same stylesheets. */
  editsId: string;
  watch: Pick<SidesWatch, 'concerns' | 'inState'>;
  base: BaseMedia;
  evidence: EvidenceSettings;
  /** When the page's time is up, by `performance.now()`. Further loads put it off. */
  deadlineMs(): number;
  loadAgain<Value>(side: Side, use: (context: GatherContext) => Promise<Value>): Promise<Value>;
  /** Gives what is called for each state that shows something new, while both sides are in it. */
  startReport(): (state: PicturableState) => Promise<void>;
}

interface Comparison {
  pair: PagePair;
  concerns: SideConcerns;
  markup: MarkupDifference;
  found: StateFindings[];
  shortfalls: Map<Concern, Shortfall>;
}

const idOf = ({ elements, pseudoElement, name, meanings }: Finding): string =>
  [elements.before, pseudoElement, name, meanings.before, meanings.after].join('\0');

/** Each side is explored by its own rules, and the other follows it on the paired elements. */
async function compareInStates(
  { pair, concerns, markup, found, shortfalls }: Comparison,
  { oldNames, watch, base, evidence }: PagesRequest,
  { what, untilMs, mayBeNoise }: { what: WhatToRead; untilMs: number; mayBeNoise: boolean },
  notes: Notes,
): Promise<void> {
  const known = new Set(found.flatMap(({ findings }) => findings.map(idOf)));
  const tried = new Set<string>();
  const isNew = (finding: Finding): boolean => !known.has(idOf(finding));

  async function compareIn(state: PairedState): Promise<void> {
    let findings = (await styleFindings(pair, what)).filter(isNew);
    if (what.properties && findings.some(({ name }) => SPREADS.test(name)))
      findings = (await styleFindings(pair, { ...what, properties: undefined })).filter(isNew);
    for (const finding of findings) known.add(idOf(finding));
    if (findings.length > 0) found.push({ state, findings });
    await Promise.all(SIDES.map(watch.inState));
  }

  for (const side of SIDES) {
    const other = otherThan(side);
    const { context, elements } = pair[side];
    const frames = framesToExplore({ pair, concerns, markup }, [side, other], oldNames, () =>
      follower.enter(BOTH_AT_REST),
    );
    if (frames.length === 0) continue;
    const follower: SideStage = await openSideStage(pair[other], other);
    let numbering: { paired: Awaited<ReturnType<typeof statePairer>>; numbers: number[] } | undefined;
    const exploring = exploreStates(context, { frames, base, untilMs, evidence, isCompared }, async (own) => {
      numbering ??= { paired: await statePairer(pair, side, oldNames), numbers: await numbersOf(pair[side]) };
      const [state, { numbers }] = [numbering.paired(own), numbering];
      const id = writeJson([state.media, state.settings.before.map((each) => writeJson(each)).sort()]);
      if (state.label && tried.size < tried.add(id).size) {
        await follower.enter(state);
        await compareIn(state);
      }
      // An element that has changed needs no further state to prove it, and one that only this side has can have none.
      const changed = found
        .flatMap(({ findings }) => findings)
        .filter(({ kind }) => kind === 'presence' || (kind === 'style' && !mayBeNoise));
      const settled = context.page.frames.map(() => new Set<number>());
      for (const {
        elements: { [side]: index },
      } of changed)
        settled[elements[index]?.frameIndex ?? -1]?.add(numbers[index] ?? -1);
      return settled.map((each) => [...each]);
    });
    for (const [concern, why] of await notes.take(exploring.finally(follower.close))) shortfalls.set(concern, why);
  }
}

/** Our own scrolling can start a script's fade, which the two sides are then at different points of. */
async function readStillPair(
  sides: Record<Side, GatherContext>,
  { cascades, rootUrls, oldNames }: PagesRequest,
): Promise<{ pair: PagePair; markup: MarkupDifference }> {
  let earlierStyles: string | undefined;
  for (let waitCount = 0; ; waitCount++) {
    const pair = pairPages(await onBoth((side) => readPage(sides[side], rootUrls[side], cascades[side])));
    const markup = markupDifference(pair, oldNames);
    if (markup.inlineProperties.size === 0 || waitCount === MAX_WAITS_FOR_STILL) return { pair, markup };
    const styles = writeJson(SIDES.map((side) => pair[side].elements.map(({ attributes }) => attributes.style ?? '')));
    if (styles === earlierStyles) return { pair, markup };
    earlierStyles = styles;
    await sleep(STILL_MS);
  }
}

/** Whether it is a file that no script works on, as far as its server tells. */
async function isStatic({ context: { page } }: LoadedPage): Promise<boolean> {
  const hasScripts = await Promise.all(page.frames.map((frame) => frame.call('hasMatch', 'script, [onload]', false)));
  const isFile = ({ type, headers }: Resource): boolean =>
    type !== 'script' && (type !== 'document' || 'last-modified' in headers || headers.etag?.startsWith('"') === true);
  return !hasScripts.includes(true) && page.resources.every(isFile);
}

/** Whether chance is a likely cause. It is not where only stylesheet files differ, or both pages are static. */
async function couldBeChance({ pair, concerns }: Comparison, hasOtherMarkup: boolean): Promise<boolean> {
  const isInFile = ({ because, subject }: SideConcern): boolean => because !== 'markup' && subject.url !== undefined;
  if (!hasOtherMarkup && SIDES.every((side) => concerns[side].flat().every(isInFile))) return false;
  return (await Promise.all(SIDES.map((side) => isStatic(pair[side])))).includes(false);
}

/** Where nothing but rules differs, what one page's loads show of those holds for all pages with the same edits. */
function steadinessOf({ pair, concerns }: Comparison, hasOtherMarkup: boolean, editsId: string): Steadiness {
  const fresh = (): Steadiness => ({ roundCount: 0, hasVaried: false });
  if (hasOtherMarkup || SIDES.some((side) => concerns[side].flat().some(({ because }) => because))) return fresh();
  return pair.before.context.cache.get(STEADINESS, editsId, 0, fresh);
}

/** A rule that is no edit is on no list of untested ones, so a gap must say that it was not tried. */
function noteUntriedMarkup({ concerns, shortfalls }: Comparison, notes: Notes): void {
  const untried = SIDES.flatMap((side) => concerns[side].flat()).find(
    (concern) => concern.because && ['not-computed', 'condition', 'scripted'].includes(shortfalls.get(concern) ?? ''),
  );
  if (!untried) return;
  const why =
    shortfalls.get(untried) === 'scripted'
      ? 'which could show once a script has run. Add a step that runs it'
      : 'whose effect cannot be compared. Look at it yourself';
  const message = `The ${untried.because} differs for the rule ${untried.subject.selector}, ${why}.`;
  notes.gap({ code: 'not-compared', message });
}

/** Gives the edits that could make a difference in a state that was not tried. */
export function comparePages(
  sides: Record<Side, GatherContext>,
  request: PagesRequest,
): Promise<Gathered<Map<Concern, Shortfall>>> {
  return gathering(async (notes) => {
    const { rootUrls, oldNames, watch } = request;
    const [startMs, leftMs] = [performance.now(), request.deadlineMs() - performance.now()];
    for (const side of SIDES) noteMissedAnswers(sides[side].page, notes);
    const { pair, markup } = await readStillPair(sides, request);
    const [inMarkup, concerns, files] = await Promise.all([
      markupFindings(pair),
      concernsOf(pair, watch.concerns, markup, oldNames),
      onBoth((side) => ownFilesOf(pair[side], pair[otherThan(side)])),
    ]);
    const comparison: Comparison = { pair, concerns, markup, found: [], shortfalls: new Map() };
    const differingCount =
      inMarkup.length + markup.names.before.size + SIDES.flatMap((side) => concerns[side].flat()).length;
    const isSame =
      pair.before.rulesId === pair.after.rulesId && files.before.join() === files.after.join() && !markup.isReshaped;
    if (isSame && differingCount === 0) return comparison.shortfalls;

    const what = whatToRead(pair, concerns);
    const hasOtherMarkup = inMarkup.length + markup.restyled.size > 0;
    const [atRest, mayBeNoise] = await Promise.all([
      styleFindings(pair, { ...what, properties: undefined }),
      couldBeChance(comparison, hasOtherMarkup),
    ]);
    comparison.found.push({ state: BOTH_AT_REST, findings: inMarkup.concat(atRest) });
    await Promise.all(SIDES.map(watch.inState));
    await compareInStates(
      comparison,
      request,
      { what, untilMs: startMs + leftMs * STATES_TIME_SHARE, mayBeNoise },
      notes,
    );

    const { noise, failure } = await findNoise(comparison.found, {
      pages: pair,
      mayBeNoise,
      steadiness: steadinessOf(comparison, hasOtherMarkup, request.editsId),
      untilMs: () => Math.min(request.deadlineMs() - leftMs * (1 - LOADS_TIME_SHARE), startMs + 2 * leftMs),
      withFreshPage: (side, use) =>
        request.loadAgain(side, async (context) =>
          use(await readPage(context, rootUrls[side], (await readCascades(context)).open().value)),
        ),
    });
    const real = comparison.found
      .map(({ state, findings }) => ({ state, findings: findings.filter((finding) => !noise.has(finding)) }))
      .filter(({ findings }) => findings.length > 0);
    if (failure && real.length > 0) notes.warn(doubtWarning(failure));
    if (noise.size > 0) notes.warn(noiseWarning(pair, noise));
    else if (real.length === 0) noteUntriedMarkup(comparison, notes);
    if (real.length > 0) await reportFindings(pair, real, blamer(pair, concerns, markup), request.startReport());
    return comparison.shortfalls;
  });
}
