// What a swap changes, for a pull-request comment.
import type { Change } from '../../contracts/results/change.ts';
import type { Report } from '../../contracts/results/report.ts';
import {
  changedPages,
  type ChangeLine,
  changeLines,
  placeOfEdit,
  spellEdit,
  UNTESTED_REASONS,
} from '../model/change-lines.ts';
import { countOf, formatCount } from '../../text/figures.ts';
import { code, folded, list, table } from './markdown-parts.ts';

/** With the limits on rows and on code, this keeps the comment under GitHub's limit. */
const MAX_VALUES = 3;
const MAX_VALUE_LENGTH = 60;

function valuesCell({ values }: ChangeLine): string {
  const value = (text: string): string => code(text, MAX_VALUE_LENGTH);
  const shown = values
    .slice(0, MAX_VALUES)
    .map(({ name, before, after }) => `${value(name)} ${value(before)} → ${value(after)}`);
  return [...shown, ...(values.length > MAX_VALUES ? [`and ${values.length - MAX_VALUES} more`] : [])].join('<br>');
}

function changeTable(lines: ChangeLine[], hasSelectors: boolean): string {
  const from = hasSelectors ? 0 : 1;
  return table(['Rule', 'Change', 'State', 'Elements:', 'Pages:'].slice(from), lines, (line) =>
    [
      code(line.selector ?? ''),
      valuesCell(line),
      line.state ? code(line.state) : 'as loaded',
      formatCount(line.elementCount),
      formatCount(line.pageCount ?? 0),
    ].slice(from),
  );
}

export function changeSections({ pages }: Report, { properties, pairs, unusedFiles, untested }: Change): string[] {
  const { set, following } = changeLines(properties);
  const changed = changedPages({ pages });
  return [
    ...(set.length > 0 ? [changeTable(set, true)] : []),
    ...folded('Changes that only follow', following.length, changeTable(following, false)),
    ...folded(
      'Changed pages',
      changed.length,
      table(['Page', 'Elements:'], changed, ({ url, elementCount }) => [code(url), formatCount(elementCount)]),
    ),
    ...folded(
      'Untested edits, in force on no page',
      untested.length,
      table(['Rule', 'Edit', 'Place', 'Why'], untested, (edit) => [
        code(spellEdit(edit)),
        edit.edit,
        code(placeOfEdit(edit)),
        UNTESTED_REASONS[edit.reason],
      ]),
    ),
    ...folded(
      'Swapped stylesheets',
      pairs.length,
      list(pairs, ({ file, url, pageCount }) => `${code(file)} replaces ${code(url)} on ${countOf(pageCount, 'page')}`),
    ),
    ...folded(
      'Files that no page loads',
      unusedFiles.length,
      list(unusedFiles, (file) => code(file)),
    ),
  ];
}
