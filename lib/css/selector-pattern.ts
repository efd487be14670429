// A pattern is a selector as a compiler would write it, with a hole for each interpolation: `.gap-#{$size}` stands
// for `.gap-1` and `.gap-2`. A pattern may match more than its rule emits, which only keeps the rule. It must not
// match less.
import { matchesWildcards } from '../text/wildcards.ts';
import { selectorIdentity } from './selector-identity.ts';

/** Stands for any text. It is a private-use character, which no selector has a reason to hold. */
export const HOLE = '\uE000';

const INTERPOLATION = /[#@]\{[^{}]*\}/g;
const NAME = String.raw`(?:[\w\u0080-\uFFFF-]|\\.)+`;
const CLASS_OR_ID = new RegExp(`[.#]${NAME}`, 'g');
const SIMPLE_SELECTOR = new RegExp(String.raw`\[[^\]]*\]|[.#%:]?${NAME}`, 'g');

/** A hole takes in the spaces around it, since it may hold a combinator. */
export function patternOf(selector: string): string {
  return selectorIdentity(withHoles(selector)).replace(/(?:(?<!\\) )?\uE000 ?/g, HOLE);
}

export function withHoles(text: string): string {
  const replaced = text.replace(INTERPOLATION, HOLE);
  return replaced === text ? text : withHoles(replaced);
}

/**
 * The patterns of a selector that is nested in a rule with these. Each comes with the parents that it was made from.
 * Inside `.a, .b`:
 *
 *   &--on    gives   .a--on   .b--on
 *   > p      gives   .a>p   .b>p
 *   & + &    gives   .a+.a   .a+.b   .b+.a   .b+.b
 */
export function* nestedPatterns<Parent extends { pattern: string }>(
  selector: string,
  parents: readonly Parent[],
  isAtRoot: boolean,
): Generator<{ pattern: string; parents: Parent[] }> {
  const own = withHoles(selector);
  // An interpolation at the start may hold an `&` of its own.
  const implied = own.startsWith(HOLE) ? `${HOLE}&${own}` : `& ${own}`;
  const full = own.includes('&') || isAtRoot || parents.length === 0 ? own : implied;
  const [first = '', ...rest] = parents.length === 0 ? [full.replaceAll('&', HOLE)] : full.split('&');
  function* fill(text: string, used: Parent[]): Generator<{ pattern: string; parents: Parent[] }> {
    const next = rest[used.length];
    if (next === undefined) yield { pattern: patternOf(text), parents: used };
    else for (const parent of parents) yield* fill(text + parent.pattern + next, [...used, parent]);
  }
  yield* fill(first, []);
}

export function matchesPattern(pattern: string, selector: string): boolean {
  return matchesWildcards(pattern.split(HOLE), selector);
}

/** The classes and ids that a pattern spells in full, with their `.` or `#`. */
export function namesIn(pattern: string): string[] {
  return (pattern.match(CLASS_OR_ID) ?? []).filter((name) => !name.includes(HOLE));
}

/** All that `@extend` can name in a selector: `a.btn:hover` has `a`, `.btn` and `:hover`. */
export function simpleSelectorsIn(pattern: string): string[] {
  return pattern.match(SIMPLE_SELECTOR) ?? [];
}
