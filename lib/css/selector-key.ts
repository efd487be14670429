// What makes a selector the same one in two runs.
import { writeJson } from '../codecs/index.ts';
import type { Rule } from '../contracts/results/stylesheet.ts';
import { selectorText } from '../report/model/places.ts';

const ESCAPE_OR_STRING = String.raw`\\.|"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'`;
const SPACING = new RegExp(String.raw`(${ESCAPE_OR_STRING})|\s*([>+~,=])\s*|([(:])\s+|\s+(\))|\s+`, 'gs');

/** Drops the spaces that a formatter or minifier would add or remove: `a > b` becomes `a>b`, and `a b` stays. */
export function withoutSpacing(text: string): string {
  const tight = text.replace(SPACING, (_, kept?: string, mark?: string, opening?: string, closing?: string) => {
    return kept ?? mark ?? opening ?? closing ?? ' ';
  });
  return tight.replace(/^(@[\w-]+) \(/, '$1(');
}

/** The enclosing at-rules, then the enclosing style rules. */
export function contextOf(rule: Rule, rules: Rule[]): string[] {
  const parents: string[] = [];
  for (let parent = rules[rule.parent ?? -1]; parent; parent = rules[parent.parent ?? -1]) {
    parents.unshift(selectorText(parent));
  }
  return [...rule.atRules, ...parents];
}

/** The key leaves out the file and the line, so that moving a rule or renaming its file changes nothing. */
export function selectorKey(context: string[], selector: string): string {
  return writeJson([...context, selector].map(withoutSpacing));
}
