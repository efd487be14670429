// Analyses a stylesheet's text: its rules, selectors, imports, class names and definitions. One serves every page.
import type { Reference } from '../contracts/results/definition.ts';
import type { Definition, Rule } from '../contracts/results/stylesheet.ts';
import { scopeSelectors, writtenParts } from './class-names.ts';
import { findDefinitions } from './definitions.ts';
import { type Resolved, resolveSelectors, type Unresolved } from './resolve.ts';
import { addressIn, scanStylesheet } from './scan.ts';
import { partsOf } from './selector.ts';

export interface Analysis {
  rules: Rule[];
  /** The selectors of all rules in one list, in the order of the text. */
  selectors: (Resolved | Unresolved)[];
  /** `isLate` marks an `@import` that follows a style rule, which a browser most likely ignores. */
  imports: { address: string; isLate: boolean }[];
  classNames: Set<string>;
  definitions: Definition[];
  references: Reference[];
}

/** Throws a `StylesheetLimitError` if the stylesheet is too deep or too complex. */
export function analyseStylesheet(text: string): Analysis {
  const scan = scanStylesheet(text);
  const selectors = resolveSelectors(scan);
  const firstRuleStart = scan.rules[0]?.start ?? text.length;
  const imports = scan.atRules.flatMap(({ name, prelude, container, start }) => {
    const address = name === 'import' && !container ? addressIn(prelude) : undefined;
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
    ...findDefinitions(text, scan),
  };
}
