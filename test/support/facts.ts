// Asks the evidence engine about scripts, without a browser.
import { analyzeScript } from '../../lib/evidence/analyze.ts';
import { indexFacts } from '../../lib/evidence/fact-index.ts';

export const indexOfFacts = (...lists) =>
  indexFacts(lists.map((facts) => ({ file: 'a.js', firstLine: 1, role: 'code', facts })));

export const evidenceOf = (...scripts: string[]) => indexOfFacts(...scripts.map((code) => analyzeScript(code).facts));

/** The evidence for a name that is written as in a selector. */
export function evidenceFor({ adds }, name: string) {
  const kinds = { '.': 'class', '#': 'id', '[': 'attribute' };
  return adds(kinds[name[0]] ?? 'tag', name.replace(/^[.#]|^\[(.*)\]$/, '$1'));
}
