// What a run's sources add to its report.
import type { Notice } from '../contracts/results/notice.ts';
import type { Report } from '../contracts/results/report.ts';
import type { SourceFacts, WrittenIn } from '../contracts/results/source-facts.ts';
import { writtenClasses } from '../css/class-names.ts';
import { writtenNamesOf } from '../css/written-names.ts';
import { classPlaceFinder } from '../evidence/sources/mentions.ts';
import { indexSources } from '../evidence/sources/source-index.ts';
import type { Writes } from '../verdicts/pass.ts';
import { isKeptAsKin, isUnexplained } from '../verdicts/unexplained-classes.ts';
import { firstOf } from '../text/first-of.ts';

const MAX_NAMED_CLASSES = 10;

/** The class of a selector such as `.card` or `a.card:hover`, if it has just one. */
function soleClassOf(selector: string): string | undefined {
  const names = new Set(writtenClasses(selector));
  return names.size === 1 ? [...names][0] : undefined;
}

function unexplainedWarnings({ classes }: Report, writes: Writes): Notice[] {
  const names = classes
    .filter((each) => each.styled && isUnexplained(each.name, each, writes))
    .map(({ name }) => `.${name}`);
  if (names.length === 0) return [];
  const message =
    `The pages have styled classes that no source writes: ${firstOf(names, MAX_NAMED_CLASSES)}. ` +
    'Something else makes markup, so rules akin to theirs are kept. Name its folder with --source.';
  return [{ code: 'source-unexplained', message }];
}

function classesOfKin({ stylesheets }: Report): Set<string> {
  const kin = stylesheets.flatMap(({ rules }) => rules.flatMap(({ selectors }) => selectors.filter(isKeptAsKin)));
  return new Set(kin.flatMap(({ selector }) => writtenClasses(selector)));
}

function withSources(report: Report, facts: SourceFacts, writes: Writes): Report {
  const kin = classesOfKin(report);
  const placesOf = classPlaceFinder(facts);
  // Code reads a module's class as `styles.card`, which is no string. So finding none says nothing.
  const writtenIn = (name: string, isOfModule: boolean): WrittenIn => {
    const found = placesOf(name);
    return isOfModule && found.sources?.length === 0 ? {} : found;
  };
  return {
    ...report,
    complete: report.complete && facts.gaps.length === 0,
    gaps: [...report.gaps, ...facts.gaps],
    warnings: [...report.warnings, ...facts.warnings, ...unexplainedWarnings(report, writes)],
    sourceFileCount: facts.files.length,
    selectors: report.selectors.map((verdict) => {
      const name = soleClassOf(verdict.selector);
      return name === undefined ? verdict : { ...verdict, ...writtenIn(name, verdict.builtNames !== undefined) };
    }),
    classes: report.classes.map((judged) => ({
      ...judged,
      ...(judged.status === 'unused' &&
        kin.has(judged.name) &&
        ({ status: 'possible', probablyUnused: true } as const)),
      ...writtenIn(judged.name, writtenNamesOf(judged.name).length > 0),
    })),
  };
}

/** The passes ask `writes`, and the finished report goes through `addTo`. */
export function reportedSources(facts: SourceFacts): { writes: Writes; addTo(report: Report): Report } {
  const { adds } = indexSources(facts);
  const writes: Writes = (kind, name) => adds(kind, name) !== undefined;
  return { writes, addTo: (report) => withSources(report, facts, writes) };
}
