// A side is explored on its own page, and a difference may need a rule that only the other side has.
import { memoized } from '../../../collections/maps.ts';
import { type Declaration, plainSubject, type Subject } from '../../../css/edits/declarations.ts';
import { withOldNames } from '../../../css/edits/rehashed-names.ts';
import { selectorText } from '../../../css/query.ts';
import type { ExploredFrame } from '../../../page/states/explore.ts';
import type { Side } from '../sides/side-visits.ts';
import type { PagePair } from './findings.ts';
import { type MarkupDifference, markupTest } from './markup-difference.ts';
import { namesFrom } from './paired-states.ts';
import type { SideConcerns } from './side-concerns.ts';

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

/** The frames of a side that have concerns, each with the other side's edited rules under this side's names. */
export function framesToExplore(
  { pair, concerns, markup }: { pair: PagePair; concerns: SideConcerns; markup: MarkupDifference },
  [side, other]: [Side, Side],
  oldNames: Map<string, string>,
): ExploredFrame[] {
  const [inOwnNames, meetsOtherMarkup] = [renamer(namesFrom(other, oldNames)), markupTest(markup.names[side])];
  return pair[side].context.page.frames.flatMap((frame, index) => {
    const [own = [], others = []] = [side, other].map((each) => pair[each].declarations[index]);
    const [ownConcerns = [], otherConcerns = []] = [side, other].map((each) => concerns[each][index]);
    if (ownConcerns.length === 0) return [];
    const editedKeys = new Set(otherConcerns.flatMap(({ because, subject }) => (because ? [] : subject.key)));
    return {
      frame,
      declarations: own.concat(inOwnNames(others.filter(({ subject }) => editedKeys.has(subject.key)))),
      concerns: ownConcerns,
      versions: {
        sides: () => [own, inOwnNames(others)],
        concerns: ownConcerns.filter(({ because, subject }) => !because && !meetsOtherMarkup(subject)),
      },
    };
  });
}
