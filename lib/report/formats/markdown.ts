import type { JudgedStylesheet, Report } from '../../contracts/results/report.ts';
import type { Advice } from '../../verdicts/advice.ts';
import { adviceNames, classesAdvised, fewPagesNote } from '../model/advice-wording.ts';
import { basisOf, riskOfGaps } from '../model/basis.ts';
import { changeHeadline } from '../model/change-lines.ts';
import { matchCountIn, matchCountOn } from '../model/counts.ts';
import { DEAD_DEFINITIONS_TITLE, deadDefinitions } from '../model/dead-definitions.ts';
import { type DeadRule, deadRules, mapAdvice } from '../model/dead-rules.ts';
import { countOf, formatBytes, formatCount, formatShare } from '../../text/figures.ts';
import { changeSections } from './markdown-changes.ts';
import { code, comment, folded, list, table } from './markdown-parts.ts';
import { formatPlace, selectorText, stylesheetName } from '../model/places.ts';
import { shareOf, SHARES, usageOf } from '../../verdicts/shares.ts';
import { shareName } from '../model/share-names.ts';
import { type SourceTotal, sourceTotals } from '../model/source-totals.ts';

/** A path is cut at its start, since its end tells most. */
const MAX_PATH_LENGTH = 100;
const MAX_WARNING_LENGTH = 300;

function problems({ complete, gaps, warnings, change, pages }: Report): string[] {
  const failed = pages.filter(({ status }) => status === 'failed');
  return [
    ...(complete ? [] : [`**This report is incomplete.** ${riskOfGaps({ change })}`]),
    ...(gaps.length > 0 ? [list(gaps, ({ message }) => code(message))] : []),
    ...(warnings.length > 0 ? [list(warnings, ({ message }) => code(message, MAX_WARNING_LENGTH))] : []),
    ...folded(
      'Failed pages',
      failed.length,
      list(failed, ({ url, error }) => `${code(url)}: ${code(error?.message ?? 'failed')}`),
    ),
  ];
}

function countSections({ selectors, pages }: Report): string[] {
  const matching = pages
    .map((page) => ({ url: page.url, count: matchCountOn(page) }))
    .filter(({ count }) => count > 0)
    .sort((a, b) => b.count - a.count);
  return [
    table(['Selector', 'Status', 'Elements:', 'Pages:', 'Impact'], selectors, (verdict) => [
      code(verdict.selector),
      shareName(shareOf(verdict)) + (verdict.reason ? ` (${code(verdict.reason)})` : ''),
      formatCount(verdict.count),
      formatCount(verdict.pageCount),
      verdict.impact,
    ]),
    ...folded(
      'Pages with matches',
      matching.length,
      table(['Page', 'Matches:'], matching, ({ url, count }) => [code(url), formatCount(count)]),
    ),
  ];
}

function adviceSection(advice: Advice, report: Report): string[] {
  const classes = classesAdvised(advice, report);
  return folded(
    adviceNames(report)[advice],
    classes.length,
    list(classes, ({ name, reason }) => `${code(`.${name}`)}: ${reason}`),
  );
}

function stylesheetTable(stylesheets: JudgedStylesheet[]): string {
  const shares = SHARES.filter((share) => share !== 'probablyUnused' || usageOf(stylesheets)[share].rules > 0);
  const headings = shares.map((share) => `${shareName(share).replace(/^./, (first) => first.toUpperCase())}:`);
  const sheets = stylesheets
    .map((sheet) => ({ sheet, usage: usageOf([sheet]) }))
    .sort((a, b) => b.usage.unused.bytes - a.usage.unused.bytes);
  return table(['Stylesheet', ...headings, 'Unused size:'], sheets, ({ sheet, usage }) => [
    code(stylesheetName(sheet).slice(-MAX_PATH_LENGTH)),
    ...shares.map((share) => formatCount(usage[share].rules)),
    formatBytes(usage.unused.bytes),
  ]);
}

function sourceSection(title: string, totals: SourceTotal[]): string[] {
  const rows = table(
    ['Source', 'Unused rules:', 'Size:'],
    totals,
    ({ name, isAllUnused, usage: { unused, total } }) => [
      code(name.slice(-MAX_PATH_LENGTH)),
      isAllUnused
        ? `**all ${formatCount(total.rules)}**`
        : `${formatCount(unused.rules)} of ${formatCount(total.rules)}`,
      formatBytes(unused.bytes),
    ],
  );
  return folded(title, totals.length, rows);
}

function ruleSection(title: string, rules: DeadRule[]): string[] {
  const rows = table(['Rule', 'Place', 'Size:'], rules, ({ rule, place, isOnSharedLine }) => [
    code(selectorText(rule)),
    code(formatPlace(place).slice(-MAX_PATH_LENGTH)) + (isOnSharedLine ? ', which also makes CSS in use' : ''),
    formatBytes(rule.bytes),
  ]);
  return folded(title, rules.length, rows);
}

function definitionSection(report: Report): string[] {
  const definitions = deadDefinitions(report);
  const rows = table(['Name', 'Place', 'Size:'], definitions, ({ label, places, bytes }) => [
    code(label),
    code(places.slice(-MAX_PATH_LENGTH)),
    formatBytes(bytes),
  ]);
  return folded(DEAD_DEFINITIONS_TITLE, definitions.length, rows);
}

function stylesheetSections(report: Report): string[] {
  const { stylesheets } = report;
  const totals = sourceTotals(stylesheets).filter(({ usage }) => usage.unused.rules > 0);
  const advice = mapAdvice(stylesheets, code);
  const note = report.classes.length > 0 && fewPagesNote(report.auditedPageCount);
  return [
    stylesheetTable(stylesheets),
    ...sourceSection(
      'Source files with unused rules',
      totals.filter(({ isDependency }) => !isDependency),
    ),
    ...sourceSection(
      'Dependencies with unused rules',
      totals.filter(({ isDependency }) => isDependency),
    ),
    ...ruleSection('Unused rules, your own and the largest first', deadRules(stylesheets, 'unused')),
    ...ruleSection('Probably unused rules', deadRules(stylesheets, 'probablyUnused')),
    ...definitionSection(report),
    ...(advice.length > 0 ? [advice.join(' ')] : []),
    ...(note ? [note] : []),
    ...adviceSection('change-freely', report),
    ...adviceSection('do-not-touch', report),
  ];
}

function headline({ selectors, stylesheets }: Report): string {
  if (selectors.length > 0) {
    const matchCount = matchCountIn({ selectors });
    return `${countOf(matchCount, 'match')} of ${countOf(selectors.length, 'selector')}`;
  }
  const { unused, probablyUnused, total } = usageOf(stylesheets);
  const guessed = probablyUnused.rules > 0 ? `, and ${formatCount(probablyUnused.rules)} probably unused` : '';
  const size = `${formatBytes(unused.bytes)}, ${formatShare(unused.bytes, total.bytes)}`;
  return `${formatCount(unused.rules)} of ${countOf(total.rules, 'rule')} unused (${size})${guessed}`;
}

/** A summary that fits a pull-request comment, however large the run. */
export function renderMarkdown(report: Report): string {
  const { change, auditedPageCount } = report;
  if (change) {
    return comment([
      `### check-css: ${changeHeadline(change, auditedPageCount)}`,
      ...problems(report),
      ...changeSections(report, change),
    ]);
  }
  return comment([
    `### check-css: ${headline(report)}`,
    `The verdicts rest on ${basisOf(report)}.`,
    ...problems(report),
    ...(report.selectors.length > 0 ? countSections(report) : stylesheetSections(report)),
  ]);
}
