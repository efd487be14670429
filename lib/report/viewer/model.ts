// The summary block, indexed for the views.
import { type JobName, jobOfReport } from '../../contracts/job-name.ts';
import type { JudgedRule, JudgedStylesheet, Usage } from '../../contracts/results/report.ts';
import type { Impact, Verdict } from '../../contracts/results/verdict.ts';
import { decodedUrl } from '../model/places.ts';
import { usageOf } from '../../verdicts/shares.ts';
import type { SummaryBlock } from '../formats/html/blocks.ts';
import type { Route } from './route.ts';

export interface SheetRow extends JudgedStylesheet {
  index: number;
  name: string;
  usage: Usage;
  /** For each rule, the index of its first selector among all of the report's. */
  firstSelectors: number[];
}

export interface RulePlace {
  sheet: SheetRow;
  rule: JudgedRule;
  ruleIndex: number;
}

export interface SelectorRow {
  index: number;
  verdict: Verdict & { selector: string; impact?: Impact };
  /** Absent for a selector given with `-s`. */
  place?: RulePlace;
}

export interface Model extends SummaryBlock {
  /** The first page's origin, left out wherever a URL is shown. */
  origin: string;
  siteName: string;
  job: JobName;
  sheets: SheetRow[];
  selectorRows: SelectorRow[];
}

export interface ViewProps {
  model: Model;
  params: Route['params'];
}

export function shortUrl(url: string, origin: string): string {
  return decodedUrl(origin && url.startsWith(`${origin}/`) ? url.slice(origin.length) : url);
}

function originOf({ pages }: SummaryBlock): string {
  const first = pages[0]?.url ?? '';
  if (!first.startsWith('file:')) return /^https?:\/\/[^/]+/.exec(first)?.[0] ?? '';
  let folder = first.slice(0, first.lastIndexOf('/'));
  for (const { url } of pages) {
    while (folder && !url.startsWith(`${folder}/`)) folder = folder.slice(0, Math.max(folder.lastIndexOf('/'), 0));
  }
  return folder;
}

export function modelOf(summary: SummaryBlock): Model {
  const origin = originOf(summary);
  const selectorRows: SelectorRow[] = summary.selectors.map((verdict, index) => ({ index, verdict }));
  const sheets = summary.stylesheets.map((stylesheet, index) => {
    const { url, firstPage, rules } = stylesheet;
    const served = url === null ? `inline, in ${shortUrl(firstPage, origin)}` : shortUrl(url, origin);
    const name = stylesheet.file ?? stylesheet.builtFrom ?? served;
    const sheet: SheetRow = { ...stylesheet, index, name, usage: usageOf([stylesheet]), firstSelectors: [] };
    for (const [ruleIndex, rule] of rules.entries()) {
      const place = { sheet, rule, ruleIndex };
      sheet.firstSelectors.push(selectorRows.length);
      for (const verdict of rule.selectors) selectorRows.push({ index: selectorRows.length, verdict, place });
    }
    return sheet;
  });
  const siteName = shortUrl(origin.slice(origin.lastIndexOf('/') + 1), '') || 'Report';
  return { ...summary, origin, siteName, job: jobOfReport(summary), sheets, selectorRows };
}
