// Turns a summary into the report's stylesheets, classes and definitions.
import type { DefinitionUse } from '../contracts/definition.ts';
import type { JudgedClass, JudgedStylesheet, Report } from '../contracts/report.ts';
import type { Thresholds } from '../contracts/request.ts';
import type { Store } from '../contracts/store.ts';
import type { Stylesheet } from '../contracts/stylesheet.ts';
import type { Status, Verdict } from '../contracts/verdict.ts';
import { targetsClass, scopeSelectors, writtenParts } from '../css/class-names.ts';
import { resolveSelectors } from '../css/resolve.ts';
import { scanStylesheet } from '../css/scan.ts';
import type { Part } from '../css/selector.ts';
import { digest } from '../text/digest.ts';
import { definitionVerdicts } from './definition-verdicts.ts';
import { impactOf } from './impact.ts';
import { type OtherPageJudge, otherPageJudge } from './other-pages.ts';
import { readStylesheet } from './read-stored.ts';
import { mergeStylesheets, NO_CLASS, type StylesheetTally } from './stylesheet-summary.ts';
import { withSharedVerdicts } from './stylesheet-versions.ts';
import type { Summary } from './summary.ts';
import { verdictOf } from './tally.ts';

const UNUSED: Verdict = { status: 'unused', reason: null, count: 0, pageCount: 0 };

const byText = (a: string, b: string): number => (a < b ? -1 : Number(a > b));

interface TalliedStylesheet {
  id: string;
  otherIds: string[];
  stylesheet: Stylesheet;
  tally: StylesheetTally;
}

/** In the order of their first page. A resumed run of the first release has two ids for one URL and text. */
async function talliedStylesheets({ stylesheets }: Summary, store: Store): Promise<TalliedStylesheet[]> {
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

/**
 * Finds how stylesheets refer to classes. `named` are in a selector, `doubtful` are in a selector that cannot be
 * judged, and `patterns` are parts such as `[class^=icon-]`.
 */
function classReferences(stylesheets: JudgedStylesheet[]): {
  named: Set<string>;
  doubtful: Set<string>;
  patterns: Part[];
} {
  const [named, doubtful, patterns] = [new Set<string>(), new Set<string>(), new Map<string, Part>()];
  const rules = stylesheets.flatMap((stylesheet) => stylesheet.rules);
  const verdicts = rules.flatMap(({ selectors }) => selectors);
  for (const text of new Set([...verdicts.map(({ selector }) => selector), ...rules.flatMap(scopeSelectors)])) {
    for (const part of writtenParts(text)) {
      if (part.kind === 'class') named.add(part.name);
      else if (part.kind === 'attribute' && part.name === 'class') patterns.set(part.text, part);
    }
  }
  for (const { selector } of verdicts.filter(({ status }) => status === 'unknown')) {
    for (const { kind, name } of writtenParts(selector)) if (kind === 'class') doubtful.add(name);
  }
  return { named, doubtful, patterns: [...patterns.values()] };
}

function judgedClasses(
  { classes, auditedPageCount }: Summary,
  stylesheets: JudgedStylesheet[],
  thresholds: Thresholds,
): JudgedClass[] {
  const { named, doubtful, patterns } = classReferences(stylesheets);
  const inMarkup = Object.entries(classes).flatMap(([key, { count }]) => (count > 0 ? key.slice(1) : []));
  const names = new Set([...named, ...inMarkup]);
  return [...names].sort(byText).map((name) => {
    const { count, pageCount, isPossible, isGuessed, scripted } = classes[`.${name}`] ?? NO_CLASS;
    const unmatched: Status = isPossible || isGuessed ? 'possible' : doubtful.has(name) ? 'unknown' : 'unused';
    const styled = named.has(name) || patterns.some((pattern) => targetsClass(pattern, name));
    const impact = impactOf(pageCount, auditedPageCount, thresholds);
    const judged = {
      name,
      status: count > 0 ? 'used' : unmatched,
      count,
      pageCount,
      impact,
      styled,
      scripted,
    } as const;
    const isProbablyUnused = count === 0 && isGuessed && !isPossible && !doubtful.has(name);
    return isProbablyUnused ? { ...judged, probablyUnused: true } : judged;
  });
}

/** A stylesheet that no page has loaded yet may still need the keyframes, fonts and variables of one that is judged. */
function usesByLateStylesheets(tallied: TalliedStylesheet[]): DefinitionUse[] {
  return tallied
    .flatMap(({ tally, stylesheet }) => (tally.isLate ? (stylesheet.references ?? []) : []))
    .flatMap(({ keys }) => keys)
    .map((key) => [key, { status: 'possible', count: 0, reason: 'late-stylesheet' }]);
}

/** Stylesheet files come first, sorted by URL. Inline stylesheets follow, in the order of their first page. */
export async function stylesheetVerdicts(
  summary: Summary,
  thresholds: Thresholds,
  store: Store,
): Promise<Pick<Report, 'stylesheets' | 'classes' | 'definitions'>> {
  const tallied = await talliedStylesheets(summary, store);
  const judgeByOtherPages = otherPageJudge(summary);
  const judged = withSharedVerdicts(tallied.map((each) => judgedStylesheet(each, judgeByOtherPages)));
  const stylesheets = judged.filter((_, index) => !tallied[index]?.tally.isLate);
  stylesheets.sort((a, b) => Number(a.url === null) - Number(b.url === null) || byText(a.url ?? '', b.url ?? ''));
  const stored = new Map(tallied.map(({ id, stylesheet }) => [id, stylesheet]));
  const uses = summary.definitionUses && [...summary.definitionUses, ...usesByLateStylesheets(tallied)];
  const definitions = definitionVerdicts(stylesheets, stored, uses);
  return { stylesheets, classes: judgedClasses(summary, stylesheets, thresholds), ...(definitions && { definitions }) };
}
