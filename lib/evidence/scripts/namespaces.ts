// A library starts all its classes alike. `'uk-' + name` then fits every one of them, and says nothing of any.
import type { Fact, NameFact } from '../../contracts/results/fact.ts';
import { append } from '../../collections/maps.ts';
import { ANY } from '../pattern.ts';

/** A namespace holds many components. Unlike icons or colours, several are also searched for by the script. */
const MIN_COMPONENTS = 20;
const MIN_SEARCHED_COMPONENTS = 5;
/** These start attributes and states, whichever library has them. */
const COMMON_PREFIX = /^(data|aria|is|has)-$/;
/** In `uk-modal-page`, the namespace `uk-` and the component `modal`. */
const NAMESPACED = /^([a-z]+-)([a-z]+)/;

function componentsByPrefix(facts: NameFact[]): (prefix: string) => number {
  const components = new Map<string, string[]>();
  for (const { pattern } of facts) {
    const [, prefix, component] = (typeof pattern[0] === 'string' && NAMESPACED.exec(pattern[0])) || [];
    if (prefix && component) append(components, prefix, component);
  }
  return (prefix) => new Set(components.get(prefix)).size;
}

/** Makes a guess of each pattern that is only the namespace of the script that has these facts. */
export function withNamespacesGuessed(facts: Fact[]): Fact[] {
  const names = facts.filter((fact) => fact.kind !== 'change');
  const named = componentsByPrefix(names.filter(({ kind }) => kind !== 'styled' && kind !== 'text' && kind !== 'hook'));
  const searched = componentsByPrefix(names.filter(({ kind }) => kind === 'lookup'));
  const isNamespace = ([prefix, hole, ...rest]: NameFact['pattern']): boolean =>
    typeof prefix === 'string' &&
    hole === ANY &&
    rest.length === 0 &&
    !COMMON_PREFIX.test(prefix) &&
    searched(prefix) >= MIN_SEARCHED_COMPONENTS &&
    named(prefix) >= MIN_COMPONENTS;
  return facts.map((fact) =>
    (fact.kind === 'class' || fact.kind === 'any' || fact.kind === 'hook') && isNamespace(fact.pattern)
      ? { ...fact, strength: 'guess' }
      : fact,
  );
}
