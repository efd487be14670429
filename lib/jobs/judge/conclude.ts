// Turns a summary into the report's stylesheets, classes and definitions.
import type { DefinitionUse } from '../../contracts/results/definition.ts';
import type { JudgedStylesheet, Report } from '../../contracts/results/report.ts';
import type { Store } from '../../contracts/store.ts';
import type { Stylesheet } from '../../contracts/results/stylesheet.ts';
import type { Verdict } from '../../contracts/results/verdict.ts';
import { resolveSelectors } from '../../css/resolve.ts';
import { scanStylesheet } from '../../css/scan.ts';
import { digest } from '../../text/digest.ts';
import { classVerdicts } from '../../verdicts/class-verdicts.ts';
import { definitionVerdicts } from '../../verdicts/definition-verdicts.ts';
import { type OtherPageJudge, otherPageJudge } from '../../verdicts/other-pages.ts';
import { readStylesheet } from '../../store/read-stored.ts';
import { mergeStylesheets, type StylesheetSummary, type StylesheetTally } from './merge.ts';
import { withSharedVerdicts } from '../../verdicts/stylesheet-versions.ts';
import { verdictOf } from '../../verdicts/tally.ts';
import { locateStylesheets } from '../../places/locate.ts';
import { usageOf } from '../../verdicts/shares.ts';
import type { ConcludedRun } from '../job.ts';

const UNUSED: Verdict = { status: 'unused', reason: null, count: 0, pageCount: 0 };

const byText = (a: string, b: string): number => (a < b ? -1 : Number(a > b));

interface TalliedStylesheet {
  id: string;
  otherIds: string[];
  stylesheet: Stylesheet;
  tally: StylesheetTally;
}

/** In the order of their first page. A resumed run of the first release has two ids for one URL and text. */
async function talliedStylesheets({ stylesheets }: StylesheetSummary, store: Store): Promise<TalliedStylesheet[]> {
  const tallies = Object.entries(stylesheets).sort(
    ([idA, a], [idB, b]) => a.firstPage.index - b.firstPage.index || byText(idA, idB),
  );
  const distinct = new Map<string, TalliedStylesheet>();
  for (const [id, tally] of tallies) {
    const stylesheet = await readStylesheet(store, id);
    const key = stylesheet.url === null || stylesheet.isMasked ? id : `${stylesheet.url} ${digest(stylesheet.text)}`;
    const known = distinct.get(key);
    distinct.set(
      key,
      known
        ? { ...known, otherIds: [...known.otherIds, id], tally: mergeStylesheets([known.tally, tally]) }
        : { id, otherIds: [], stylesheet, tally },
    );
  }
  return [...distinct.values()];
}

function judgedStylesheet(
  { id, otherIds, stylesheet, tally }: TalliedStylesheet,
  judgeByOtherPages: OtherPageJudge | undefined,
): JudgedStylesheet {
  const { pageCount, firstPage, selectors, takesInPages } = tally;
  const judge = takesInPages && judgeByOtherPages;
  const resolved = judge ? resolveSelectors(scanStylesheet(stylesheet.text)) : [];
  let index = 0;
  const rules = stylesheet.rules.map((rule) => ({
    ...rule,
    selectors: rule.selectors.map(({ selector }) => {
      const [own, parsed] = [selectors[index], resolved[index++]];
      const verdict = own ? verdictOf(own) : UNUSED;
      return { selector, ...(judge ? judge([parsed], verdict, firstPage.url) : verdict) };
    }),
  }));
  return {
    id,
    ...(otherIds.length > 0 && { otherIds }),
    url: stylesheet.url,
    pageCount,
    firstPage: firstPage.url,
    bytes: Buffer.byteLength(stylesheet.text),
    rules,
  };
}

/** A stylesheet that no page has loaded yet may still need the keyframes, fonts and variables of one that is judged. */
function usesByLateStylesheets(tallied: TalliedStylesheet[]): DefinitionUse[] {
  return tallied
    .flatMap(({ tally, stylesheet }) => (tally.isLate ? (stylesheet.references ?? []) : []))
    .flatMap(({ keys }) => keys)
    .map((key) => [key, { status: 'possible', count: 0, reason: 'late-stylesheet' }]);
}

/** Stylesheet files come first, sorted by URL. Inline stylesheets follow, in the order of their first page. */
export async function concludeStylesheets(
  summary: StylesheetSummary,
  { auditedPageCount, thresholds, store, project }: ConcludedRun,
): Promise<Pick<Report, 'stylesheets' | 'classes' | 'definitions' | 'usage'>> {
  const tallied = await talliedStylesheets(summary, store);
  const judgeByOtherPages = otherPageJudge(summary.pageNames, auditedPageCount);
  const judged = withSharedVerdicts(tallied.map((each) => judgedStylesheet(each, judgeByOtherPages)));
  const stylesheets = judged.filter((_, index) => !tallied[index]?.tally.isLate);
  stylesheets.sort((a, b) => Number(a.url === null) - Number(b.url === null) || byText(a.url ?? '', b.url ?? ''));
  const stored = new Map(tallied.map(({ id, stylesheet }) => [id, stylesheet]));
  const uses = summary.definitionUses && [...summary.definitionUses, ...usesByLateStylesheets(tallied)];
  const definitions = definitionVerdicts(stylesheets, stored, uses);
  const classes = classVerdicts({ classes: summary.classes, auditedPageCount }, stylesheets, thresholds);
  const verdicts = { stylesheets, classes, ...(definitions && { definitions }) };
  if (stylesheets.length === 0) return verdicts;
  return {
    ...verdicts,
    usage: usageOf(stylesheets),
    ...(project && (await locateStylesheets(verdicts, store, project))),
  };
}
