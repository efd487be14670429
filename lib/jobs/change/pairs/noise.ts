// Tells a change from what differs between any two loads of one side: a clock, a random colour, a rotating banner.
//
// Each finding keeps the values that each side has shown for it. It is noise once a value has come up on both sides, or
// once both sides have shown several:
//
//     before         after
//     red, blue      blue           noise
//     3px, 71px      12px, 40px     noise
//     red, red       3px, 71px      a change: only the new side is random
//
// A coin that fell differently on the two sides does so again one time in four, so one more load proves little.
import { writeJson } from '../../../codecs/index.ts';
import { type CheckCssError, toCheckCssError } from '../../../contracts/errors.ts';
import { digest } from '../../../text/digest.ts';
import type { Notice } from '../../../contracts/results/notice.ts';
import { countOf } from '../../../text/figures.ts';
import { firstOf } from '../../../text/first-of.ts';
import type { Values } from '../in-page/side-styles.ts';
import type { Side } from '../sides/side-visits.ts';
import { bySide, contentOf, type Finding, SIDES, stylesOf } from './findings.ts';
import { type LoadedPage, ownFilesOf } from './loaded-page.ts';
import { pairElements, type Pairing } from './pair-elements.ts';
import { openSideStage, type StateFindings } from './paired-states.ts';
import { spellMeaning } from './value-meanings.ts';

/**
 * After these a coin passes for a change on one page in 2,000.
 * @limit changes Reloads that tell noise from change: {MAX_ROUNDS} a side.
 */
const MAX_ROUNDS = 5;

const MAX_FAILED_ROUNDS = 2;

/** What the rounds of all pages that share it have shown. */
export interface Steadiness {
  roundCount: number;
  hasVaried: boolean;
}

export interface Doubts {
  pages: Record<Side, LoadedPage>;
  /** If not, one round will do, unless that shows something to vary. */
  mayBeNoise: boolean;
  /** One round will also do once others have made up the rest, and nothing has varied in them. */
  steadiness: Steadiness;
  /** By `performance.now()`. What is in doubt by then counts as a change. */
  untilMs(): number;
  withFreshPage(side: Side, use: (page: LoadedPage) => Promise<void>): Promise<void>;
}

interface Sightings extends Record<Side, Set<string>> {
  /** Whether a later load had the element at all. */
  wasMetAgain: boolean;
}

const varies = ({ before, after }: Sightings): boolean =>
  (before.size > 1 && after.size > 1) || [...before].some((value) => after.has(value));

/** Gives what a fresh load of one side shows for each finding, or undefined if it lacks the element. */
function observer(
  pages: Doubts['pages'],
  side: Side,
  fresh: LoadedPage,
  own: Pairing,
): (findings: Finding[]) => Promise<(string | undefined)[]> {
  const pairings: Partial<Record<Side, Pairing>> = { [side]: own };
  const pairingWith = (first: Side): Pairing =>
    (pairings[first] ??= pairElements(pages[first].elements, fresh.elements));
  const { elements } = pages[side];
  const shuffled = new Set(own.moved.map((index) => elements[index]?.parent));
  const indexOf = (finding: Finding): number => own.partners[finding.elements[side]] ?? -1;

  const meaningIn = async (values: Values, { name }: Finding): Promise<string> =>
    spellMeaning(await fresh.meanings.of(name, values));

  async function markupValue(finding: Finding): Promise<string | undefined> {
    const element = fresh.elements[indexOf(finding)];
    if (finding.kind === 'presence') {
      const holder = finding.elements.before === -1 ? 'after' : 'before';
      return `${pairingWith(holder).partners[finding.elements[holder]] !== -1}`;
    }
    if (finding.kind === 'content') return element && meaningIn(contentOf(element), finding);
    const was = elements[finding.elements[side]];
    return element && !shuffled.has(was?.parent) && element.text === was?.text ? finding.meanings[side] : 'anywhere';
  }

  return async (findings) => {
    const styled = findings.filter((finding) => finding.kind === 'style' && indexOf(finding) !== -1);
    const [indexes, names] = [new Set(styled.map(indexOf)), new Set(styled.map(({ name }) => name))];
    const pseudoElements = [...new Set(styled.map(({ pseudoElement }) => pseudoElement))];
    const styles = await stylesOf(fresh, [...indexes], { properties: [...names], pseudoElements });
    const values: (string | undefined)[] = [];
    for (const finding of findings) {
      const style = styles.get(indexOf(finding));
      if (finding.kind !== 'style') values.push(await markupValue(finding));
      else values.push(style && (await meaningIn(style[finding.pseudoElement] ?? {}, finding)));
    }
    return values;
  };
}

