import { CheckCssError } from '../contracts/errors.ts';
import { safelistMatcher } from '../contracts/request/safelist.ts';
import type { Resolved, Unresolved } from './resolve.ts';
import { partsOf } from './selector.ts';
import { withinTime } from './time-limit.ts';

const TIME_LIMIT_MS = 10_000;

/** The names that some pattern matches. */
export function safelistedNames(patterns: string[], names: string[]): Set<string> {
  if (patterns.length === 0 || names.length === 0) return new Set();
  const matchers = patterns.map(safelistMatcher);
  const matched = withinTime(TIME_LIMIT_MS, () => names.filter((name) => matchers.some((matches) => matches(name))));
  if (matched) return new Set(matched);
  const message = `The safelist took over ${TIME_LIMIT_MS / 1000} s to match. Avoid nested repetition such as (a+)+.`;
  throw new CheckCssError('invalid-request', message);
}

/** Says of each selector whether it names a safelisted class or id, other than to exclude it. */
export function safelistedSelectors(patterns: string[], selectors: (Resolved | Unresolved)[]): boolean[] {
  if (patterns.length === 0) return [];
  const namesBySelector = selectors.map((each) =>
    [...partsOf(typeof each === 'string' ? [] : each.selector)].flatMap(([{ kind, name, argument = '' }, negated]) => {
      if (negated) return [];
      if (kind === 'class' || kind === 'id') return [name];
      return kind === 'attribute' && (name === 'class' || name === 'id') ? [argument.trim()] : [];
    }),
  );
  const safe = safelistedNames(patterns, [...new Set(namesBySelector.flat())]);
  return namesBySelector.map((names) => names.some((name) => safe.has(name)));
}
