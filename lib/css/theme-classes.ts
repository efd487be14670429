// When a class counts as a theme: one that a script may recall from an earlier visit, and put on the root.
import type { Part, Selector } from './selector.ts';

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
