// Quick checks that need only a selector's classes and ids, and no query in the browser.
import type { Part, Selector } from './selector.ts';

/** Whether some element has this class or id, which is given in lower case. */
export type Presence = (kind: 'class' | 'id', name: string) => boolean;

const PREFERENCE = /dark|light|night|theme|skin|mode\b|contrast|rtl|ltr|font|palette|scheme|compact|dense|a11y/i;

const isRoot = ({ kind, name }: Part): boolean =>
  kind === 'tag' ? name === 'html' || name === 'body' : kind === 'pseudo-class' && name === 'root';

/**
 * Whether a class in the compound at `index` is meant for `<html>` or `<body>`. That is true of `wide` in `body.wide`,
 * and of a leading class that sounds like a user preference, such as `dark` in `.dark p`.
 */
export function isRootClass({ kind, name }: Part, selector: Selector, index: number): boolean {
  if (kind !== 'class') return false;
  return selector[index]?.parts.some(isRoot) === true || (index === 0 && selector.length > 1 && PREFERENCE.test(name));
}

/**
 * False only if the selector needs a class or id that no element has. With `anyOnRoot`, classes that are meant for the
 * root count as present.
 */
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
