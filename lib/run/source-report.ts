// What a run's sources add to its report.
import type { Report } from '../contracts/results/report.ts';
import type { SourceFacts } from '../contracts/results/source-facts.ts';
import { writtenParts } from '../css/class-names.ts';
import { classPlaceFinder } from '../evidence/sources/mentions.ts';

/** The class of a selector such as `.card` or `a.card:hover`, if it has just one. */
function soleClassOf(selector: string): string | undefined {
  const names = new Set(writtenParts(selector).flatMap(({ kind, name }) => (kind === 'class' ? [name] : [])));
  return names.size === 1 ? [...names][0] : undefined;
}

export function withSources(report: Report, facts: SourceFacts): Report {
  const writtenIn = classPlaceFinder(facts);
  return {
    ...report,
    complete: report.complete && facts.gaps.length === 0,
    gaps: [...report.gaps, ...facts.gaps],
    warnings: [...report.warnings, ...facts.warnings],
    sourceFileCount: facts.files.length,
    selectors: report.selectors.map((verdict) => {
      const name = soleClassOf(verdict.selector);
      return name === undefined ? verdict : { ...verdict, ...writtenIn(name) };
    }),
    classes: report.classes.map((judged) => ({ ...judged, ...writtenIn(judged.name) })),
  };
}
