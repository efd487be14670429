import { CheckCssError } from '../contracts/errors.ts';
import { safelistMatcher } from '../contracts/request/safelist.ts';
import type { Resolved, Unresolved } from './resolve.ts';
import { parseSelector, type Part, partsOf } from './selector.ts';
import { withinTime } from './time-limit.ts';
import { writtenNamesOf } from './written-names.ts';
import type { Finding } from '../contracts/results/verdict.ts';

/** @limit css Matching the safelist against a stylesheet: {TIME_LIMIT_MS}. */
const TIME_LIMIT_MS = 10_000;

/** The names that some pattern matches, as they are or as they were written in a CSS module. */
export function safelistedNames(patterns: string[], names: string[]): Set<string> {
  if (patterns.length === 0 || names.length === 0) return new Set();
  const matchers = patterns.map(safelistMatcher);
  const isListed = (name: string): boolean => matchers.some((matches) => matches(name));
  const matched = withinTime(TIME_LIMIT_MS, () =>
    names.filter((name) => [name, ...writtenNamesOf(name)].some(isListed)),
  );
  if (matched) return new Set(matched);
  const message = `The safelist took over ${TIME_LIMIT_MS / 1000} s to match. Avoid nested repetition such as (a+)+.`;
  throw new CheckCssError('invalid-request', message);
}

/** `[data-state=open]` lists one value. `[data-state]` lists all, as does any pattern that fits the bare name. */
function attributeMatcher(patterns: string[], attributes: Part[]): (attribute: Part) => boolean {
  const bare = patterns.filter((pattern) => !/^[.#]/.test(pattern));
  const names = safelistedNames(bare, [...new Set(attributes.map(({ name }) => name))]);
  const listed = patterns
    .flatMap((pattern) => (pattern.startsWith('[') ? (parseSelector(pattern)?.[0]?.parts ?? []) : []))
    .filter(({ kind }) => kind === 'attribute');
  const isOtherValue = (a: Part, b: Part): boolean =>
    a.operator === '=' && b.operator === '=' && a.argument?.toLowerCase() !== b.argument?.toLowerCase();
  return (attribute) =>
    names.has(attribute.name) || listed.some((each) => each.name === attribute.name && !isOtherValue(each, attribute));
}

function classOrIdIn({ kind, name, argument = '' }: Part): string[] {
  if (kind === 'class' || kind === 'id') return [name];
  return kind === 'attribute' && (name === 'class' || name === 'id') ? [argument.trim()] : [];
}

/** Says of each selector whether it names a safelisted class, id or attribute, other than to exclude it. */
export function safelistedSelectors(patterns: string[], selectors: (Resolved | Unresolved)[]): boolean[] {
  if (patterns.length === 0) return [];
  const partsBySelector = selectors.map((each) =>
    [...partsOf(typeof each === 'string' ? [] : each.selector)].flatMap(([part, negated]) => (negated ? [] : [part])),
  );
  const all = partsBySelector.flat();
  const safe = safelistedNames(patterns, [...new Set(all.flatMap(classOrIdIn))]);
  const isAttribute = ({ kind }: Part): boolean => kind === 'attribute';
  const isSafeAttribute = attributeMatcher(patterns, all.filter(isAttribute));
  const isSafe = (part: Part): boolean =>
    classOrIdIn(part).some((name) => safe.has(name)) || (isAttribute(part) && isSafeAttribute(part));
  return partsBySelector.map((parts) => parts.some(isSafe));
}

/** Whether `prune` could delete it, at least with `--drop guesses`. What the user keeps must not be left at that. */
export const needsKeeping = ({ status, evidence }: Pick<Finding, 'status' | 'evidence'>): boolean =>
  status === 'unused' || (status === 'possible' && evidence?.strength === 'guess');
