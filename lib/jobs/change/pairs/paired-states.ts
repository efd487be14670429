// A state that is said in paired elements, so that any load of either side can be put in it.
import { newNamesOf, withOldNames } from '../../../css/edits/rehashed-names.ts';
import type { Toggle } from '../../../css/states/toggle.ts';
import { openStage } from '../../../page/states/stage.ts';
import type { PageState, Setting } from '../../../page/states/state.ts';
import type { Side } from '../sides/side-visits.ts';
import { bySide, counterpartsOf, type Finding, otherThan, type PagePair } from './findings.ts';
import type { LoadedPage } from './loaded-page.ts';

/** `element` is an index into the tree of that side's first load. */
type PairedSetting = Omit<Setting, 'frameIndex'>;

export interface PairedState extends Omit<PageState, 'settings'> {
  settings: Record<Side, PairedSetting[]>;
}

export interface StateFindings {
  state: PairedState;
  findings: Finding[];
}

export const BOTH_AT_REST: PairedState = { label: '', media: {}, settings: { before: [], after: [] } };

/** For each element of a page, the number that its frame has given it for staging. */
export async function numbersOf({ context, elements }: LoadedPage): Promise<number[]> {
  const byFrame = await Promise.all(context.page.frames.map((frame) => frame.call('sideNumbers')));
  return elements.map(({ frameIndex, indexInFrame }) => byFrame[frameIndex]?.[indexInFrame] ?? -1);
}

/** The way back from those numbers. */
export async function indexFinder(
  page: LoadedPage,
): Promise<(frameIndex: number, number: number) => number | undefined> {
  const byFrame = page.context.page.frames.map(() => new Map<number, number>());
  for (const [index, number] of (await numbersOf(page)).entries())
    byFrame[page.elements[index]?.frameIndex ?? 0]?.set(number, index);
  return (frameIndex, number) => byFrame[frameIndex]?.get(number);
}

/** By each name that is hashed anew, as this side has it, that of the other side. */
export const namesFrom = (side: Side, oldNames: Map<string, string>): Map<string, string> =>
  side === 'after' ? oldNames : newNamesOf(oldNames);

/** Gives what says a state of one side, whose elements are numbered, for both. `oldNames` are by new names. */
export async function statePairer(
  pair: PagePair,
  side: Side,
  oldNames: Map<string, string>,
): Promise<(state: PageState) => PairedState> {
  const indexAt = await indexFinder(pair[side]);
  const names = namesFrom(side, oldNames);
  const counterparts = counterpartsOf(pair, side);
  const renamed = ({ kind, name, value }: Toggle): Toggle => ({
    kind,
    name: kind === 'pseudo-class' ? name : (names.get(name) ?? name),
    ...(value !== undefined && { value: withOldNames(value, names) }),
  });
  const other = pair[otherThan(side)];
  const known = new WeakMap<Setting[], PairedState['settings']>();

  function paired(settings: Setting[]): PairedState['settings'] {
    const own = settings.flatMap(({ frameIndex, element, ...rest }) => {
      const index = indexAt(frameIndex, element);
      return index === undefined ? [] : [{ ...rest, element: index }];
    });
    const mirrored = new Map<string, PairedSetting>();
    for (const { element, toggle, isOn } of own) {
      const first = counterparts[element] ?? -1;
      // A wrapper that only the other side has is hovered with what it holds.
      const spreads = isOn && toggle.kind === 'pseudo-class' && /^(hover|active|focus-within)$/.test(toggle.name);
      for (let at = first; at !== -1; at = spreads ? (other.elements[at]?.parent ?? -1) : -1) {
        const key = `${at} ${toggle.kind} ${toggle.name}`;
        if (mirrored.has(key) || other.elements[at]?.frameIndex !== other.elements[first]?.frameIndex) break;
        mirrored.set(key, { element: at, toggle: renamed(toggle), isOn });
      }
    }
    return bySide((each) => (each === side ? own : [...mirrored.values()]));
  }

  return ({ settings, ...state }) => {
    known.set(settings, known.get(settings) ?? paired(settings));
    return { ...state, settings: known.get(settings) ?? BOTH_AT_REST.settings };
  };
}

export interface SideStage {
  enter(state: PairedState): Promise<void>;
  close(): Promise<void>;
}

/** For a later load, `partners` lead from the first load's elements to its own. */
export async function openSideStage(page: LoadedPage, side: Side, partners?: number[]): Promise<SideStage> {
  const { tab, page: open } = page.context;
  await Promise.all(open.frames.map((frame) => frame.call('numberElements')));
  const [numbers, stage] = [await numbersOf(page), openStage(tab, open.frames)];
  const known = new WeakMap<PairedSetting[], Setting[]>();
  const numbered = ({ element, ...rest }: PairedSetting): Setting[] => {
    const index = partners?.[element] ?? element;
    const [frameIndex, number = -1] = [page.elements[index]?.frameIndex, numbers[index]];
    return frameIndex === undefined || number === -1 ? [] : [{ ...rest, frameIndex, element: number }];
  };
  return {
    close: stage.close,
    enter({ label, media, settings: { [side]: own } }) {
      const settings = known.get(own) ?? own.flatMap(numbered);
      known.set(own, settings);
      return stage.enter({ label, media, settings });
    },
  };
}
