// What makes a selector the same one in two runs.
import { writeJson } from '../codecs/index.ts';
import type { Rule } from '../contracts/results/stylesheet.ts';
import { selectorIdentity, withoutSpacing } from './selector-identity.ts';

/** The enclosing at-rules, then the enclosing style rules. */
export function contextOf(rule: Rule, rules: Rule[]): string[] {
  const parents: string[] = [];
  for (let parent = rules[rule.parent ?? -1]; parent; parent = rules[parent.parent ?? -1]) {
    parents.unshift(parent.selectors.map(({ selector }) => selector).join(', '));
  }
  return [...rule.atRules, ...parents];
}

/** The key leaves out the file and the line, so that moving a rule or renaming its file changes nothing. */
export function selectorKey(context: string[], selector: string): string {
  const keyOf = (text: string): string => (text.startsWith('@') ? withoutSpacing(text) : selectorIdentity(text));
  return writeJson([...context, selector].map(keyOf));
}

/** What a SARIF fingerprint is made from. GitHub stores those, so this stays as it is however identities improve. */
export function fingerprintKey(context: string[], selector: string): string {
  return writeJson([...context, selector].map(withoutSpacing));
}
