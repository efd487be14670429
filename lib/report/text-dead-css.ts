// The text report's lists of what can go, where it was written, and what keeps the rest.
import type { Report } from '../contracts/report.ts';
import { fittedTableLines, safeText, shortened } from '../text/terminal.ts';
import { type DeadRule, deadRules, lacksSources, SHARED_LINE } from './dead-rules.ts';
import { countOf, formatBytes, formatCount } from './figures.ts';
import { evidencePlace, formatPlace, MAP_ADVICE, selectorText } from './places.ts';
import { hasSources, type SourceTotal, sourceTotals } from './source-totals.ts';
import { type ListLayout, listLines } from './text-list.ts';
import { topEvidence } from './top-evidence.ts';

const MAX_RULES = 5;
const MAX_OWN_FILES = 5;
const MAX_DEPENDENCIES = 3;
const MAX_EXPRESSIONS = 3;

function sourceLines({ stylesheets }: Report, layout: ListLayout): string[] {
  const totals = hasSources(stylesheets) ? sourceTotals(stylesheets).filter(({ usage }) => usage.unused.rules > 0) : [];
  const rowOf = ({ name, isAllUnused, usage: { unused, total } }: SourceTotal): string[] => [
    `  ${formatBytes(unused.bytes).padStart(8)}`,
    safeText(name),
    isAllUnused
      ? layout.paint('red', total.rules === 1 ? 'its only rule' : `all ${countOf(total.rules, 'rule')}`)
      : `${formatCount(unused.rules)} of ${countOf(total.rules, 'rule')}`,
  ];
  const table = (shown: SourceTotal[]): string[] => fittedTableLines(shown.map(rowOf), 'rlr', { ...layout, index: 1 });
  const [own, dependencies] = [totals.filter((each) => !each.isDependency), totals.filter((each) => each.isDependency)];
  return [
    ...listLines('Unused by source file', own, MAX_OWN_FILES, layout, table),
    ...listLines('Unused in dependencies', dependencies, MAX_DEPENDENCIES, layout, table),
  ];
}

function ruleLines(title: string, rules: DeadRule[], layout: ListLayout): string[] {
  return listLines(title, rules, MAX_RULES, layout, (shown) => {
    const rows = shown.map(({ rule, place, isOnSharedLine }) => [
      `  ${formatBytes(rule.bytes).padStart(8)}`,
      safeText(selectorText(rule)),
      safeText(formatPlace(place)) + (isOnSharedLine ? ' *' : ''),
    ]);
    const footnote = shown.some(({ isOnSharedLine }) => isOnSharedLine)
      ? [layout.paint('dim', `  * ${SHARED_LINE}`)]
      : [];
    return [...fittedTableLines(rows, 'rll', { ...layout, index: 1 }), ...footnote];
  });
}

function evidenceLines({ stylesheets, pages }: Report, layout: ListLayout): string[] {
  const { paint, columns } = layout;
  return listLines('Code that keeps the most CSS alive', topEvidence(stylesheets), MAX_EXPRESSIONS, layout, (shown) => [
    ...shown.flatMap(({ evidence, rules, bytes }) => {
      const by = evidence.strength ? `, by a ${evidence.strength}` : '';
      const place = safeText(evidencePlace(evidence, pages[0]?.finalUrl));
      return [
        `  ${formatBytes(bytes).padStart(8)}  ${place} keeps ${countOf(rules, 'rule')}${by}`,
        paint('dim', `            ${shortened(safeText(evidence.text).trim(), Math.max(20, columns - 12))}`),
      ];
    }),
    paint('dim', '  If one never adds a class, set it aside: --ignore-evidence FILE:LINE'),
  ]);
}

export function deadCssParagraphs(report: Report, layout: ListLayout): string[][] {
  const { stylesheets } = report;
  const mapAdvice = lacksSources(stylesheets) ? [layout.paint('dim', `  ${MAP_ADVICE}`)] : [];
  return [
    sourceLines(report, layout),
    [...ruleLines('Largest unused rules', deadRules(stylesheets, 'unused'), layout), ...mapAdvice],
    layout.all ? ruleLines('Probably unused rules', deadRules(stylesheets, 'probablyUnused'), layout) : [],
    evidenceLines(report, layout),
  ];
}
