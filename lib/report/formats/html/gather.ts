// Reads a stored run into the blocks of report.html, a few pages at a time.
import { type JobName, jobOfReport } from '../../../contracts/job-name.ts';
import {
  type ClassMap,
  MAX_BOXES_PER_CLASS,
  type Page,
  type PageResult,
} from '../../../contracts/results/page-result.ts';
import type { Report } from '../../../contracts/results/report.ts';
import type { StoredRun } from '../../../contracts/results/stored-run.ts';
import { changeGroups } from '../../../jobs/change/change-groups.ts';
import { differingCount } from '../../../jobs/change/change-lines.ts';
import { countOn, type PageFigure, pageFigures } from '../../model/counts.ts';
import { keptElements } from '../../model/pictured-elements.ts';
import { propertyTotals } from '../../model/property-facts.ts';
import { type PropertyIndexer, propertyIndexer } from '../../model/property-index.ts';
import type { Section } from '../../model/section.ts';
import { reportSections } from '../../sections.ts';
import {
  blockIds,
  type PageDetail,
  type PageRow,
  PAGES_PER_BLOCK,
  type PageCountsBlock,
  type SummaryBlock,
} from './blocks.ts';
import { pageCountIndex } from './page-counts.ts';

/**
 * @limit reports HTML report: details of {HTML_LIMITS.detailedPages} pages in {HTML_LIMITS.detailBytes}, the text of
 * {HTML_LIMITS.sourceCount} stylesheets in {HTML_LIMITS.sourceBytes}, {HTML_LIMITS.classBoxes} boxes,
 * {HTML_LIMITS.selectorPageCounts} counts by page, and {HTML_LIMITS.overviewRows} rows a list are shown.
 */
export const HTML_LIMITS = {
  /** Every page is listed, but only this many are read for their pictures and their share of each count. */
  detailedPages: 10_000,
  /** What the details of pages may add to the file. */
  detailBytes: 40_000_000,
  classBoxes: 1_500_000,
  selectorPageCounts: 2_000_000,
  overviewRows: 5000,
  sourceCount: 1000,
  sourceBytes: 30_000_000,
};
export type HtmlLimits = typeof HTML_LIMITS;

export type Block = [id: string, content: unknown];

function rowOf(
  { url, title, status, error, gaps, warnings, counts, change, recorded }: Page,
  figures: PageFigure[],
): PageRow {
  const problem = error ?? gaps[0] ?? (status === 'skipped' ? warnings[0] : undefined);
  return {
    url,
    title,
    status,
    problem,
    isOnlyRecorded: recorded?.isOnly,
    warningCount: warnings.length,
    figures: figures.map(({ on }) => on({ counts })),
    ...(change && { changedCount: differingCount(change), onlyIn: change.onlyIn }),
  };
}

function withRowsUpTo(maxRows: number, section: Section): Section {
  if (section.kind === 'group')
    return { ...section, sections: section.sections.map((each) => withRowsUpTo(maxRows, each)) };
  if (!('rows' in section) || section.rows.length <= maxRows) return section;
  return { ...section, rows: section.rows.slice(0, maxRows), droppedCount: section.rows.length - maxRows } as Section;
}

/** Undefined if the stylesheets set no custom property, or do not all fit: a part of them would hide readers. */
export async function customPropertiesOf(run: StoredRun, limits: HtmlLimits): Promise<PropertyIndexer | undefined> {
  const { stylesheets, definitions } = run.report;
  const setsAny = definitions?.some(({ kind }) => kind === 'custom-property') ?? stylesheets.length > 0;
  const totalBytes = stylesheets.reduce((sum, { bytes }) => sum + bytes, 0);
  const fits = stylesheets.length <= limits.sourceCount && totalBytes <= limits.sourceBytes;
  return setsAny && fits ? propertyIndexer(run) : undefined;
}

export function summaryBlock(
  { report, startedAt }: StoredRun,
  properties: PropertyIndexer | undefined,
  { overviewRows }: HtmlLimits,
): Block {
  const figures = pageFigures(report);
  const summary: SummaryBlock = {
    ...report,
    startedAt,
    overview: reportSections(report, { medium: 'viewer', all: true }).map((each) => withRowsUpTo(overviewRows, each)),
    customPropertyCount: properties ? propertyTotals(properties.index).length : 0,
    changeGroups: changeGroups(report.pages),
    pages: report.pages.map((page) => rowOf(page, figures)),
  };
  return [blockIds.summary, summary];
}

function boxesPerClassAndPage({ classes }: Report): number {
  const pairCount = classes.reduce((sum, { pageCount }) => sum + pageCount, 0);
  const boxCount = classes.reduce(
    (sum, { count, pageCount }) => sum + Math.min(count, pageCount * MAX_BOXES_PER_CLASS),
    0,
  );
  return boxCount / pairCount || 1;
}

