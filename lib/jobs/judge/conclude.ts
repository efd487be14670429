// Turns a summary into the report's stylesheets, classes and definitions.
import type { DefinitionUse } from '../../contracts/results/definition.ts';
import type { JudgedStylesheet, Report } from '../../contracts/results/report.ts';
import type { Stylesheet } from '../../contracts/results/stylesheet.ts';
import type { Verdict } from '../../contracts/results/verdict.ts';
import type { Store } from '../../contracts/store.ts';
import { resolveSelectors } from '../../css/resolve.ts';
import { scanStylesheet } from '../../css/scan.ts';
import { contextOf, selectorKey } from '../../css/selector-key.ts';
import { readStylesheet } from '../../store/read-stored.ts';
import { classVerdicts } from '../../verdicts/class-verdicts.ts';
import type { MergedSelector, Site } from '../../verdicts/pass.ts';
import { afterPasses } from '../../verdicts/passes.ts';
import { unreadScriptWarnings } from '../../verdicts/recorded-scripts.ts';
import { usageOf } from '../../verdicts/shares.ts';
import { verdictOf } from '../../verdicts/tally.ts';
import type { ConcludedRun } from '../job.ts';
import type { StylesheetSummary, StylesheetTally } from './merge.ts';
import { unauditedClass, unauditedDefinition } from '../../verdicts/unaudited.ts';
import { type WholeFiles, wholeFilesOf } from './whole-files.ts';
import { withKeptClasses, withWrittenUses } from './written-uses.ts';
import { sourcedSiteOf } from '../../verdicts/unexplained-classes.ts';
import { byText } from '../../text/by-text.ts';

const UNUSED: Verdict = { status: 'unused', reason: null, count: 0, pageCount: 0 };

interface TalliedStylesheet {
  stylesheet: Stylesheet;
  tally: StylesheetTally;
}

/** In the order of their first page. */
async function talliedStylesheets({ stylesheets }: StylesheetSummary, store: Store): Promise<TalliedStylesheet[]> {
  const tallies = Object.entries(stylesheets).sort(
    ([idA, a], [idB, b]) => a.firstPage.index - b.firstPage.index || byText(idA, idB),
  );
  const tallied: TalliedStylesheet[] = [];
  for (const [id, tally] of tallies) tallied.push({ stylesheet: await readStylesheet(store, id), tally });
  return tallied;
}

const selectorTextsOf = (tallied: TalliedStylesheet[]): string[] =>
  tallied.flatMap(({ stylesheet }) =>
    stylesheet.rules.flatMap(({ selectors }) => selectors.map(({ selector }) => selector)),
  );

/** In source order. */
function mergedSelectors({ stylesheet, tally }: TalliedStylesheet, hasVersions: boolean): MergedSelector[] {
  const { url, text, rules } = stylesheet;
  let resolved: ReturnType<typeof resolveSelectors> | undefined;
  return rules
    .flatMap((rule) => rule.selectors.map(({ selector }) => ({ rule, selector })))
    .map(({ rule, selector }, index) => ({
      verdict: tally.selectors[index] ? verdictOf(tally.selectors[index]) : UNUSED,
      pageUrl: tally.firstPage.url,
      takesInPages: tally.takesInPages === true,
      ...(tally.isPartlyRead && { recordedScripts: tally.isOnlyRecorded ? 'unread' : 'partly-read' }),
      members: () => (resolved ??= resolveSelectors(scanStylesheet(text))).slice(index, index + 1),
      ...(hasVersions && { keyAcrossVersions: () => `${url} ${selectorKey(contextOf(rule, rules), selector)}` }),
    }));
}

