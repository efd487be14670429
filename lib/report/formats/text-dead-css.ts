// The text report's lists of what can go, where it was written, and what keeps the rest.
import type { Report } from '../../contracts/results/report.ts';
import { fittedTableLines, safeText, shortened } from '../../text/terminal.ts';
import { DEAD_DEFINITIONS_TITLE, deadDefinitions } from '../model/dead-definitions.ts';
import { type DeadRule, deadRules, mapAdvice, SHARED_LINE } from '../model/dead-rules.ts';
import { countOf, formatBytes, formatCount } from '../../text/figures.ts';
import { evidencePlace, formatPlace } from '../model/places.ts';
import { type SourceTotal, sourceTotals } from '../model/source-totals.ts';
import { type ListLayout, listLines } from './text-list.ts';
import { IGNORE_CAVEAT, topEvidence } from '../model/top-evidence.ts';

const MAX_RULES = 5;
const MAX_DEFINITIONS = 3;
const MAX_OWN_FILES = 5;
const MAX_DEPENDENCIES = 3;
const MAX_EXPRESSIONS = 3;
const MAX_LIST_LENGTH = 36;

/** Padded, so that the sizes of all lists line up. */
const sizeCell = (bytes: number): string => `  ${formatBytes(bytes).padStart(8)}`;

function sourceLines({ stylesheets }: Report, layout: ListLayout): string[] {
  const totals = sourceTotals(stylesheets).filter(({ usage }) => usage.unused.rules > 0);
  const rowOf = ({ name, isAllUnused, usage: { unused, total } }: SourceTotal): string[] => [
    sizeCell(unused.bytes),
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

/** A long list of selectors is told by its first, since one that is cut in the middle reads as another selector. */
function ruleName({ rule: { selectors } }: DeadRule): string {
  const names = selectors.map(({ selector }) => safeText(selector));
  const isShort = names.length === 1 || names.join(', ').length <= MAX_LIST_LENGTH;
  return isShort ? names.join(', ') : `${names[0]}, +${names.length - 1}`;
}

/** The project's own rules, and under a title of their own its dependencies'. */
function ruleLines(title: string, dependencyTitle: string, rules: DeadRule[], layout: ListLayout): string[] {
  let hasSharedLine = false;
  const table = (shown: DeadRule[]): string[] => {
    hasSharedLine ||= shown.some(({ isOnSharedLine }) => isOnSharedLine);
    const rows = shown.map((each) => [
      sizeCell(each.rule.bytes),
      ruleName(each),
      safeText(formatPlace(each.place)) + (each.isOnSharedLine ? ' *' : ''),
    ]);
    return fittedTableLines(rows, 'rll', { ...layout, index: 1 });
  };
  const [own, dependencies] = [rules.filter((each) => !each.isDependency), rules.filter((each) => each.isDependency)];
  const lines = [
    ...listLines(title, own, MAX_RULES, layout, table),
    ...listLines(dependencyTitle, dependencies, MAX_DEPENDENCIES, layout, table),
  ];
  return hasSharedLine ? [...lines, layout.paint('dim', `  * ${SHARED_LINE}`)] : lines;
}

function definitionLines(report: Report, layout: ListLayout): string[] {
  return listLines(DEAD_DEFINITIONS_TITLE, deadDefinitions(report), MAX_DEFINITIONS, layout, (shown) => {
    const rows = shown.map(({ label, bytes, places }) => [sizeCell(bytes), safeText(label), safeText(places)]);
    return fittedTableLines(rows, 'rll', { ...layout, index: 1 });
  });
}

function evidenceLines({ stylesheets, pages }: Report, layout: ListLayout): string[] {
  const { paint, columns } = layout;
  return listLines('Code that keeps the most CSS alive', topEvidence(stylesheets), MAX_EXPRESSIONS, layout, (shown) => [
    ...shown.flatMap(({ evidence, rules, bytes }) => {
      const by = evidence.strength ? `, by a ${evidence.strength}` : '';
      const place = safeText(evidencePlace(evidence, pages[0]?.finalUrl));
      return [
        `${sizeCell(bytes)}  ${place} keeps ${countOf(rules, 'rule')}${by}`,
        paint('dim', `            ${shortened(safeText(evidence.text).trim(), Math.max(20, columns - 12))}`),
      ];
    }),
    paint('dim', '  If one never adds a class, set its line aside: --ignore-evidence FILE:LINE'),
    paint('dim', `  ${IGNORE_CAVEAT}`),
  ]);
}

export function deadCssParagraphs(report: Report, layout: ListLayout): string[][] {
  const { stylesheets } = report;
  const advice = mapAdvice(stylesheets, safeText).map((line) => layout.paint('dim', `  ${line}`));
  const [unused, guessed] = [
    deadRules(stylesheets, 'unused'),
    layout.all ? deadRules(stylesheets, 'probablyUnused') : [],
  ];
  return [
    sourceLines(report, layout),
    [...ruleLines('Largest unused rules', 'Largest unused rules of dependencies', unused, layout), ...advice],
    ruleLines('Probably unused rules', 'Probably unused rules of dependencies', guessed, layout),
    definitionLines(report, layout),
    evidenceLines(report, layout),
  ];
}
