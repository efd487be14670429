// Hands on the findings as a swap does its own: state by state, grouped, with both sides ready to be pictured.
import { MAX_ELEMENTS_OF_PAGE } from '../../../contracts/results/change.ts';
import { groupBy } from '../../../collections/maps.ts';
import type { TabFrame } from '../../../browser/engine.ts';
import { type PicturedSide, pictureBoth } from '../change-pictures.ts';
import type { PicturableState } from '../change-record.ts';
import type { OneSidedElement } from '../change-tally.ts';
import type { Side } from '../sides/side-visits.ts';
import type { Blame } from './blame.ts';
import { bySide, type Finding, onBoth, type PagePair, SIDES } from './findings.ts';
import type { LoadedPage, PageElement } from './loaded-page.ts';
import { openSideStage, type StateFindings } from './paired-states.ts';

const MAX_TEXT_LENGTH = 60;

const frameOf = ({ context }: LoadedPage, { frameIndex }: PageElement): TabFrame =>
  context.page.frames[frameIndex] as TabFrame;

/** Changed elements are known by their keys on the old side. */
function comparisonsOf(
  page: LoadedPage,
  findings: Finding[],
  blames: Map<Finding, Blame>,
): Promise<PicturableState['comparisons']> {
  const elementOf = ({ elements }: Finding): PageElement => page.elements[elements.before] as PageElement;
  const byFrame = [...groupBy(findings, (finding) => frameOf(page, elementOf(finding)))];
  return Promise.all(
    byFrame.map(async ([frame, own]) => {
      const changes = own.map((finding) => ({
        index: elementOf(finding).indexInFrame,
        pseudoElement: finding.pseudoElement,
        name: finding.played?.name ?? finding.name,
        ...finding.values,
        ...blames.get(finding),
      }));
      const groups = await frame.call('groupSideChanges', changes);
      return { ...groups, frame, elementCount: page.elements.length, matched: [], inForce: [], played: [] };
    }),
  );
}

async function oneSidedOn(page: LoadedPage, side: Side, indexes: number[]): Promise<OneSidedElement[]> {
  const elements = indexes.map((index) => page.elements[index] as PageElement);
  const paths = new Map<PageElement, string | undefined>();
  for (const [frame, own] of groupBy(elements.slice(0, MAX_ELEMENTS_OF_PAGE), (each) => frameOf(page, each))) {
    const found = await frame.call(
      'sidePaths',
      own.map(({ indexInFrame }) => indexInFrame),
    );
    for (const [at, element] of own.entries()) paths.set(element, found[at]);
  }
  return elements.map((element) => ({
    kind: side === 'after' ? 'added' : 'removed',
    id: `${element.frameIndex} ${element.key}`,
    ...(paths.has(element) && {
      path: paths.get(element),
      text: page.meanings.shown(element.text).slice(0, MAX_TEXT_LENGTH),
    }),
  }));
}

/** Outlines the changed elements on both sides, and on each side the outermost of those that only it has. */
function picturer(pair: PagePair, oneSided: Record<Side, number[]>): PicturableState['picture'] {
  return (keysByFrame, wishes) => {
    const wanted = new Map([...keysByFrame].map(([frame, keys]) => [frame, new Set(keys)]));
    const changed = pair.paired.filter((index) => {
      const element = pair.before.elements[index] as PageElement;
      return wanted.get(frameOf(pair.before, element))?.has(element.key);
    });
    const { before, after } = bySide((side): PicturedSide => {
      const [page, own] = [pair[side], new Set(oneSided[side])];
      const outermost = oneSided[side].filter((index) => !own.has(page.elements[index]?.parent ?? -1));
      const indexes = [
        ...outermost,
        ...(side === 'before' ? changed : changed.map((index) => pair.partners[index] ?? -1)),
      ];
      const byFrame = groupBy(
        indexes.flatMap((index) => page.elements[index] ?? []),
        (each) => frameOf(page, each),
      );
      return {
        context: page.context,
        keysByFrame: new Map([...byFrame].map(([frame, each]) => [frame, each.map(({ key }) => key)])),
      };
    });
    return pictureBoth(before, after, wishes);
  };
}

export async function reportFindings(
  pair: PagePair,
  found: StateFindings[],
  blame: (findings: Finding[]) => Promise<Map<Finding, Blame>>,
  onState: (state: PicturableState) => Promise<void>,
): Promise<void> {
  const stages = await onBoth((side) => openSideStage(pair[side], side));
  try {
    for (const { state, findings } of found) {
      await onBoth((side) => stages[side].enter(state));
      const changes = findings.filter(({ kind }) => kind !== 'presence');
      const lone = bySide((side) =>
        findings.flatMap(({ kind, elements }) => (kind === 'presence' && elements[side] !== -1 ? elements[side] : [])),
      );
      const oneSided = await Promise.all(SIDES.map((side) => oneSidedOn(pair[side], side, lone[side])));
      const comparisons = await comparisonsOf(pair.before, changes, await blame(changes));
      await onState({ label: state.label, comparisons, oneSided: oneSided.flat(), picture: picturer(pair, lone) });
    }
  } finally {
    await Promise.allSettled(SIDES.map((side) => stages[side].close()));
  }
}
