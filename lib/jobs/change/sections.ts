// What a report says of a swap. The HTML report bundles it too, for the changes of one page.
import type { Change, ChangedProperty } from '../../contracts/results/change.ts';
import type { Report } from '../../contracts/results/report.ts';
import { code, type Inline, joined, page, place, quiet, strong, toned, value } from '../../report/model/inline.ts';
import {
  group,
  type JobSections,
  list,
  present,
  type Reader,
  type Section,
  table,
  type TableOf,
  text,
} from '../../report/model/section.ts';
import { countOf, formatCount } from '../../text/figures.ts';
import {
  changedPages,
  changeHeadline,
  type ChangeLine,
  changeLines,
  placeOfEdit,
  spellEdit,
  spellReach,
  UNTESTED_REASONS,
} from './change-lines.ts';

const SHOWN_ROWS = 3;
const SHOWN_CHANGES = 8;
const SHOWN_VALUES = 2;
const SHOWN_NAMES = 3;

const names = (items: Inline[], { all }: Reader): Inline => joined(items, ', ', all ? undefined : SHOWN_NAMES);

function swappedFiles({ pairs, unusedFiles }: Change, reader: Reader): Section {
  const isTerminal = reader.medium === 'terminal';
  const unused = unusedFiles.map((file) => place(file, 60));
  const rows = pairs.map(({ file, url, pageCount }) => [
    place(file, 60),
    ' replaces ',
    page(url, 80),
    ` on ${countOf(pageCount, 'page')}`,
  ]);
  if (!isTerminal)
    return group(list(rows, { title: 'Swapped stylesheets' }), list(unused, { title: 'Files that no page loads' }));
  return group(
    list(rows, { shownCount: SHOWN_ROWS, isFlush: true }),
    // With no pair at all, the report's gap says it.
    pairs.length > 0 && unused.length > 0 && text(toned('doubtful', 'No page loads ', names(unused, reader))),
  );
}

function changeTable(
  lines: ChangeLine[],
  { all, medium }: Reader,
  listing: Partial<TableOf<ChangeLine>> = {},
): Section {
  const valuesOf = ({ values }: ChangeLine, nameOf: (name: string) => Inline = code): Inline[] =>
    values.map(({ name, before, after }) => [nameOf(name), ' ', value(before, 48), ' → ', value(after, 48)]);
  return table(lines, {
    shownCount: SHOWN_CHANGES,
    columns: [
      lines.some(({ selector }) => selector) && { heading: 'Rule', cell: ({ selector = '' }) => code(selector) },
      { heading: 'Change', cell: (line) => ({ kind: 'lines', lines: valuesOf(line, (name) => quiet(code(name))) }) },
      medium !== 'viewer' && { heading: 'State', cell: ({ state }) => (state ? code(state) : quiet('as loaded')) },
      { heading: 'Elements', role: 'number', cell: ({ elementCount }) => formatCount(elementCount) },
      lines.some(({ pageCount }) => pageCount) && {
        heading: 'Pages',
        role: 'number',
        isMinor: true,
        cell: ({ pageCount = 0 }) => formatCount(pageCount),
      },
    ],
    // A phone has no room for a column of states.
    detail: ({ state }) => (medium === 'viewer' && state ? quiet('In the state ', code(state)) : undefined),
    sentence: (line) => [
      line.selector ? [toned('subject', code(line.selector, 48)), ': '] : '',
      joined(valuesOf(line), '; ', all ? undefined : SHOWN_VALUES),
      `, ${spellReach(line)}`,
      line.state ? toned('doubtful', ' (', code(line.state), ')') : '',
    ],
    ...listing,
  });
}

/** What edited rules set, and what only follows from that: in a whole run, or on one page. */
export function changedValues(
  { properties, followerCount }: { properties: ChangedProperty[]; followerCount: number },
  reader: Reader,
): Section {
  const { set, following } = changeLines(properties);
  const followers = `${countOf(followerCount, 'other element')} only ${followerCount === 1 ? 'follows' : 'follow'}`;
  if (reader.medium !== 'terminal') {
    const notes = followerCount > 0 ? [`${followers}, as by inheritance.`] : [];
    const listing = { title: 'Changes that only follow', isFolded: set.length > 0, notes };
    return group(changeTable(set, reader), changeTable(following, reader, listing));
  }
  if (reader.all || set.length === 0) return changeTable([...set, ...following], reader);
  const followed = [...new Set(following.flatMap(({ values }) => values.map(({ name }) => name)))].map((name) =>
    code(name),
  );
  const note = [followers, followed.length > 0 ? [', in ', names(followed, reader)] : ''];
  return changeTable(set, reader, { notes: followerCount > 0 ? [note] : [] });
}

function changedPageTable(report: Report): Section {
  return table(changedPages(report), {
    title: 'Changed pages',
    shownCount: SHOWN_ROWS,
    columns: [
      { heading: 'Page', cell: ({ url }) => page(url) },
      { heading: 'Elements', role: 'number', cell: ({ elementCount }) => formatCount(elementCount) },
    ],
    sentence: (changed) => [page(changed.url, 90), `  ${spellReach(changed)}`],
  });
}

function untestedEdits({ untested }: Change, { medium }: Reader): Section {
  return table(untested, {
    title: 'Untested edits, in force on no page',
    shownCount: SHOWN_ROWS,
    notes: medium === 'terminal' ? [] : ['They may change pages or states that this run did not see.'],
    columns: [
      { heading: 'Rule', cell: (edit) => code(spellEdit(edit)) },
      { heading: 'Edit', isMinor: true, cell: ({ edit }) => edit },
      { heading: 'Place', isMinor: true, cell: (edit) => place(placeOfEdit(edit)) },
      { heading: 'Why', cell: ({ reason }) => UNTESTED_REASONS[reason] },
    ],
    sentence: (edit) => [
      toned('subject', code(spellEdit(edit), 60)),
      ' ',
      quiet(`(${edit.edit}, `, place(placeOfEdit(edit), 60), ')'),
      `: ${UNTESTED_REASONS[edit.reason]}`,
    ],
  });
}

export const changeSections: JobSections = {
  headline: changeHeadline,
  basisLead: 'Tried on',
  risk: 'More may change',
  body(report, reader) {
    const { change } = report;
    if (!change) return [];
    const isTerminal = reader.medium === 'terminal';
    return present(
      isTerminal && swappedFiles(change, reader),
      group(isTerminal && text(strong(changeHeadline(report))), changedValues(change, reader)),
      { kind: 'pictures', of: 'changes' },
      changedPageTable(report),
      untestedEdits(change, reader),
      !isTerminal && swappedFiles(change, reader),
    );
  },
};
