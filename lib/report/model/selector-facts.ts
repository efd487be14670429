// All that a stored run knows of one class or selector.
import { CheckCssError } from '../../contracts/errors.ts';
import { quoted } from '../../contracts/input-problems.ts';
import { type JobName, jobOfReport } from '../../contracts/job-name.ts';
import type { Judgement } from '../../contracts/results/judgement.ts';
import type { AskedVerdict, JudgedClass, Report } from '../../contracts/results/report.ts';
import type { StoredRun } from '../../contracts/results/stored-run.ts';
import type { Verdict } from '../../contracts/results/verdict.ts';
import { writtenClasses } from '../../css/class-names.ts';
import { parseSelector } from '../../css/selector.ts';
import { asWrittenWith, builtNamesFor } from '../../css/written-names.ts';
import { nearestWord } from '../../text/nearest-word.ts';
import { type Advice, adviceFor } from '../../verdicts/advice.ts';
import { STATUSES } from '../../verdicts/shares.ts';
import { countOn } from './counts.ts';
import { type Place, placeOf } from './places.ts';
import { selectorIdentity } from '../../css/selector-identity.ts';
import { contextOf } from '../../css/selector-key.ts';
import { dependencyOf } from './source-totals.ts';

/** A selector of a stylesheet. `index` counts the selectors of that stylesheet, as a page's findings do. */
interface StylingSelector extends Verdict {
  selector: string;
  /** The enclosing at-rules, then the enclosing style rules. */
  context: string[];
  place: Place;
  isDependency: boolean;
  stylesheet: string;
  index: number;
}

export interface SelectorFacts {
  selector: string;
  /** The classes of CSS modules that its classes stand for. */
  builtNames?: string[];
  /** Present if the selector is one class. If that stands for several, it is the one that calls for most care. */
  class?: JudgedClass & { advice: Advice };
  /** Present if the run counted it with `-s`. */
  asked?: AskedVerdict;
  /** The pages that it is on, those with the most elements first. */
  pages: { url: string; count: number }[];
  /** The stylesheets' selectors that name the class, or that are this selector. The project's own come first. */
  rules: StylingSelector[];
}

function selectorsWhere({ stylesheets }: Report, isWanted: (selector: string) => boolean): StylingSelector[] {
  return stylesheets.flatMap((sheet) =>
    sheet.rules
      .flatMap((rule) => rule.selectors.map((verdict) => ({ rule, verdict })))
      .flatMap(({ rule, verdict }, index) =>
        isWanted(verdict.selector)
          ? {
              ...verdict,
              context: contextOf(rule, sheet.rules),
              place: placeOf(rule, sheet),
              isDependency: dependencyOf(rule, sheet) !== undefined,
              stylesheet: sheet.id,
              index,
            }
          : [],
      ),
  );
}

const ADVICES_BY_CARE: Advice[] = ['do-not-touch', 'take-care', 'change-freely'];

/** Those that call for most care come first. A class may be written with its escapes or without: `.md\:flex` or `.md:flex`. */
function classesNamed(
  { classes, auditedPageCount }: Report,
  selector: string,
  builtNames: string[],
): NonNullable<SelectorFacts['class']>[] {
  const parts = parseSelector(selector)?.flatMap((compound) => compound.parts) ?? [];
  const [only] = parts.length === 1 && parts[0]?.kind === 'class' ? parts : [];
  return classes
    .filter(({ name }) => name === only?.name || `.${name}` === selector || (only && builtNames.includes(name)))
    .map((judged) => ({ ...judged, advice: adviceFor(judged, auditedPageCount) }))
    .sort(
      (a, b) =>
        STATUSES.indexOf(a.status) - STATUSES.indexOf(b.status) ||
        ADVICES_BY_CARE.indexOf(a.advice) - ADVICES_BY_CARE.indexOf(b.advice) ||
        b.pageCount - a.pageCount,
    );
}

