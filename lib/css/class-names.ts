// Which classes a stylesheet styles.
import type { Rule } from '../contracts/results/stylesheet.ts';
import { scopeLists } from './resolve.ts';
import { splitSelectorList } from './selector-list.ts';
import { parseSelector, type Part, partsOf } from './selector.ts';

/** Without escapes, brackets and comments, every dot starts a class. */
const PLAIN = /^[\w\s.#:>+~*-]*$/;

/** The class and attribute parts of a selector. For a malformed selector, everything that looks like a class. */
export function writtenParts(selector: string): Part[] {
  const parsed = PLAIN.test(selector) ? undefined : parseSelector(selector);
  if (parsed)
    return [...partsOf(parsed)].flatMap(([part]) => (part.kind === 'class' || part.kind === 'attribute' ? [part] : []));
  return [...selector.matchAll(/\.((?:-?[a-z_]|--)[\w-]*)/gi)].map(([text, name = '']) => ({
    kind: 'class',
    name,
    text,
  }));
}

export function writtenClasses(selector: string): string[] {
  return writtenParts(selector).flatMap(({ kind, name }) => (kind === 'class' ? [name] : []));
}

/** The selectors in the `@scope` preludes around a rule. */
export function scopeSelectors({ atRules }: Pick<Rule, 'atRules'>): string[] {
  return atRules
    .filter((atRule) => atRule.startsWith('@scope'))
    .flatMap((atRule) => Object.values(scopeLists(atRule.slice('@scope'.length))))
    .flatMap((list) => splitSelectorList(list).map(({ selector }) => selector));
}

/** Whether an attribute selector such as `[class^="icon-"]` is meant to match this class, such as `icon-home`. */
export function targetsClass({ operator, argument = '' }: Part, className: string): boolean {
  const value = argument.trim();
  if (value === '') return false;
  if (operator === '^=' || (operator === '*=' && argument.startsWith(' '))) return className.startsWith(value);
  if (operator === '$=') return className.endsWith(value);
  if (operator === '*=') return className.includes(value);
  return value.split(/\s+/).includes(className) || (operator === '|=' && className.startsWith(`${value}-`));
}
