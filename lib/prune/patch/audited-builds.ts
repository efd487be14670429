// Ties what an entry compiles to with the audited stylesheets, without a source map and whatever a minifier did.
import { splitSelectorList } from '../../css/selector-list.ts';
import { selectorIdentity } from '../../css/selector-identity.ts';
import { namesIn } from '../../css/selector-pattern.ts';
import type { JudgedStylesheet } from '../../contracts/results/report.ts';
import { parseCss } from './parse-css.ts';

/** The identities of the selectors whose rules a minifier keeps. */
export function selectorsIn(css: string): string[] {
  const selectors: string[] = [];
  parseCss(css).walkRules(({ selector, nodes, parent }) => {
    const isKeyframe = parent !== undefined && 'name' in parent && /keyframes$/i.test(String(parent.name));
    if (!isKeyframe && nodes.some(({ type }) => type === 'decl'))
      selectors.push(...splitSelectorList(selector).map((member) => selectorIdentity(member.selector)));
  });
  return selectors;
}

const namesOf = (selectors: string[]): Set<string> => new Set(selectors.flatMap(namesIn));
const isSubset = (some: Set<string>, all: Set<string>): boolean => [...some].every((name) => all.has(name));

/**
 * The entries that are surely built into an audited stylesheet: it has all their classes and ids, and no other entry
 * accounts for those. So an `email.scss` that imports a few of the parts of `main.scss` is not taken for audited.
 */
export function auditedEntries<Entry>(builds: Map<Entry, string>, sheets: JudgedStylesheet[]): Set<Entry> {
  const entries = [...builds].map(([entry, css]) => ({ entry, names: namesOf(selectorsIn(css)) }));
  return new Set(
    sheets.flatMap(({ rules }) => {
      const held = namesOf(
        rules.flatMap(({ selectors }) => selectors.map(({ selector }) => selectorIdentity(selector))),
      );
      const fitting = entries.filter(({ names }) => names.size > 0 && isSubset(names, held));
      return fitting
        .filter((each) => fitting.every((other) => other === each || !isSubset(each.names, other.names)))
        .map(({ entry }) => entry);
    }),
  );
}