async function pagesWhere(run: StoredRun, countIn: (judgement: Judgement) => number): Promise<SelectorFacts['pages']> {
  const pages: SelectorFacts['pages'] = [];
  for (const { url } of run.report.pages.filter(({ status }) => status === 'ok')) {
    const judgement = (await run.pageResult(url))?.judgement;
    pages.push({ url, count: judgement ? countIn(judgement) : 0 });
  }
  return pages;
}

function countOfSelectors({ stylesheets }: Judgement, rules: StylingSelector[]): number {
  const countOf = ({ stylesheet, index }: StylingSelector): number =>
    stylesheets.find(({ id }) => id === stylesheet)?.used.find(([at]) => at === index)?.[1] ?? 0;
  return rules.reduce((max, rule) => Math.max(max, countOf(rule)), 0);
}

const askedIn = ({ selectors }: Report): string[] => selectors.map(({ selector }) => selector);

/** What can be asked of each job's run, and why something else cannot. */
const KNOWN: Record<JobName, { namesIn(report: Report): string[]; why: string }> = {
  count: { namesIn: askedIn, why: 'The run did not count' },
  explain: { namesIn: askedIn, why: 'The run did not explain' },
  judge: {
    namesIn: ({ classes }) => classes.map(({ name }) => `.${name}`),
    why: 'No audited page or stylesheet has the class or selector',
  },
  change: { namesIn: () => [], why: 'The run tried a swap, and did not count' },
};

function unknownSelector(report: Report, selector: string): CheckCssError {
  const { namesIn, why } = KNOWN[jobOfReport(report)];
  const nearest = nearestWord(selector, namesIn(report));
  const cure = nearest ? `Did you mean ${quoted(nearest)}?` : 'To count any selector, audit again with -s.';
  return new CheckCssError('not-found', `${why} ${quoted(selector)}. ${cure}`);
}

async function unsortedFacts(run: StoredRun, selector: string): Promise<SelectorFacts> {
  const { report } = run;
  const isSame = (other: string): boolean => selectorIdentity(other) === selectorIdentity(selector);
  const asked = report.selectors.find((verdict) => isSame(verdict.selector));
  if (asked) {
    const pages = report.pages.map((page) => ({ url: page.url, count: countOn(page, asked.selector) }));
    return { selector, ...(asked.builtNames && { builtNames: asked.builtNames }), asked, pages, rules: [] };
  }
  const built = builtNamesFor(
    selector,
    report.classes.map(({ name }) => name),
  );
  const standsFor = built.length > 0 && { builtNames: built };
  const classes = classesNamed(report, selector, built);
  const [judged] = classes;
  if (judged) {
    const names = new Set(classes.map(({ name }) => name));
    const namesClass = (other: string): boolean => writtenClasses(other).some((name) => names.has(name));
    const countIn = (judgement: Judgement): number =>
      judgement.classes.reduce((sum, [name, count]) => sum + (names.has(name) ? count : 0), 0);
    return {
      selector,
      ...standsFor,
      class: judged,
      pages: classes.some(({ pageCount }) => pageCount > 0) ? await pagesWhere(run, countIn) : [],
      rules: selectorsWhere(report, namesClass),
    };
  }
  const rules = selectorsWhere(report, (other) => isSame(other) || isSame(asWrittenWith(other, selector, built)));
  if (rules.length === 0) throw unknownSelector(report, selector);
  const isUsed = rules.some(({ count }) => count > 0);
  return {
    selector,
    ...standsFor,
    pages: isUsed ? await pagesWhere(run, (judgement) => countOfSelectors(judgement, rules)) : [],
    rules,
  };
}

/** Throws if the run knows nothing of the selector, since silence could be taken for "unused". */
export async function selectorFacts(run: StoredRun, selector: string): Promise<SelectorFacts> {
  const facts = await unsortedFacts(run, selector.trim());
  return {
    ...facts,
    pages: facts.pages.filter(({ count }) => count > 0).sort((a, b) => b.count - a.count),
    rules: facts.rules.toSorted((a, b) => Number(a.isDependency) - Number(b.isDependency)),
  };
}
