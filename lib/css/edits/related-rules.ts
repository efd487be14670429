// Rules that were not edited, and whose states an edit needs in order to show.
import { canonicalSelector } from './canonical.ts';
import { familyOf, overlap } from './cascade.ts';
import type { Declaration, Subject } from './declarations.ts';
import { type Edit, groupBy } from './find-edits.ts';

/** The custom properties that the edits set or register. */
export function editedCustomProperties(edits: Edit[]): string[] {
  return edits.flatMap(({ subject, properties }) =>
    properties.includes('@property')
      ? subject.selector.split(' ').slice(1)
      : properties.filter((name) => name.startsWith('--')),
  );
}

/**
 * The rules that use these custom properties, directly or through others. An edit to `.btn { --hover-ink }` shows only
 * in the state of `.btn:hover { color: var(--hover-ink) }`.
 */
export function dependentRules(names: string[], declarations: Declaration[]): Omit<Edit, 'kind'>[] {
  const uses = declarations.flatMap((declaration) =>
    [...declaration.value.matchAll(/var\( (--\S+)/gi)].map(([, name = '']) => ({ name, declaration })),
  );
  const usesByName = groupBy(uses, ({ name }) => name);
  const reached = new Set(names);
  const dependents = new Set<Declaration>();
  for (const name of reached) {
    for (const { declaration } of usesByName.get(name) ?? []) {
      if (declaration.property.startsWith('--')) reached.add(declaration.property);
      if (declaration.subject.resolved) dependents.add(declaration);
    }
  }
  return [...groupBy(dependents, ({ subject }) => subject.key).values()].map((group) => ({
    subject: (group[0] as Declaration).subject,
    properties: [...new Set(group.map(({ property }) => property))],
  }));
}

/**
 * The rules that override an edit for some media only. An edit to `.nav { gap }` shows only below 768px if there is
 * also `@media (min-width: 768px) { .nav { gap } }`.
 */
export function overridingRules(edits: Edit[], declarations: Declaration[]): Subject[] {
  const selectorOf = ({ subject: { resolved } }: { subject: Subject }): string =>
    resolved ? canonicalSelector(resolved.selector) : '';
  const editsBySelector = groupBy(edits, selectorOf);
  const overrides = (declaration: Declaration): boolean =>
    declaration.subject.atRules.some((text) => text.startsWith('@media')) &&
    (editsBySelector.get(selectorOf(declaration)) ?? []).some(
      ({ subject, properties }) =>
        subject.key !== declaration.subject.key &&
        properties.some(
          (name) => familyOf(name) === familyOf(declaration.property) && overlap(name, declaration.property),
        ),
    );
  return [...new Map(declarations.filter(overrides).map(({ subject }) => [subject.key, subject])).values()];
}
