// The declarations that a changed value can go back to: the edited ones, and those that pass an edited variable on.
//
//     :root   { --brand: teal }             edited, and so the cause of the button's new colour
//     .accent { --fill: var(--brand) }      passes it on
//     .btn    { background: var(--fill) }   passes it on
//
// The browser has said what changed. Their order only decides which of several is named.
import type { Cause } from '../../../contracts/results/change.ts';
import { compareRanks, type Ranked, ranked } from '../../../css/edits/cascade-order.ts';
import { slotsOf } from '../../../css/edits/cascade.ts';
import type { Declaration } from '../../../css/edits/declarations.ts';
import type { Edit } from '../../../css/edits/find-edits.ts';
import { namesDefinedBy, RuleIndex } from '../../../css/states/rule-index.ts';
import { pseudoElementIn, subjectQuery } from '../../../css/states/selector-ways.ts';
import type { CauseRule, CauseSetting } from '../in-page/causes.ts';

const keyOf = ({ subject, property }: Pick<Declaration, 'subject' | 'property'>): string =>
  `${subject.key}\0${property}`;

const nameSetBy = ({ subject, property }: Declaration): string =>
  namesDefinedBy({ subject, properties: [property] })[0] ?? property;

/**
 * `sides` has the declarations of the old side and the new, or of the one side that the page has. Each rule comes once,
 * and the settings come with the strongest first.
 */
export function causeRulesOf(edits: Edit[], sides: Declaration[][]): { rules: CauseRule[]; settings: CauseSetting[] } {
  const editOf = new Map(
    edits.flatMap((edit) => edit.properties.map((property) => [keyOf({ ...edit, property }), edit])),
  );
  const editedKeys = new Set(edits.map(({ subject }) => subject.key));
  const ruleIndex = new RuleIndex(sides.flat());
  const readers = new Set(ruleIndex.dependentsOf(edits.flatMap(namesDefinedBy)));
  const isConcerned = (each: Declaration): boolean =>
    readers.has(each) || (editedKeys.has(each.subject.key) && editOf.has(keyOf(each)));
  const latest = new Map<string, Ranked & { isOld: boolean }>();
  for (const [sideIndex, side] of sides.entries()) {
    for (const each of ranked(side).filter(({ declaration }) => isConcerned(declaration))) {
      const { declaration } = each;
      latest.set(`${keyOf(declaration)} ${declaration.isImportant}`, { ...each, isOld: sideIndex < sides.length - 1 });
    }
  }
  const strongestFirst = [...latest.values()].sort((a, b) => compareRanks(b, a));

  const [rules, ruleIndexes] = [[] as CauseRule[], new Map<string, number>()];
  const settings = strongestFirst.flatMap(({ declaration, isOld }): CauseSetting[] => {
    const { key, selector, atRules, resolved } = declaration.subject;
    const query = resolved && subjectQuery(resolved);
    if (!query && !selector.startsWith('@')) return [];
    if (!ruleIndexes.has(key))
      ruleIndexes.set(
        key,
        rules.push({
          selector,
          atRules,
          query,
          pseudoElement: pseudoElementIn(declaration.subject),
        }) - 1,
      );
    const edit = editOf.get(keyOf(declaration));
    // A rule that has only lost this declaration is still there, in the new stylesheet.
    const { stylesheet, line, column } = isOld && edit ? edit.subject : declaration.subject;
    const cause: Cause | undefined = edit && { edit: edit.kind, stylesheet, line, column };
    const name = nameSetBy(declaration);
    const names = name.startsWith('@') ? [name] : [...new Set([name, ...slotsOf(name)])];
    return [
      {
        rule: ruleIndexes.get(key) ?? 0,
        names,
        reads: readers.has(declaration) ? ruleIndex.inputsOf(declaration).names : [],
        cause,
      },
    ];
  });
  return { rules, settings };
}