/** Gives the findings that are noise. With a `failure`, loads were given up, and others may be noise too. */
export async function findNoise(
  found: StateFindings[],
  doubts: Doubts,
): Promise<{ noise: Set<Finding>; failure?: CheckCssError }> {
  const { pages, steadiness, withFreshPage } = doubts;
  const sightings = new Map<Finding, Sightings>(
    found.flatMap(({ findings }) =>
      findings.map((finding) => [
        finding,
        { ...bySide((side) => new Set([finding.meanings[side]])), wasMetAgain: false },
      ]),
    ),
  );
  const noise = new Set<Finding>();
  const fingerprints = bySide(() => new Set<string>());
  let hasVaried = false;

  function note(side: Side, finding: Finding, value: string | undefined): void {
    const seen = sightings.get(finding);
    if (value !== finding.meanings[side]) hasVaried = steadiness.hasVaried = true;
    if (!seen || value === undefined) return;
    seen[side].add(value);
    seen.wasMetAgain = true;
    if (varies(seen)) noise.add(finding);
  }

  async function lookAgain(side: Side, fresh: LoadedPage): Promise<void> {
    if (fresh.rulesId !== pages[side].rulesId) hasVaried = steadiness.hasVaried = true;
    const fingerprint = digest(writeJson([fresh.rulesId, fresh.elements, await ownFilesOf(fresh, pages[side])]));
    if (fingerprints[side].has(fingerprint)) return;
    fingerprints[side].add(fingerprint);
    const own = pairElements(pages[side].elements, fresh.elements);
    const [observe, stage] = [observer(pages, side, fresh, own), await openSideStage(fresh, side, own.partners)];
    try {
      for (const { state, findings: all } of found) {
        const findings = all.filter((finding) => !noise.has(finding));
        if (findings.length === 0 || (state.label && performance.now() > doubts.untilMs())) continue;
        await stage.enter(state);
        for (const [index, value] of (await observe(findings)).entries()) note(side, findings[index] as Finding, value);
      }
    } finally {
      await stage.close();
    }
  }

  let [round, failedCount] = [0, 0];
  const isSteady = (): boolean => !steadiness.hasVaried && steadiness.roundCount >= MAX_ROUNDS;
  const needsRound = (): boolean =>
    round === 0 || (round < MAX_ROUNDS && (hasVaried || (doubts.mayBeNoise && !isSteady())));
  while (needsRound() && noise.size < sightings.size && performance.now() < doubts.untilMs()) {
    // If one fails, the other's tab must be closed before the page's own are.
    const loads = await Promise.allSettled(SIDES.map((side) => withFreshPage(side, (fresh) => lookAgain(side, fresh))));
    const failed = loads.find((load) => load.status === 'rejected');
    if (!failed) {
      round++;
      steadiness.roundCount++;
      continue;
    }
    for (const side of SIDES) pages[side].context.signal?.throwIfAborted();
    if (++failedCount === MAX_FAILED_ROUNDS) return { noise, failure: toCheckCssError(failed.reason) };
  }
  // An element that ten loads have not brought back was there by chance.
  if (round === MAX_ROUNDS && performance.now() < doubts.untilMs())
    for (const [finding, { wasMetAgain }] of sightings) if (!wasMetAgain) noise.add(finding);
  return { noise };
}

export const doubtWarning = ({ message }: CheckCssError): Notice => ({
  code: 'varies-by-load',
  message: `The page was not loaded again, so what differs between any two loads counts as a change. ${message}`,
});

export function noiseWarning(pages: Record<Side, LoadedPage>, noise: Set<Finding>): Notice {
  const [elements, aspects] = [new Set<string>(), new Set<string>()];
  for (const {
    elements: { before, after },
    name,
  } of noise) {
    elements.add(`${before} ${after}`);
    aspects.add(`${name} of <${(pages.before.elements[before] ?? pages.after.elements[after])?.tag}>`);
  }
  const message = `What differs between two loads of one side was not compared, on ${countOf(elements.size, 'element')}: ${firstOf([...aspects], 3)}.`;
  return { code: 'varies-by-load', message };
}
