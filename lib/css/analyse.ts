// All that can be known of a stylesheet from its text alone. It is worked out once and used for every page.
import type { Rule } from '../contracts/stylesheet.ts';
import { scopeSelectors, writtenParts } from './class-names.ts';
import { type Resolved, resolveSelectors, type Unresolved } from './resolve.ts';
import { addressIn, scanStylesheet } from './scan.ts';
import { partsOf } from './selector.ts';

export interface Analysis {
  rules: Rule[];
  /** Rule by rule. */
  selectors: (Resolved | Unresolved)[];
  /** `isLate` if a rule comes first, so that a browser most likely ignores it. */
  imports: { address: string; isLate: boolean }[];
  classNames: Set<string>;
}

/** Throws a `StylesheetLimitError` past a limit. */
export function analyseStylesheet(text: string): Analysis {
  const scan = scanStylesheet(text);
  const selectors = resolveSelectors(scan);
  const firstRuleStart = scan.rules[0]?.start ?? text.length;
  const imports = scan.atRules.flatMap(({ name, prelude, container, start }) => {
    const address = name === 'import' && !container ? addressIn(prelude)?.address : undefined;
    return address ? [{ address, isLate: start > firstRuleStart }] : [];
  });
  const parts = [
    ...selectors.flatMap((each) => (typeof each === 'string' ? [] : [...partsOf(each.written)].map(([part]) => part))),
    ...[...new Set(scan.rules.flatMap(scopeSelectors))].flatMap(writtenParts),
  ];
  return {
    rules: scan.rules.map(({ container: _container, blockStart: _blockStart, ...rule }) => rule),
    selectors,
    imports,
    classNames: new Set(parts.filter(({ kind }) => kind === 'class').map(({ name }) => name)),
  };
}
