import type { JudgedStylesheet, Report } from '../contracts/report.ts';
import { type Advice, classesAdvised, fewPagesNote, ruleStatus, usageOf } from './advice.ts';
import { matchCountIn, matchCountOn } from './counts.ts';
import { countOf, formatBytes, formatCount, formatShare } from './figures.ts';
import { code, comment, folded, list, table } from './markdown-parts.ts';

function nameOf({ url }: JudgedStylesheet): string {
  return url === null ? 'inline' : code(url.replace(/^\w+:\/\/[^/]*/, '').slice(-100));
}

function problems({ complete, gaps, pages }: Report): string[] {
  const failed = pages.filter(({ status }) => status === 'failed');
  return [
    ...(complete ? [] : ['**This report is incomplete.** What it calls unused may be used where it could not look.']),
    ...(gaps.length > 0 ? [list(gaps, ({ message }) => code(message))] : []),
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
      verdict.reason ? `${verdict.status} (${code(verdict.reason)})` : verdict.status,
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

function adviceSection(title: string, advice: Advice, report: Report): string[] {
  const classes = classesAdvised(advice, report);
  return folded(
    title,
    classes.length,
    list(classes, ({ name, reason }) => `${code(`.${name}`)}: ${reason}`),
  );
}

function stylesheetSections(report: Report): string[] {
  const sheets = report.stylesheets
    .map((sheet) => ({ sheet, usage: usageOf([sheet]) }))
    .sort((a, b) => b.usage.unused.bytes - a.usage.unused.bytes);
  const unusedRules = report.stylesheets
    .flatMap((sheet) => sheet.rules.filter((rule) => ruleStatus(rule) === 'unused').map((rule) => ({ sheet, rule })))
    .sort((a, b) => b.rule.bytes - a.rule.bytes);
  const note = report.classes.length > 0 && fewPagesNote(report.auditedPageCount);
  return [
    table(['Stylesheet', 'Used:', 'Possible:', 'Unknown:', 'Unused:', 'Unused size:'], sheets, ({ sheet, usage }) => [
      nameOf(sheet),
      ...[usage.used, usage.possible, usage.unknown, usage.unused].map(({ rules }) => formatCount(rules)),
      formatBytes(usage.unused.bytes),
    ]),
    ...folded(
      'Unused rules, largest first',
      unusedRules.length,
      table(['Rule', 'Place', 'Size:'], unusedRules, ({ sheet, rule }) => [
        code(rule.selectors.map(({ selector }) => selector).join(', ')),
        `${nameOf(sheet)} line ${rule.line}`,
        formatBytes(rule.bytes),
      ]),
    ),
    ...(note ? [note] : []),
    ...adviceSection('Change freely', 'change-freely', report),
    ...adviceSection('Do not touch', 'do-not-touch', report),
  ];
}

function headline({ selectors, stylesheets }: Report): string {
  if (selectors.length > 0) {
    const matchCount = matchCountIn({ selectors });
    return `${countOf(matchCount, 'match')} of ${countOf(selectors.length, 'selector')}`;
  }
  const { unused, total } = usageOf(stylesheets);
  const size = `${formatBytes(unused.bytes)}, ${formatShare(unused.bytes, total.bytes)}`;
  return `${formatCount(unused.rules)} of ${countOf(total.rules, 'rule')} unused (${size})`;
}

/** A summary that fits a pull-request comment, however large the run. */
export function renderMarkdown(report: Report): string {
  return comment([
    `### check-css: ${headline(report)}`,
    `The verdicts rest on ${countOf(report.auditedPageCount, 'page')}.`,
    ...problems(report),
    ...(report.selectors.length > 0 ? countSections(report) : stylesheetSections(report)),
  ]);
}
