// What a swap changes, on one screen.
import type { Change } from '../../contracts/results/change.ts';
import type { Report } from '../../contracts/results/report.ts';
import { safeText, shortened } from '../../text/terminal.ts';
import {
  changedPages,
  changeHeadline,
  type ChangeLine,
  changeLines,
  placeOfEdit,
  spellEdit,
  spellReach,
  UNTESTED_REASONS,
} from '../model/change-lines.ts';
import { countOf, formatCount } from '../../text/figures.ts';
import { type ListLayout, listLines } from './text-list.ts';

type Layout = Omit<ListLayout, 'columns'>;

const MAX_PAIRS = 3;
const MAX_CHANGES = 8;
const MAX_VALUES = 2;
const MAX_NAMES = 3;
const MAX_PAGES = 3;
const MAX_UNTESTED = 3;

const short = (text: string, maxCharacters: number): string => shortened(safeText(text), maxCharacters);

function capped(lines: string[], maxCount: number, { paint, all }: Layout): string[] {
  if (all || lines.length <= maxCount) return lines;
  return [
    ...lines.slice(0, maxCount),
    paint('dim', `  and ${formatCount(lines.length - maxCount)} more; --all lists them all`),
  ];
}

function firstOf(texts: string[], maxCount: number, separator: string, { all }: Layout): string {
  if (all || texts.length <= maxCount) return texts.join(separator);
  return `${texts.slice(0, maxCount).join(separator)} and ${formatCount(texts.length - maxCount)} more`;
}

function pairLines({ pairs, unusedFiles }: Change, layout: Layout): string[] {
  const lines = pairs.map(
    ({ file, url, pageCount }) => `${short(file, 60)} replaces ${short(url, 80)} on ${countOf(pageCount, 'page')}`,
  );
  const unused = firstOf(
    unusedFiles.map((file) => short(file, 60)),
    MAX_NAMES,
    ', ',
    layout,
  );
  // With no pair at all, the report's gap says it.
  const note = pairs.length > 0 && unused ? [layout.paint('yellow', `No page loads ${unused}`)] : [];
  return [...capped(lines, MAX_PAIRS, layout), ...note];
}

function changeLine({ selector, state, values, ...reach }: ChangeLine, layout: Layout): string {
  const { paint } = layout;
  const changes = values.map(
    ({ name, before, after }) => `${safeText(name)} ${short(before, 48)} → ${short(after, 48)}`,
  );
  const subject = selector ? `${paint('cyan', short(selector, 48))}: ` : '';
  const where = state ? paint('yellow', ` (${safeText(state)})`) : '';
  return `  ${subject}${firstOf(changes, MAX_VALUES, '; ', layout)}, ${spellReach(reach)}${where}`;
}

function differenceLines({ properties, followerCount }: Change, layout: Layout): string[] {
  const { set, following } = changeLines(properties);
  const isFolded = set.length > 0 && !layout.all;
  const lines = capped(
    (isFolded ? set : [...set, ...following]).map((line) => changeLine(line, layout)),
    MAX_CHANGES,
    layout,
  );
  if (!isFolded || followerCount === 0) return lines;
  const names = [...new Set(following.flatMap(({ values }) => values.map(({ name }) => safeText(name))))];
  const followers = `${countOf(followerCount, 'other element')} only ${followerCount === 1 ? 'follows' : 'follow'}`;
  return [
    ...lines,
    layout.paint('dim', `  ${followers}${names.length > 0 ? `, in ${firstOf(names, MAX_NAMES, ', ', layout)}` : ''}`),
  ];
}

function untestedLine(edit: Change['untested'][number], { paint }: Layout): string {
  const place = paint('dim', `(${edit.edit}, ${short(placeOfEdit(edit), 60)})`);
  return `  ${paint('cyan', short(spellEdit(edit), 60))} ${place}: ${UNTESTED_REASONS[edit.reason]}`;
}

export function changeParagraphs(report: Report, change: Change, layout: Layout): string[][] {
  return [
    pairLines(change, layout),
    [layout.paint('bold', changeHeadline(change, report.auditedPageCount)), ...differenceLines(change, layout)],
    listLines('Changed pages', changedPages(report), MAX_PAGES, layout, (shown) =>
      shown.map((page) => `  ${short(page.url, 90)}  ${spellReach(page)}`),
    ),
    listLines('Untested edits, in force on no page', change.untested, MAX_UNTESTED, layout, (shown) =>
      shown.map((edit) => untestedLine(edit, layout)),
    ),
  ];
}
