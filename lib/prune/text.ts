// What `prune` prints.
import { groupBy } from '../collections/maps.ts';
import { gzipSync } from 'node:zlib';
import { spellViewport } from '../text/viewport.ts';
import { countOf, formatBytes, formatCount, formatShare } from '../text/figures.ts';
import { andMore } from '../text/first-of.ts';
import { type Paint, safeText, shortened, tableLines } from '../text/terminal.ts';
import type { PrunedSheet } from './prune-run.ts';
import type { PageState } from './verify-page.ts';
import type { Verification } from './verify.ts';

const MAX_STATES = 10;
/** @limit pruning Differences printed: {MAX_DIFFERENCES_PER_STATE} for each of {MAX_STATES} pages. */
const MAX_DIFFERENCES_PER_STATE = 5;
const MAX_COVERED_PAGES = 20;

function cappedList<Item>(items: Item[], maxCount: number, linesOf: (item: Item) => string[]): string[] {
  const rest = items.length > maxCount ? [andMore(items.length - maxCount)] : [];
  return [...items.slice(0, maxCount).flatMap(linesOf), ...rest].map((line) => `  ${shortened(safeText(line), 300)}`);
}

function sizesOf({ original, pruned }: PrunedSheet): { plain: [number, number]; gzipped: [number, number] } {
  return {
    plain: [original.length, pruned.length],
    gzipped: [gzipSync(original).length, gzipSync(pruned).length],
  };
}

function notesOn(sheets: PrunedSheet[], inlineCount: number): string[] {
  const keptCount = sheets.reduce((sum, { keptSelectors }) => sum + keptSelectors, 0);
  const definitionCount = sheets.reduce((sum, { removedDefinitions }) => sum + removedDefinitions, 0);
  const renamed = sheets.filter(({ id, path }) => path.includes(id.slice(0, 8)));
  return [
    ...(definitionCount > 0
      ? [`Removed ${countOf(definitionCount, 'definition')} of unused keyframes, fonts and custom properties.`]
      : []),
    ...sheets.flatMap(({ path, unchangedReason }) =>
      unchangedReason ? [`${path} is unchanged: ${unchangedReason}.`] : [],
    ),
    ...renamed.map(({ path, url }) => `${path} is one of several stylesheets at the path of ${url}.`),
    ...(keptCount > 0
      ? [`Kept ${countOf(keptCount, 'unused selector')}, whose removal could change other rules.`]
      : []),
    ...(inlineCount > 0 ? [`Left out ${countOf(inlineCount, 'inline or script-built stylesheet')}.`] : []),
  ].map(safeText);
}

export function savingsLines(sheets: PrunedSheet[], inlineCount: number, folder: string, paint: Paint): string[] {
  if (sheets.length === 0) return ['The run has no stylesheet that is a file, so nothing was written.'];
  const sizes = sheets.map(sizesOf);
  const change = (pair: number[] = []): string => pair.map(formatBytes).join(' → ');
  const saved = (kind: 'plain' | 'gzipped'): string => {
    const [before = 0, after = 0] = [0, 1].map((side) => sizes.reduce((sum, size) => sum + (size[kind][side] ?? 0), 0));
    return `${formatBytes(before - after)} (${formatShare(Math.max(before - after, 0), before)})`;
  };
  const rows = [
    ['Stylesheet', 'Rules removed', 'Selectors trimmed', 'Size', 'Gzipped'].map((cell) => paint('bold', cell)),
    ...sheets.map(({ path, removedRules, removedSelectors }, index) => [
      shortened(safeText(path), 60),
      formatCount(removedRules),
      formatCount(removedSelectors),
      change(sizes[index]?.plain),
      change(sizes[index]?.gzipped),
    ]),
  ];
  return [
    ...tableLines(rows, 'lrrrr'),
    '',
    `${paint('bold', `Saved ${saved('plain')}`)}, or ${saved('gzipped')} gzipped. Written to ${safeText(folder)}.`,
    ...notesOn(sheets, inlineCount),
  ];
}

export const maskedLine = (url: string): string =>
  `${safeText(url)} was not pruned: it holds a secret, which is masked in the stored run.`;

const viewportOf = ({ viewport }: PageState): string => spellViewport(viewport);
const stageOf = ({ stepNumber, recorded }: PageState): string =>
  recorded ? `in ${recorded}` : stepNumber ? `after step ${stepNumber}` : 'as loaded';
const nameOf = (state: PageState): string => `${state.url} at ${viewportOf(state)}, ${stageOf(state)}`;

function coverageLines({ compared, elementCount, unapplied, unappliedInlineCount }: Verification): string[] {
  const stagesByUrl = new Map<string, Set<string>>();
  for (const [url, states] of groupBy(compared, (state) => state.url)) {
    const recordedCount = new Set(states.flatMap(({ recorded }) => recorded ?? [])).size;
    const stages = states.filter(({ recorded }) => !recorded).map(stageOf);
    stagesByUrl.set(
      url,
      new Set([...stages, ...(recordedCount > 0 ? [`in ${countOf(recordedCount, 'recorded state')}`] : [])]),
    );
  }
  const viewports = [...new Set(compared.map(viewportOf))].join(', ');
  return [
    `Compared ${countOf(elementCount, 'element')} on ${countOf(stagesByUrl.size, 'page')}, in chrome at ${viewports}:`,
    ...cappedList([...stagesByUrl], MAX_COVERED_PAGES, ([url, stages]) => [`${url}  ${[...stages].join(', ')}`]),
    'Each was also compared in the hover, focus and active states and the media that the removed rules name.',
    'Not covered: other pages and browsers, and what a script shows only after a step that the run lacks.',
    ...unapplied.map(({ path }) => `Not covered: ${safeText(path)}, which no page applied.`),
    ...(unappliedInlineCount > 0
      ? [
          `Not covered: ${countOf(unappliedInlineCount, 'inline or script-built stylesheet')}, which could not be swapped.`,
        ]
      : []),
  ];
}

export function verificationLines(verification: Verification, paint: Paint): string[] {
  const { compared, differing, failed, outdated, integrity } = verification;
  const shown = (value: string): string => shortened(value || '(not set)', 60);
  const differences = cappedList(differing, MAX_STATES, ({ state, differences: all }) => [
    nameOf(state),
    ...cappedList(all, MAX_DIFFERENCES_PER_STATE, ({ element, property, before, after, state: tried }) => [
      `${element}  ${property}: ${shown(before)} → ${shown(after)}${tried ? ` (${tried})` : ''}`,
    ]),
  ]);
  const gaps = [
    ...cappedList(failed, MAX_STATES, ({ state, message }) => [`${nameOf(state)}: ${message}`]),
    ...cappedList(outdated, MAX_STATES, ({ url }) => [`${url} has changed since the audit. Audit again.`]),
  ];
  return [
    ...(compared.length > 0 ? coverageLines(verification) : []),
    ...integrity.map(({ path }) =>
      paint(
        'yellow',
        `A page gives an integrity hash for ${safeText(path)}: update it, or browsers will refuse the file.`,
      ),
    ),
    '',
    ...(differing.length > 0
      ? [paint('red', 'Verification failed: the pruned CSS changes these styles. Do not use it.'), ...differences]
      : []),
    ...(gaps.length > 0 ? [paint('red', 'Verification is incomplete:'), ...gaps] : []),
    ...(differing.length + gaps.length === 0 ? [paint('green', 'Verified: no computed style differs.')] : []),
  ];
}
