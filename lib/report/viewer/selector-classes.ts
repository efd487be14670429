import { parseSelector, partsOf } from '../../css/selector.ts';

/** The classes that a selector names, also inside `:not()` and its like. */
export function classesIn(selector: string): string[] {
  const parts = [...partsOf(parseSelector(selector) ?? [])];
  return [...new Set(parts.flatMap(([{ kind, name }]) => (kind === 'class' ? [name] : [])))];
}

/** The class nearest to the elements that a selector matches: theirs if it names one, or else an ancestor's. */
export function nearestClassOf(selector: string): string | undefined {
  return parseSelector(selector)
    ?.flatMap(({ parts }) => parts)
    .findLast(({ kind }) => kind === 'class')?.name;
}
