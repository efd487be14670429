import { writeJson } from '../../codecs/index.ts';
import type { DIFF_FORMATS } from '../../contracts/request/defaults.ts';
import type { ClassChange, Diff, SelectorChange, VerdictSnapshot } from '../../contracts/results/diff.ts';
import { placeOfChange } from './diff-selectors.ts';
import { countOf, formatCount } from '../../text/figures.ts';
import { code, comment, folded, list } from '../formats/markdown-parts.ts';
import { formatPlace } from '../model/places.ts';
import { painter, safeText, shortened, tableLines } from '../../text/terminal.ts';

const MAX_TEXT_ROWS = 50;
const INCOMPLETE = 'A run is incomplete, so a change may be no more than a page that was not seen.';

/** `subject` and `place` come from a page and must be escaped. `change` is our own text. */
interface Line {
  subject: string;
  change: string;
  place?: string;
}

function describe({ status, count, pageCount }: VerdictSnapshot): string {
  return count > 0 ? `${formatCount(count)} on ${countOf(pageCount, 'page')}` : status;
}

function changeOf({ before, after }: Omit<ClassChange, 'name'>): string {
  if (!before || !after) return before ? `gone, was ${describe(before)}` : `new, ${after ? describe(after) : ''}`;
  const impacts = before.impact === after.impact ? '' : `, impact ${before.impact} → ${after.impact}`;
  return `${describe(before)} → ${describe(after)}${impacts}`;
}

function selectorLine(change: SelectorChange): Line {
  const { selector, context, place } = change;
  return {
    subject: context.length > 0 ? `${selector} in ${context.join(' ')}` : selector,
    change: changeOf(change),
    place: place ? formatPlace(placeOfChange(place)) : undefined,
  };
}

function sectionsOf({ selectors, classes, pages }: Diff): [title: string, lines: Line[]][] {
  return Object.entries({
    'Newly unused': selectors.newlyUnused.map(selectorLine),
    Revived: selectors.revived.map(selectorLine),
    'Counts changed': selectors.recounted.map(selectorLine),
    'Selectors added': selectors.added.map(selectorLine),
    'Selectors gone': selectors.gone.map(selectorLine),
    Classes: classes.map((change) => ({ subject: `.${change.name}`, change: changeOf(change) })),
    Pages: [
      ...pages.added.map((url) => ({ subject: url, change: 'added' })),
      ...pages.gone.map((url) => ({ subject: url, change: 'gone' })),
      ...pages.statusChanged.map(({ url, before, after }) => ({ subject: url, change: `${before} → ${after}` })),
    ],
  }).filter(([, lines]) => lines.length > 0);
}

function diffText(diff: Diff, color: boolean): string {
  const paint = painter(color);
  const paragraphs = sectionsOf(diff).map(([title, lines]) => {
    const rows = lines
      .slice(0, MAX_TEXT_ROWS)
      .map(({ subject, change, place = '' }) => [
        `  ${shortened(safeText(subject), 70)}`,
        change,
        paint('dim', safeText(place)),
      ]);
    const unlisted = lines.length - rows.length;
    return [
      paint('bold', `${title} (${formatCount(lines.length)})`),
      ...tableLines(rows, 'lll'),
      ...(unlisted > 0 ? [paint('dim', `  and ${formatCount(unlisted)} more: see --format json`)] : []),
    ].join('\n');
  });
  if (!diff.changed) paragraphs.push('Nothing changed.');
  if (!diff.complete) paragraphs.push(paint('red', INCOMPLETE));
  return `${paragraphs.join('\n\n')}\n`;
}

function diffMarkdown(diff: Diff): string {
  const { newlyUnused, revived } = diff.selectors;
  const figures = `${countOf(newlyUnused.length, 'selector')} newly unused, ${formatCount(revived.length)} revived`;
  const item = ({ subject, change, place }: Line): string =>
    `${code(subject)}: ${change}${place ? ` (${code(place)})` : ''}`;
  return comment([
    `### check-css: ${diff.changed ? figures : 'nothing changed'}`,
    ...(diff.complete ? [] : [`**${INCOMPLETE}**`]),
    ...sectionsOf(diff).flatMap(([title, lines]) => folded(title, lines.length, list(lines, item))),
  ]);
}

export const DIFF_RENDERERS: Record<(typeof DIFF_FORMATS)[number], (diff: Diff, color: boolean) => string> = {
  text: diffText,
  json: (diff) => `${writeJson(diff, { pretty: true })}\n`,
  markdown: diffMarkdown,
};
