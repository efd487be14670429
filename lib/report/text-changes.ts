// What a swap changes, on one screen.
import type { Change } from '../contracts/change.ts';
import type { Report } from '../contracts/report.ts';
import { type Paint, safeText, shortened } from '../text/terminal.ts';
import {
  changeHeadline,
  type ChangeLine,
  changeLines,
  placeOfEdit,
  spellEdit,
  spellReach,
  UNTESTED_REASONS,
} from './change-lines.ts';
import { countOf, formatCount } from './figures.ts';

const MAX_PAIRS = 4;
const MAX_CHANGES = 10;
const MAX_VALUES = 2;
const MAX_PAGES = 3;
const MAX_UNTESTED = 5;

const short = (text: string, maxCharacters: number): string => shortened(safeText(text), maxCharacters);

function capped<Item>(items: Item[], maxCount: number, lineOf: (item: Item) => string, paint: Paint): string[] {
  const rest =
    items.length > maxCount
      ? [paint('dim', `  and ${formatCount(items.length - maxCount)} more: see --format json`)]
      : [];
  return [...items.slice(0, maxCount).map(lineOf), ...rest];
}

function changeLine({ selector, state, values, ...reach }: ChangeLine, paint: Paint): string {
  const shown = values
    .slice(0, MAX_VALUES)
    .map(({ name, before, after }) => `${name} ${short(before, 32)} → ${short(after, 32)}`);
  if (values.length > MAX_VALUES) shown.push(`${values.length - MAX_VALUES} more`);
  const subject = selector ? `${paint('cyan', short(selector, 48))}: ` : '';
  return `  ${subject}${shown.join('; ')}, ${spellReach(reach)}${state ? paint('yellow', ` (${state})`) : ''}`;
}

function pairLines({ pairs, unusedFiles }: Change, paint: Paint): string[] {
  const named = unusedFiles
    .slice(0, 3)
    .map((file) => short(file, 60))
    .join(', ');
  const more = unusedFiles.length > 3 ? ` and ${formatCount(unusedFiles.length - 3)} more` : '';
  return [
    ...capped(
      pairs,
      MAX_PAIRS,
      ({ file, url, pageCount }) => `${short(file, 60)} replaces ${short(url, 80)} on ${countOf(pageCount, 'page')}`,
      paint,
    ),
    ...(pairs.length > 0 && unusedFiles.length > 0 ? [paint('yellow', `No page loads ${named}${more}`)] : []),
  ];
}

function differenceLines({ properties, followerCount }: Change, paint: Paint): string[] {
  const { set, following } = changeLines(properties);
  const lines = capped(set.length > 0 ? set : following, MAX_CHANGES, (line) => changeLine(line, paint), paint);
  if (set.length === 0 || followerCount === 0) return lines;
  const names = [...new Set(following.flatMap(({ values }) => values.map(({ name }) => name)))];
  const examples = names.length > 0 ? `, in ${names.slice(0, 3).join(', ')}${names.length > 3 ? ' and more' : ''}` : '';
  return [
    ...lines,
    paint(
      'dim',
      `  ${countOf(followerCount, 'other element')} only ${followerCount === 1 ? 'follows' : 'follow'} from this${examples}`,
    ),
  ];
}

function pageLines({ pages }: Report): string[] {
  const changed = pages
    .map(({ url, change }) => ({ url, elementCount: change?.elementCount ?? 0 }))
    .filter(({ elementCount }) => elementCount > 0)
    .sort((a, b) => b.elementCount - a.elementCount);
  const lines = changed.slice(0, MAX_PAGES).map((page) => `  ${short(page.url, 90)}  ${spellReach(page)}`);
  return lines.length > 0 ? [changed.length > MAX_PAGES ? 'Most changed pages' : 'Changed pages', ...lines] : [];
}

function untestedLines({ untested, editCount }: Change, paint: Paint): string[] {
  if (untested.length === 0) return [];
  return [
    `${paint('yellow', 'Untested:')} ${formatCount(untested.length)} of ${countOf(editCount, 'edit')}, in force on no page`,
    ...capped(
      untested,
      MAX_UNTESTED,
      (edit) =>
        `  ${paint('cyan', short(spellEdit(edit), 60))} ${paint('dim', `(${edit.edit}, ${short(placeOfEdit(edit), 50)})`)}: ${UNTESTED_REASONS[edit.reason]}`,
      paint,
    ),
  ];
}

export function changeParagraphs(report: Report, change: Change, paint: Paint): string[][] {
  return [
    pairLines(change, paint),
    [paint('bold', changeHeadline(change, report.auditedPageCount)), ...differenceLines(change, paint)],
    pageLines(report),
    untestedLines(change, paint),
  ];
}
