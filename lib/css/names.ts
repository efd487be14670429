// What can be told from the classes and ids of a selector alone.
import type { Part, Selector } from './selector.ts';

/** Whether some element has this class or id, which is given in lower case. */
export type Presence = (kind: 'class' | 'id', name: string) => boolean;

const PREFERENCE = /dark|light|night|theme|skin|mode\b|contrast|rtl|ltr|font|palette|scheme|compact|dense|a11y/i;

const isRoot = ({ kind, name }: Part): boolean =>
  kind === 'tag' ? name === 'html' || name === 'body' : kind === 'pseudo-class' && name === 'root';

/** Whether a class of one compound is meant for the root or the body: any in `body.wide`, a preference in `.dark p`. */
export function isRootClass({ kind, name }: Part, selector: Selector, index: number): boolean {
  if (kind !== 'class') return false;
  return selector[index]?.parts.some(isRoot) === true || (index === 0 && selector.length > 1 && PREFERENCE.test(name));
}

/** False only if the selector needs a class or id that no element has. With `anyOnRoot`, the root has every class. */
export function hasItsNames(selector: Selector, isPresent: Presence, anyOnRoot = false): boolean {
  return selector.every(({ parts }, index) =>
    parts.every((part) => {
      const { kind, name, selectors } = part;
      if (anyOnRoot && isRootClass(part, selector, index)) return true;
      if (kind === 'class' || kind === 'id') return isPresent(kind, name.toLowerCase());
      return !selectors || name === 'not' || selectors.some((inner) => hasItsNames(inner, isPresent, anyOnRoot));
    }),
  );
}
