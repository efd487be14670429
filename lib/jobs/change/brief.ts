// A swap's or a comparison's answer in few lines, for someone who asks again and again.
import type { Change, ChangedProperty, UntestedEdit } from '../../contracts/results/change.ts';
import type { Report } from '../../contracts/results/report.ts';
import { strong } from '../../report/model/inline.ts';
import { gapSections, warningSections } from '../../report/model/problems.ts';
import { group, present, type Section, text } from '../../report/model/section.ts';
import { changeHeadline } from './change-lines.ts';
import { changedValues, otherDifferences, untestedEdits, whatWasTried } from './sections.ts';

interface Briefing {
  all: boolean;
  previous?: Report;
  /** Since the previous answer, as paths of the project. */
  savedFiles?: string[];
}

// Places are left out, since a save moves all the lines below it.
const keyOfValue = ({ selector, name, after, state, elementCount }: ChangedProperty): string =>
  [selector, name, after, state, elementCount].join('\0');
const keyOfEdit = ({ selector, atRules, edit, reason }: UntestedEdit): string =>
  [selector, edit, reason, ...atRules].join('\0');

function newAndOld<Item>(items: Item[], earlier: Item[], keyOf: (item: Item) => string): [Item[], Item[]] {
  const known = new Set(earlier.map(keyOf));
  return [items.filter((item) => !known.has(keyOf(item))), items.filter((item) => known.has(keyOf(item)))];
}

/**
 * What the last save did must not be cut off below what was there before. Of the new values, those in the saved files
 * come first, since a compiler's `random()` makes others anew each time. Dead edits are told once.
 */
function newestFirst(change: Change, previous: Change, { all, savedFiles = [] }: Briefing): Change {
  const [newValues, oldValues] = newAndOld(change.properties, previous.properties, keyOfValue);
  const isSaved = ({ cause }: ChangedProperty): boolean =>
    savedFiles.includes(cause?.original?.file ?? cause?.stylesheet ?? '');
  const [newEdits, oldEdits] = newAndOld(change.untested, previous.untested, keyOfEdit);
  return {
    ...change,
    properties: [...newValues.filter(isSaved), ...newValues.filter((value) => !isSaved(value)), ...oldValues],
    untested: [...newEdits, ...oldEdits.filter(({ isDead }) => all || !isDead)],
  };
}

function withNewWarnings(report: Report, previous: Report | undefined): Report {
  const told = new Set(
    [previous ?? [], previous?.pages ?? []].flat().flatMap(({ warnings }) => warnings.map(({ message }) => message)),
  );
  const withNew = <Warned extends Pick<Report, 'warnings'>>(warned: Warned): Warned => ({
    ...warned,
    warnings: warned.warnings.filter(({ message }) => !told.has(message)),
  });
  return { ...withNew(report), pages: report.pages.map(withNew) };
}

const triedKey = (change: Change | undefined): string | undefined =>
  change &&
  [change.comparedWith, ...change.pairs.map(({ file, url }) => `${file} ${url}`), ...change.unusedFiles].join('\0');

/** After a `previous` answer, what was tried and the warnings are told only if they are new. Gaps are always told. */
export function briefSections(report: Report, briefing: Briefing): Section[] {
  const { all, previous } = briefing;
  const problems = [...warningSections(withNewWarnings(report, previous)), ...gapSections(report)];
  if (!report.change) return problems;
  const reader = { medium: 'terminal', all } as const;
  const change = previous?.change ? newestFirst(report.change, previous.change, briefing) : report.change;
  return present(
    triedKey(change) !== triedKey(previous?.change) && whatWasTried(change, reader),
    group(
      text(strong(changeHeadline(report))),
      changedValues(change, reader),
      ...otherDifferences(change),
      ...untestedEdits(change, reader),
    ),
    ...problems,
  );
}
