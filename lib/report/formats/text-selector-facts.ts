// What `check-css report DIR -s SELECTOR` prints.
import type { Report } from '../../contracts/results/report.ts';
import type { Evidence } from '../../contracts/results/verdict.ts';
import { fittedTableLines, paragraphLines, safeText, shortened, type Style, tableLines } from '../../text/terminal.ts';
import { adviceNames, adviceReason } from '../model/advice-wording.ts';
import { basisOf } from '../model/basis.ts';
import { countOf, formatCount } from '../../text/figures.ts';
import { evidencePlace, formatPlace } from '../model/places.ts';
import type { SelectorFacts } from '../model/selector-facts.ts';
import { classShare, ruleShare, type Share, shareOf } from '../../verdicts/shares.ts';
import { shareName } from '../model/share-names.ts';
import { type ListLayout, listLines } from './text-list.ts';
import { writtenInLines } from './text-written-in.ts';

const MAX_ROWS = 10;
const MAX_RULES = 20;

const STYLES: Record<Share, Style> = {
  used: 'green',
  possible: 'yellow',
  unknown: 'dim',
  probablyUnused: 'red',
  unused: 'red',
};

function headline(
  { selector, class: judged, asked, pages, rules }: SelectorFacts,
  report: Report,
  { paint }: ListLayout,
): string[] {
  const share = judged ? classShare(judged) : ruleShare({ selectors: asked ? [asked] : rules });
  const count = pages.reduce((sum, page) => sum + page.count, 0);
  const spread = `: ${countOf(count, 'element')} on ${formatCount(pages.length)} of ${countOf(report.auditedPageCount, 'page')}`;
  const basis = count > 0 ? spread : `, judging by ${basisOf(report)}`;
  return [
    `${paint('bold', safeText(selector))} is ${paint(STYLES[share], share === 'possible' ? 'possibly used' : shareName(share))}${basis}.`,
    ...(judged ? [`${adviceNames(report)[judged.advice]}: ${adviceReason(judged, report.auditedPageCount)}.`] : []),
    ...(judged && !judged.styled ? ['No stylesheet styles it.'] : []),
  ];
}

function ruleLines({ rules }: SelectorFacts, layout: ListLayout): string[] {
  return listLines('Rules', rules, MAX_RULES, layout, (shown) => {
    // The selector comes last and whole, since long ones often differ only in their middle.
    const rows = shown.map((rule) => [
      `  ${safeText(formatPlace(rule.place))}`,
      layout.paint(STYLES[shareOf(rule)], shareName(shareOf(rule))) + detailOf(rule),
      safeText(rule.selector) +
        layout.paint('dim', rule.context.length > 0 ? ` in ${safeText(rule.context.join(' '))}` : ''),
    ]);
    return tableLines(rows, 'lll');
  });
}

function detailOf(rule: SelectorFacts['rules'][number]): string {
  if (rule.count > 0) return ` (${formatCount(rule.count)})`;
  return rule.reason === null || shareOf(rule) === 'probablyUnused' ? '' : ` (${safeText(rule.reason)})`;
}

/** Each piece of evidence once, with the first selector that it keeps. */
function evidenceLines({ asked, rules }: SelectorFacts, report: Report, layout: ListLayout): string[] {
  const kept = new Map<string, { evidence: Evidence; selectors: string[] }>();
  for (const { evidence, selector } of asked ? [asked] : rules) {
    if (!evidence) continue;
    const key = `${evidence.file}:${evidence.line} ${evidence.text}`;
    if (!kept.get(key)?.selectors.push(selector)) kept.set(key, { evidence, selectors: [selector] });
  }
  return listLines('Evidence', [...kept.values()], MAX_ROWS, layout, (shown) =>
    shown.flatMap(({ evidence, selectors: [first = '', ...others] }) => {
      const place = safeText(evidencePlace(evidence, report.pages[0]?.finalUrl));
      const more = others.length > 0 ? ` and ${formatCount(others.length)} more` : '';
      return [
        `  ${place} keeps ${safeText(first)}${more}${evidence.strength ? `, by a ${evidence.strength}` : ''}`,
        layout.paint('dim', `    ${shortened(safeText(evidence.text).trim(), Math.max(20, layout.columns - 4))}`),
      ];
    }),
  );
}

function writtenLines({ selector, class: judged, asked }: SelectorFacts, report: Report, layout: ListLayout): string[] {
  if (judged && report.sourceFileCount === undefined)
    return [layout.paint('dim', 'To see where your templates and code write it, audit with --source DIR.')];
  return writtenInLines(selector, judged ?? asked ?? {}, layout, layout.paint);
}

export function selectorFactLines(facts: SelectorFacts, report: Report, layout: ListLayout): string[] {
  const pageLines = listLines('Pages', facts.pages, MAX_ROWS, layout, (shown) => {
    const rows = shown.map(({ url, count }) => [`  ${formatCount(count)}`, safeText(url)]);
    return fittedTableLines(rows, 'rl', { ...layout, index: 1 });
  });
  return paragraphLines([
    headline(facts, report, layout),
    pageLines,
    ruleLines(facts, layout),
    evidenceLines(facts, report, layout),
    writtenLines(facts, report, layout),
  ]);
}
