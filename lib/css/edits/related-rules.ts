// Rules that were not edited, and whose states an edit needs in order to show.
import { familyOf, isResetByAll, overlap } from './cascade.ts';
import { type Declaration, keyframesNameOf } from './declarations.ts';
import { type Edit, groupBy } from './find-edits.ts';

export type RelatedRule = Omit<Edit, 'kind'>;

function rulesOf(declarations: Iterable<Declaration>): RelatedRule[] {
  return [...groupBy(declarations, ({ subject }) => subject.key).values()].map((group) => ({
    subject: (group[0] as Declaration).subject,
    properties: [...new Set(group.map(({ property }) => property))],
  }));
}

/** The custom properties that a rule sets or registers, or the name of the `@keyframes` that it is. */
export function namesDefinedBy({ subject, properties }: RelatedRule): string[] {
  const keyframes = keyframesNameOf(subject);
  if (keyframes !== undefined) return [keyframes];
  if (properties.includes('@property')) return subject.selector.split(' ').slice(1);
  return properties.filter((name) => name.startsWith('--'));
}

/** A custom property may hold the name of an animation. */
function namesUsedBy({ property, value }: Declaration): string[] {
  if (/^--|animation/.test(property)) return value.replaceAll('"', '').split(' ');
  return [...value.matchAll(/var\( (--\S+)/gi)].map(([, name = '']) => name);
}

/**
 * The rules that use these custom properties and `@keyframes`, directly or through others, and all names on the way. An
 * edit to `.btn { --hover-ink }` shows only in the state of `.btn:hover { color: var(--hover-ink) }`.
 */
export function dependentsOf(
  names: string[],
  declarations: Declaration[],
): { rules: RelatedRule[]; names: Set<string> } {
  const reached = new Set(names);
  if (reached.size === 0) return { rules: [], names: reached };
  const uses = declarations.flatMap((declaration) => namesUsedBy(declaration).map((name) => ({ name, declaration })));
  const usesByName = groupBy(uses, ({ name }) => name);
  const dependents = new Set<Declaration>();
  for (const name of reached) {
    for (const { declaration } of usesByName.get(name) ?? []) {
      const { subject, property } = declaration;
      for (const defined of namesDefinedBy({ subject, properties: [property] })) reached.add(defined);
      if (subject.resolved) dependents.add(declaration);
    }
  }
  return { rules: rulesOf(dependents), names: reached };
}

export function compete(first: string[], second: string[]): boolean {
  if ((first.includes('all') && second.some(isResetByAll)) || (second.includes('all') && first.some(isResetByAll)))
    return true;
  return first.some((one) => second.some((other) => familyOf(one) === familyOf(other) && overlap(one, other)));
}

/**
 * The rules that could override these for some media only, if they share an element. An edit to `.nav { gap }` shows
 * only below 768px if there is also `@media (min-width: 768px) { .wide { gap } }`.
 */
export function mediaRivals(rules: RelatedRule[], declarations: Declaration[]): RelatedRule[] {
  const properties = [...new Set(rules.flatMap((rule) => rule.properties))];
  const conditional = declarations.filter(
    ({ subject }) => subject.resolved && subject.atRules.some((text) => text.startsWith('@media')),
  );
  const competing = new Set(
    [...new Set(conditional.map(({ property }) => property))].filter((name) => compete([name], properties)),
  );
  return rulesOf(conditional.filter(({ property }) => competing.has(property)));
}
