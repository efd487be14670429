// A side is explored on its own page, and a difference may need a rule that only the other side has.
import { memoized } from '../../../collections/maps.ts';
import { type Declaration, plainSubject, type Subject } from '../../../css/edits/declarations.ts';
import { withOldNames } from '../../../css/edits/rehashed-names.ts';
import { type Query, selectorText } from '../../../css/query.ts';
import type { ExploredFrame } from '../../../page/states/explore.ts';
import type { OtherMarkup } from '../../../page/states/rivals/find-rivals.ts';
import type { Side } from '../sides/side-visits.ts';
import { counterpartsOf, type PagePair } from './findings.ts';
import type { LoadedPage } from './loaded-page.ts';
import { type MarkupDifference, markupTest } from './markup-difference.ts';
import { indexFinder, namesFrom, numbersOf } from './paired-states.ts';
import type { SideConcern, SideConcerns } from './side-concerns.ts';

function renamer(names: Map<string, string>): (declarations: Declaration[]) => Declaration[] {
  const renamed = memoized((subject: Subject): Subject => {
    const [key, { resolved }] = [withOldNames(subject.key, names), subject];
    if (key === subject.key || !resolved) return { ...subject, key };
    const own = plainSubject(withOldNames(selectorText(resolved.selector), names)).resolved;
    return { ...subject, key, resolved: own && { ...own, scopes: resolved.scopes } };
  });
  const inOwnNames = (each: Declaration): Declaration => ({
    ...each,
    subject: renamed(each.subject),
    property: names.get(each.property) ?? each.property,
    value: withOldNames(each.value, names),
    text: withOldNames(each.text, names),
  });
  return (declarations) => (names.size > 0 ? declarations.map(inOwnNames) : declarations);
}

/** The classes, ids and tags of a frame of the other side, as this side would call them. */
function namesInFrame({ elements }: LoadedPage, frameIndex: number, names: Map<string, string>): OtherMarkup['names'] {
  const own = elements.filter((element) => element.frameIndex === frameIndex);
  const wordsIn = (attribute: string): string[] =>
    [...new Set(own.flatMap(({ attributes }) => attributes[attribute]?.match(/\S+/g) ?? []))].map(
      (name) => names.get(name) ?? name,
    );
  return { classes: wordsIn('class'), ids: wordsIn('id'), tags: [...new Set(own.map(({ tag }) => tag))] };
}

/** Asks the other side's frame, and gives the numbers that the paired elements have on this side. */
async function pairedMatches(
  pair: PagePair,
  [side, other]: [Side, Side],
  frameIndex: number,
  queries: Query[],
): Promise<number[][]> {
  const [indexAt, numbers, found = []] = await Promise.all([
    indexFinder(pair[other]),
    numbersOf(pair[side]),
    pair[other].context.page.frames[frameIndex]?.call('numbersMatching', queries),
  ]);
  const counterparts = counterpartsOf(pair, other);
  return found.map((own) =>
    own.flatMap((number) => numbers[counterparts[indexAt(frameIndex, number) ?? -1] ?? -1] ?? []),
  );
}

/**
 * The frames of a side that have concerns, each with the other side's edited rules under this side's names. `restOther`
 * takes the other side out of the state that it has followed into.
 */
export function framesToExplore(
  { pair, concerns, markup }: { pair: PagePair; concerns: SideConcerns; markup: MarkupDifference },
  [side, other]: [Side, Side],
  oldNames: Map<string, string>,
  restOther: () => Promise<void>,
): ExploredFrame[] {
  const [toOwn, toOther] = [namesFrom(other, oldNames), namesFrom(side, oldNames)];
  const [inOwnNames, asksForOther] = [renamer(toOwn), markupTest(markup.names[side])];
  const meetsOtherMarkup = ({ because, subject }: SideConcern): boolean =>
    because === 'markup' || asksForOther(subject);
  const inOtherNames = (query: Query): Query =>
    toOther.size > 0 ? { ...query, selector: withOldNames(query.selector, toOther), subjectClass: undefined } : query;
  return pair[side].context.page.frames.flatMap((frame, index) => {
    const [own = [], others = []] = [side, other].map((each) => pair[each].declarations[index]);
    const [ownConcerns = [], otherConcerns = []] = [side, other].map((each) => concerns[each][index]);
    if (ownConcerns.length === 0) return [];
    const editedKeys = new Set(otherConcerns.flatMap(({ because, subject }) => (because ? [] : subject.key)));
    const otherMarkup = (): OtherMarkup => {
      const ownKeys = new Set(own.map(({ subject }) => subject.key));
      return {
        names: namesInFrame(pair[other], index, toOwn),
        concerns: ownConcerns.filter(meetsOtherMarkup),
        ownRules: otherConcerns.filter(
          ({ because, subject }) => !because && !ownKeys.has(withOldNames(subject.key, toOwn)),
        ),
        async numbersMatching(queries) {
          await restOther();
          return pairedMatches(pair, [side, other], index, queries.map(inOtherNames));
        },
      };
    };
    return {
      frame,
      declarations: own.concat(inOwnNames(others.filter(({ subject }) => editedKeys.has(subject.key)))),
      concerns: ownConcerns,
      versions: {
        sides: () => [own, inOwnNames(others)],
        concerns: ownConcerns.filter((concern) => !concern.because && !meetsOtherMarkup(concern)),
        otherMarkup: markup.names[side].size > 0 || markup.isReshaped ? otherMarkup() : undefined,
      },
    };
  });
}