function judgedStylesheets(tallied: TalliedStylesheet[], site: Site): JudgedStylesheet[] {
  const counts = new Map<string | null, number>();
  for (const { stylesheet } of tallied) counts.set(stylesheet.url, (counts.get(stylesheet.url) ?? 0) + 1);
  const hasVersions = ({ url }: Stylesheet): boolean => url !== null && counts.get(url) !== 1;
  const merged = tallied.flatMap((each) => mergedSelectors(each, hasVersions(each.stylesheet)));
  const decided = afterPasses(merged, site);
  let index = 0;
  return tallied.map(({ stylesheet: { id, url, text, rules }, tally: { pageCount, firstPage } }) => ({
    id,
    url,
    pageCount,
    firstPage: firstPage.url,
    bytes: Buffer.byteLength(text),
    rules: rules.map((rule) => ({
      ...rule,
      selectors: rule.selectors.map(({ selector }) => ({ selector, ...(decided[index++] as MergedSelector).verdict })),
    })),
  }));
}

/** A stylesheet that no page has loaded yet may still need the keyframes, fonts and variables of one that is judged. */
function usesByLateStylesheets(tallied: TalliedStylesheet[]): DefinitionUse[] {
  return tallied
    .flatMap(({ tally, stylesheet }) => (tally.isLate ? stylesheet.references : []))
    .flatMap(({ keys }) => keys)
    .map((key) => [key, { status: 'possible', count: 0, reason: 'late-stylesheet' }]);
}

/** The scripts that go with a stylesheet of recorded states were not read, and may name any of its definitions. */
function usesByRecordedScripts(tallied: TalliedStylesheet[]): DefinitionUse[] {
  return tallied
    .flatMap(({ tally, stylesheet }) => (tally.isOnlyRecorded && tally.isPartlyRead ? stylesheet.definitions : []))
    .map(({ key }) => [key, { status: 'possible', count: 0, reason: 'script' }]);
}

/** A stylesheet of the project that cannot be read here may name any definition. */
function usesByUnread(tallied: TalliedStylesheet[], file: string | undefined): DefinitionUse[] {
  if (file === undefined) return [];
  const evidence = {
    file,
    line: 1,
    text: "(the project's stylesheets are not read on a service)",
    strength: 'guess',
  } as const;
  return tallied
    .flatMap(({ stylesheet }) => stylesheet.definitions)
    .map(({ key }) => [key, { status: 'possible', count: 0, reason: 'source', evidence }]);
}

/** Stylesheet files come first, sorted by URL. Inline stylesheets follow, in the order of their first page. */
export async function concludeStylesheets(
  summary: StylesheetSummary,
  { auditedPageCount, firstPageUrl, isWhole, thresholds, store, writes, project, unreadStylesheet }: ConcludedRun,
): Promise<
  Pick<Report, 'stylesheets' | 'classes' | 'definitions' | 'usage'> & Partial<Pick<Report, 'warnings'>> & WholeFiles
> {
  const tallied = await talliedStylesheets(summary, store);
  const judged = judgedStylesheets(tallied, {
    auditedPageCount,
    pageNames: summary.pageNames,
    sourced: writes && sourcedSiteOf(summary.classes, selectorTextsOf(tallied), writes),
    isWhole,
  });
  const loaded = judged.filter((_, index) => !tallied[index]?.tally.isLate);
  loaded.sort((a, b) => Number(a.url === null) - Number(b.url === null) || byText(a.url ?? '', b.url ?? ''));
  const stored = new Map(tallied.map(({ stylesheet }) => [stylesheet.id, stylesheet]));
  const uses = [
    ...summary.definitionUses,
    ...usesByLateStylesheets(tallied),
    ...usesByRecordedScripts(tallied),
    ...usesByUnread(tallied, unreadStylesheet),
  ];
  const { stylesheets, definitions } = await withWrittenUses(loaded, stored, uses, project);
  const tallies = { classes: withKeptClasses(summary.classes, stylesheets), auditedPageCount };
  const classes = classVerdicts(tallies, stylesheets, thresholds).map((each) =>
    isWhole ? each : unauditedClass(each),
  );
  if (stylesheets.length === 0) return { stylesheets, classes };
  return {
    stylesheets,
    classes,
    definitions: isWhole ? definitions : definitions.map((each) => unauditedDefinition(each, firstPageUrl)),
    usage: usageOf(stylesheets),
    warnings: writes ? [] : unreadScriptWarnings(summary.pageNames),
    ...(project && (await wholeFilesOf(stylesheets, definitions, project))),
  };
}
