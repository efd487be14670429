// Answers `check-css report DIR --selector=--NAME` from a stored run.
import { append } from '../../collections/maps.ts';
import { CheckCssError } from '../../contracts/errors.ts';
import { quoted } from '../../contracts/input-problems.ts';
import { jobOfReport } from '../../contracts/job-name.ts';
import type { StoredRun } from '../../contracts/results/stored-run.ts';
import { nearestWord } from '../../text/nearest-word.ts';
import { type PropertyFacts, propertyFacts, propertyTotals, selectorsConcerned } from './property-facts.ts';
import { propertyIndexer } from './property-index.ts';

/** Throws if the run knows nothing of the property, since silence could be taken for "unused". */
export async function storedPropertyFacts(run: StoredRun, property: string): Promise<PropertyFacts> {
  const { report } = run;
  if (jobOfReport(report) !== 'judge') {
    const message = `Only a run of whole stylesheets knows what reads ${quoted(property)}. Audit again without -s, --swap and --compare.`;
    throw new CheckCssError('invalid-request', message);
  }
  const { index, addPage } = await propertyIndexer(run, [property]);
  const wanted = new Set(selectorsConcerned(property, index));
  const firstSelectors = new Map<string, number>();
  let selectorCount = 0;
  for (const { id, rules } of report.stylesheets) {
    firstSelectors.set(id, selectorCount);
    for (const { selectors } of rules) selectorCount += selectors.length;
  }
  const pageIndexes = new Map<number, number[]>();
  for (const [pageIndex, { url, status }] of report.pages.entries()) {
    const judgement = status === 'ok' ? (await run.pageResult(url))?.judgement : undefined;
    if (!judgement) continue;
    addPage(url, judgement);
    for (const { id, used } of judgement.stylesheets) {
      const first = firstSelectors.get(id) ?? NaN;
      for (const [at] of used) if (wanted.has(first + at)) append(pageIndexes, first + at, pageIndex);
    }
  }
  const facts = propertyFacts(property, index, report, (selector) => pageIndexes.get(selector) ?? []);
  if (facts.setBy.length + facts.readBy.length + facts.outside.length > 0) return facts;
  const names = propertyTotals(index).map(({ name }) => name);
  const nearest = names.find((name) => name.endsWith(property.slice(1))) ?? nearestWord(property, names);
  const cure = nearest ? `Did you mean ${quoted(nearest)}?` : 'Scripts were not searched for it.';
  throw new CheckCssError('not-found', `No audited stylesheet sets or reads ${quoted(property)}. ${cure}`);
}
