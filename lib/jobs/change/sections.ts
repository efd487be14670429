// What a report says of a swap or a comparison. The HTML report bundles it too, for the changes of one page.
import type {
  Change,
  ChangedElement,
  ChangedProperty,
  PageChange,
  UntestedEdit,
} from '../../contracts/results/change.ts';
import type { Report } from '../../contracts/results/report.ts';
import {
  code,
  type Inline,
  joined,
  page,
  place,
  quiet,
  quote,
  strong,
  toned,
  value,
} from '../../report/model/inline.ts';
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
  differingCount,
  NO_PICTURE_REASONS,
  placeOfRule,
  spellCause,
  spellDifferences,
  spellReach,
  spellSide,
} from './change-lines.ts';
import { adviceFor, liveUntested, spellEdit, UNTESTED_REASONS } from './untested-wording.ts';

const SHOWN_ROWS = 3;
const SHOWN_CHANGES = 8;
const SHOWN_VALUES = 2;
const SHOWN_NAMES = 3;

const names = (items: Inline[], { all }: Reader): Inline => joined(items, ', ', all ? undefined : SHOWN_NAMES);

export function whatWasTried({ comparedWith, pairs, unusedFiles }: Change, reader: Reader): Section {
  if (comparedWith !== undefined) return text(['Compared with ', place(comparedWith, 80)]);
  const isTerminal = reader.medium === 'terminal';
  const unused = unusedFiles.map((file) => place(file, 60));
  const rows = pairs.map(({ file, url, pageCount }) => [
    place(file, 60),
    ' replaces ',
    page(url, 80),
    ` on ${countOf(pageCount, 'page')}`,
  ]);
  const compilers = [...new Set(pairs.flatMap(({ compiler }) => compiler ?? []))].join(' and ');
  const caveat = `Compiled by ${compilers} alone. Your build's later steps (prefixes, minifying) are not tried, and their lack can show as a change.`;
  const notes = compilers === '' ? [] : [caveat];
  if (!isTerminal)
    return group(
      list(rows, { title: 'Swapped stylesheets', notes }),
      list(unused, { title: 'Files that no page loads' }),
    );
  return group(
    list(rows, { shownCount: SHOWN_ROWS, isFlush: true, notes }),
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
      lines.some(({ selector }) => selector) && {
        heading: 'Rule',
        cell: ({ selector = '', cause }) =>
          cause ? { kind: 'lines', lines: [code(selector), quiet(place(spellCause(cause)))] } : code(selector),
      },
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
      line.selector
        ? [
            toned('subject', code(line.selector, 48)),
            line.cause ? quiet(' (', place(spellCause(line.cause), 60), ')') : '',
            ': ',
          ]
        : '',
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

/** The elements that only one side of a comparison has: in a whole run, or on one page. */
export function addedAndRemoved({
  elements = [],
  addedCount = 0,
  removedCount = 0,
}: Pick<Change, 'addedCount' | 'removedCount'> & { elements?: (ChangedElement & { page?: string })[] }): Section {
  const listed = elements.filter(({ kind }) => kind !== 'changed');
  const spell = ({ path, text: words }: ChangedElement): Inline => [
    code(path, 60),
    words ? [' “', quote(words, 40), '”'] : '',
  ];
  return table(listed, {
    title: 'Added and removed elements',
    shownCount: SHOWN_CHANGES,
    droppedCount: addedCount + removedCount - listed.length,
    columns: [
      { heading: 'Element', cell: spell },
      { heading: 'Change', cell: ({ kind, state }) => [kind, state ? quiet(' (', code(state), ')') : ''] },
      listed.some((element) => element.page) && { heading: 'Page', cell: (element) => page(element.page ?? '') },
    ],
    sentence: (element) => [`${element.kind} `, spell(element), element.page ? [' on ', page(element.page, 60)] : ''],
  });
}

function oneSidedPageTable({ oneSidedPages = [] }: Change): Section {
  return table(oneSidedPages, {
    title: 'Pages on one side only',
    shownCount: SHOWN_CHANGES,
    columns: [
      { heading: 'Page', cell: ({ url }) => page(url) },
      { heading: 'It is', cell: ({ onlyIn }) => spellSide(onlyIn) },
    ],
    sentence: ({ url, onlyIn }) => [page(url, 90), `  ${spellSide(onlyIn)}`],
  });
}

/** A line for each reason why states with changes have no picture. */
export function missingPictures(changes: Pick<PageChange, 'unpictured'>[], reader: Reader): Inline[] {
  const all = changes.flatMap(({ unpictured = [] }) => unpictured);
  return [...new Set(all.map(({ reason }) => reason))].map((reason) => {
    const states = new Set(all.filter((each) => each.reason === reason).map(({ state = 'as loaded' }) => state));
    const isOfAll = reason === 'switched-off';
    const which = isOfAll
      ? 's'
      : [
          states.size === 1 ? ' of the state ' : ' of the states ',
          joined(
            [...states].map((state) => ['"', code(state, 40), '"']),
            '; ',
            reader.all ? undefined : SHOWN_NAMES,
          ),
        ];
    return ['No picture', which, `: ${NO_PICTURE_REASONS[reason]}.`];
  });
}

function changedPageTable(report: Report, reader: Reader): Section {
  const pages = changedPages(report);
  return table(pages, {
    title: 'Changed pages',
    shownCount: SHOWN_ROWS,
    // The viewer says it beside each page's pictures.
    notes: reader.medium === 'viewer' ? [] : missingPictures(pages, reader),
    columns: [
      { heading: 'Page', cell: ({ url }) => page(url) },
      { heading: 'Elements', role: 'number', cell: (changed) => formatCount(differingCount(changed)) },
    ],
    sentence: (changed) => [
      page(changed.url, 90),
      `  ${differingCount(changed) === changed.elementCount ? spellReach(changed) : spellDifferences(changed)}`,
    ],
  });
}

function editTable(edits: UntestedEdit[], listing: Partial<TableOf<UntestedEdit>>): Section {
  return table(edits, {
    shownCount: SHOWN_ROWS,
    columns: [
      { heading: 'Rule', cell: (edit) => code(spellEdit(edit)) },
      { heading: 'Edit', isMinor: true, cell: ({ edit }) => edit },
      { heading: 'Place', isMinor: true, cell: (edit) => place(placeOfRule(edit)) },
      edits.some(({ isDead }) => !isDead) && { heading: 'Why', cell: ({ reason }) => UNTESTED_REASONS[reason] },
    ],
    sentence: (edit) => [
      toned('subject', code(spellEdit(edit), 60)),
      ' ',
      quiet(`(${edit.edit}, `, place(placeOfRule(edit), 60), ')'),
      edit.isDead ? '' : `: ${UNTESTED_REASONS[edit.reason]}`,
    ],
    ...listing,
  });
}

export function untestedEdits(change: Change, { medium }: Reader): Section[] {
  const [live, dead] = [liveUntested(change), change.untested.filter(({ isDead }) => isDead)];
  const notes = ['They may change pages or states that this run did not see.', ...adviceFor(live)];
  return [
    editTable(live, { title: 'Untested edits', notes: medium === 'terminal' ? [] : notes }),
    editTable(dead, { title: 'Edits to dead CSS, which nothing uses', isFolded: true }),
  ];
}

function beyondSwapList({ beyondSwap = [] }: Change): Section {
  return list(
    beyondSwap.map(({ message }) => quote(message)),
    {
      title: 'What a swap cannot try',
      shownCount: SHOWN_ROWS,
      notes: [['Use ', code('--compare'), ', which loads the pages of both builds.']],
    },
  );
}

/** What differs besides computed values. */
export function otherDifferences(change: Change): Section[] {
  return [beyondSwapList(change), addedAndRemoved(change), oneSidedPageTable(change)];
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
      isTerminal && whatWasTried(change, reader),
      group(isTerminal && text(strong(changeHeadline(report))), changedValues(change, reader)),
      ...otherDifferences(change),
      { kind: 'pictures', of: 'changes' },
      changedPageTable(report, reader),
      ...untestedEdits(change, reader),
      !isTerminal && whatWasTried(change, reader),
    );
  },
};
