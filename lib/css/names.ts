// Quick checks that need only a selector's names, and no query in the browser.
import type { Resolved, Unresolved } from './resolve.ts';
import { type Part, partsOf, type Selector } from './selector.ts';
import { isRootClass } from './theme-classes.ts';

/** Whether some element has this class or id, which is given in lower case. */
export type Presence = (kind: 'class' | 'id', name: string) => boolean;

/**
 * False only if the selector needs a class or id that no element has. With `anyOnRoot`, classes that are meant for the
 * root count as present.
 */
export function hasItsNames(selector: Selector, isPresent: Presence, anyOnRoot = false): boolean {
  return everyName(selector, (kind, part, within, index) => {
    if (kind !== 'class' && kind !== 'id') return true;
    return (anyOnRoot && isRootClass(part, within, index)) || isPresent(kind, part.name.toLowerCase());
  });
}

type PartKind = 'class' | 'id' | 'attribute' | 'tag';

/** Whether a name, which is given in lower case, is to be had. */
export type NameFinder = (kind: PartKind, name: string, part: Part) => boolean;

export const nameKey = (kind: PartKind | 'part', name: string): string => `${kind} ${name.toLowerCase()}`;

function namedKindOf({ kind, name }: Part): PartKind | undefined {
  const isNamed = kind === 'class' || kind === 'id' || kind === 'attribute' || (kind === 'tag' && name !== '*');
  return isNamed ? kind : undefined;
}

/** Tests each name that the selector needs: none under `:not()`, and in a list those of any one member. */
function everyName(
  selector: Selector,
  test: (kind: PartKind, part: Part, within: Selector, index: number) => boolean,
): boolean {
  return selector.every(({ parts }, index) =>
    parts.every((part) => {
      const kind = namedKindOf(part);
      if (kind) return test(kind, part, selector, index);
      return !part.selectors || part.name === 'not' || part.selectors.some((inner) => everyName(inner, test));
    }),
  );
}

/** Whether each class, id, tag and attribute that the selector needs is found, though not together or in its place. */
export function hasAllNames(selector: Selector, isFound: NameFinder): boolean {
  return everyName(selector, (kind, part) => isFound(kind, part.name.toLowerCase(), part));
}

/** The selectors' names, in lower case, by `nameKey`. */
export function namesIn(selectors: (Resolved | Unresolved)[]): Map<string, { kind: PartKind; name: string }> {
  const names = new Map<string, { kind: PartKind; name: string }>();
  for (const resolved of selectors) {
    for (const [part] of typeof resolved === 'string' ? [] : partsOf(resolved.written)) {
      const kind = namedKindOf(part);
      if (kind) names.set(nameKey(kind, part.name), { kind, name: part.name.toLowerCase() });
    }
  }
  return names;
}
