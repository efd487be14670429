import { writeJson } from '../../codecs/index.ts';
import type { DIFF_FORMATS } from '../../contracts/request/defaults.ts';
import type {
  ClassChange,
  DeclarationChange,
  Diff,
  SelectorChange,
  VerdictSnapshot,
} from '../../contracts/results/diff.ts';
import type { Fate } from '../../contracts/results/fate.ts';
import { fateWords } from '../../jobs/explain/declaration-sections.ts';
import { placeOfChange } from './diff-selectors.ts';
import { countOf, formatCount } from '../../text/figures.ts';
import { markdownOf } from '../formats/markdown.ts';
import { textLines } from '../formats/text.ts';
import { code, type Inline, place, quiet, toned } from '../model/inline.ts';
import { formatPlace } from '../model/places.ts';
import { list, type Section, table, text } from '../model/section.ts';
import { painter } from '../../text/terminal.ts';

/** @limit reports `diff` text: cut to {MAX_TEXT_ROWS} rows a list. */
const MAX_TEXT_ROWS = 50;
const INCOMPLETE = 'A run is incomplete, so a change may be no more than a page that was not seen.';
const PARTIAL =
  'A run saw only a part of its site, so "unused" means not seen in use. Its report says why, and what to do.';

interface Line {
  subject: string;
  change: string;
  where?: string;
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
  const { selector, context } = change;
  return {
    subject: context.length > 0 ? `${selector} in ${context.join(' ')}` : selector,
    change: changeOf(change),
    where: change.place ? formatPlace(placeOfChange(change.place)) : undefined,
  };
}

function declarationLine(change: DeclarationChange): Line {
  const { selector, atRules, property, value, before, after } = change;
  const told = (fate: Fate | null): string => (fate ? fateWords(fate) : 'absent');
  return {
    subject: `${selector} { ${property}: ${value} }${atRules.length > 0 ? ` in ${atRules.join(' ')}` : ''}`,
    change: `${told(before)} → ${told(after)}`,
    where: change.place,
  };
}

function listsOf({ selectors, classes, declarations = [], pages }: Diff): [title: string, lines: Line[]][] {
  return Object.entries({
    'Newly unused': selectors.newlyUnused.map(selectorLine),
    Revived: selectors.revived.map(selectorLine),
    'Counts changed': selectors.recounted.map(selectorLine),
    'Selectors added': selectors.added.map(selectorLine),
    'Selectors gone': selectors.gone.map(selectorLine),
    Classes: classes.map((change) => ({ subject: `.${change.name}`, change: changeOf(change) })),
    Declarations: declarations.map(declarationLine),
    Pages: [
      ...pages.added.map((url) => ({ subject: url, change: 'added' })),
      ...pages.gone.map((url) => ({ subject: url, change: 'gone' })),
      ...pages.statusChanged.map(({ url, before, after }) => ({ subject: url, change: `${before} → ${after}` })),
    ],
  }).filter(([, lines]) => lines.length > 0);
}

const partialNote = ({ isPartial, selectors }: Diff): Section =>
  text(isPartial === true && selectors.newlyUnused.length > 0 && PARTIAL);

function diffText(diff: Diff, color: boolean): string {
  const tables = listsOf(diff).map(([title, lines]) =>
    table(lines, {
      title: `${title} (${formatCount(lines.length)})`,
      shownCount: MAX_TEXT_ROWS,
      restHint: 'see --format json',
      columns: [
        { heading: 'Subject', cell: ({ subject }) => code(subject, 70) },
        { heading: 'Change', cell: ({ change }) => change },
        { heading: 'Place', cell: ({ where = '' }) => quiet(place(where)) },
      ],
    }),
  );
  const remarks = [
    text(!diff.changed && 'Nothing changed.'),
    text(!diff.complete && toned('bad', INCOMPLETE)),
    partialNote(diff),
  ];
  return `${textLines([...tables, ...remarks], { paint: painter(color) }).join('\n')}\n`;
}

function diffMarkdown(diff: Diff): string {
  const { newlyUnused, revived } = diff.selectors;
  const figures = [
    `${countOf(newlyUnused.length, 'selector')} newly unused, ${formatCount(revived.length)} revived`,
    diff.declarations ? `, ${countOf(diff.declarations.length, 'declaration')} changed` : '',
  ];
  const item = ({ subject, change, where }: Line): Inline => [
    code(subject),
    `: ${change}`,
    where ? [' (', place(where), ')'] : '',
  ];
  return markdownOf([
    {
      kind: 'headline',
      content: diff.changed ? figures : 'nothing changed',
      basis: diff.complete ? '' : toned('bad', INCOMPLETE),
    },
    partialNote(diff),
    ...listsOf(diff).map(([title, lines]) => list(lines.map(item), { title })),
  ]);
}

export const DIFF_RENDERERS: Record<(typeof DIFF_FORMATS)[number], (diff: Diff, color: boolean) => string> = {
  text: diffText,
  json: (diff) => `${writeJson(diff, { pretty: true })}\n`,
  markdown: diffMarkdown,
};