/** With the listed classes alone. Of too many elements, only those stay that have an outline. */
function listedPart({ boxes, elements = [], ...map }: ClassMap, names: Set<string>, maxElements: number): ClassMap {
  const listed = boxes.filter(([name]) => names.has(name));
  const outlined = elements.length > maxElements && new Set(listed.flatMap(([, own]) => own.map(String)));
  const kept = keptElements(elements, (element) => {
    const classes = element.classes.filter((name) => names.has(name));
    const fits = !outlined || outlined.has(String(element.box));
    return fits && classes.length > 0 ? { ...element, classes } : undefined;
  });
  return { ...map, boxes: listed, elements: kept };
}

interface Recorder {
  record(pageIndex: number, page: Page, result: PageResult | undefined): PageDetail;
  pageCounts: PageCountsBlock;
}

function recorderFor(report: Report, limits: HtmlLimits): Recorder {
  const firstSelectorOf = new Map<string, number>();
  const verdicts: { pageCount: number }[] = [...report.selectors];
  for (const { id, rules } of report.stylesheets) {
    firstSelectorOf.set(id, verdicts.length);
    for (const rule of rules) for (const selector of rule.selectors) verdicts.push(selector);
  }
  const classIndexes = new Map(report.classes.map(({ name }, index) => [name, index]));
  const classes = pageCountIndex(report.classes, limits.classBoxes / boxesPerClassAndPage(report));
  const selectors = pageCountIndex(verdicts, limits.selectorPageCounts);

  function record(pageIndex: number, page: Page, result: PageResult | undefined): PageDetail {
    // A duplicate of another page has a stored result, but is not counted.
    if (page.status !== 'ok') return { ...page, change: undefined, classes: [], classesLeftOut: 0 };
    for (const [index, { selector }] of report.selectors.entries()) {
      const count = countOn(page, selector);
      if (count) selectors.add(index, pageIndex, count);
    }
    for (const { id, used } of result?.judgement?.stylesheets ?? []) {
      const first = firstSelectorOf.get(id);
      if (first !== undefined) for (const [index, count] of used) selectors.add(first + index, pageIndex, count);
    }
    const present = result?.judgement?.classes ?? [];
    const listed = present.filter(([name, count]) => classes.add(classIndexes.get(name) ?? -1, pageIndex, count));
    const listedNames = new Set(listed.map(([name]) => name));
    const map = result?.classMap;
    const classMap = map && listedPart(map, listedNames, limits.classBoxes / report.pages.length);
    return {
      ...page,
      change: result?.change,
      classMap,
      classes: listed,
      classesLeftOut: present.length - listed.length,
    };
  }
  return { record, pageCounts: { classes: classes.lists, selectors: selectors.lists } };
}

/** Whether the viewer shows more of a page than the report holds. */
const NEEDS_PAGE_RESULTS: Record<JobName, boolean> = { count: false, explain: false, judge: true, change: true };

export async function* pageBlocks(
  run: StoredRun,
  properties: PropertyIndexer | undefined,
  limits: HtmlLimits,
): AsyncGenerator<Block> {
  const recorder = recorderFor(run.report, limits);
  const detailed = run.report.pages.slice(0, limits.detailedPages);
  const needsResults = NEEDS_PAGE_RESULTS[jobOfReport(run.report)];
  for (let first = 0; first < detailed.length; first += PAGES_PER_BLOCK) {
    const pages = detailed.slice(first, first + PAGES_PER_BLOCK);
    const results = needsResults ? await Promise.all(pages.map(({ url }) => run.pageResult(url))) : [];
    for (const [offset, { url, status }] of pages.entries()) {
      const judgement = results[offset]?.judgement;
      if (judgement && status === 'ok') properties?.addPage(url, judgement);
    }
    yield [blockIds.pages(first), pages.map((page, offset) => recorder.record(first + offset, page, results[offset]))];
  }
  yield [blockIds.pageCounts, recorder.pageCounts];
}

/** The stylesheets that most pages load go first, in case not all fit. */
export async function* sourceBlocks(run: StoredRun, limits: HtmlLimits): AsyncGenerator<Block> {
  const byReach = [...run.report.stylesheets.entries()].sort(([, a], [, b]) => b.pageCount - a.pageCount);
  let bytesLeft = limits.sourceBytes;
  for (const [index, { id, bytes }] of byReach.slice(0, limits.sourceCount)) {
    if (bytes > bytesLeft) continue;
    bytesLeft -= bytes;
    yield [blockIds.source(index), (await run.stylesheet(id)).text];
  }
}
