// What a report says of its run's recordings. The HTML report bundles it too.
import type { ReachedIn } from '../../contracts/results/recorded.ts';
import type { Report } from '../../contracts/results/report.ts';
import type { Coverage, ReachedAmount, ReportedRecording } from '../../contracts/results/run-recording.ts';
import { countOf, formatBytes, formatShareOf } from '../../text/figures.ts';
import { isAddedRule, isUnreached } from './coverage.ts';
import { type DeadRule, deadRules } from './dead-rules.ts';
import { code, type Inline, link, page, place, quiet, quote, strong, toned } from './inline.ts';
import { formatPlace, selectorText } from './places.ts';
import { type Reader, type Section, table, text } from './section.ts';

const SHOWN_FILES = 5;
const SHOWN_RULES = 5;
const MAX_TEST_LENGTH = 200;

const sizeOf = ({ rules, bytes }: ReachedAmount): string => `${countOf(rules, 'rule')}, ${formatBytes(bytes)}`;

/** Of the CSS that can be reached, by bytes. What is dead or unknown is not asked of a suite. */
const coveredShare = ({ used, unreached }: Coverage): string => formatShareOf(used.bytes, used.bytes + unreached.bytes);

/** `/cart, by the test "pays by card"` */
function reachedWording({ url, test }: ReachedIn): Inline {
  return [page(url), test === undefined ? '' : [', by the test "', quote(test, MAX_TEST_LENGTH), '"']];
}

/** Where a selector was reached, with the picture if the run is kept in a folder. */
export function reachedLines(selector: string, reachedIn: ReachedIn, { path }: Pick<Reader, 'path'>): Inline[] {
  const { screenshot } = reachedIn;
  const picture = path !== undefined && screenshot && `${path.replace(/[/\\]$/, '')}/${screenshot}`;
  return [
    [code(selector), ' was recorded on ', reachedWording(reachedIn)],
    ...(picture ? [quiet('  ', place(picture))] : []),
  ];
}

function statesLine({ stateCount, pageCount, addedPageCount, testCount }: ReportedRecording): Inline {
  if (stateCount === 0) return [strong('Recording'), ': none of its states was audited.'];
  const tests = testCount > 0 ? `, from ${countOf(testCount, 'test')}` : '';
  const added = addedPageCount > 0 ? ` It adds ${countOf(addedPageCount, 'page')}.` : '';
  return [strong('Recording'), `: ${countOf(stateCount, 'state')} of ${countOf(pageCount, 'page')}${tests}.${added}`];
}

function coverageLines(coverage: Coverage): Inline[] {
  const { added, unreached } = coverage;
  const addedLink = link({ view: 'selectors', reached: 'recording' }, countOf(added.selectors, 'selector'));
  const unreachedLink = link({ view: 'selectors', rule: 'possible' }, countOf(unreached.rules, 'possible rule'));
  return [
    added.selectors > 0
      ? ['Only its states reach ', addedLink, quiet(` (and so ${sizeOf(added)})`), '.']
      : 'Its states reach no selector that the pages do not.',
    [
      `CSS coverage: ${coveredShare(coverage)}. `,
      unreached.rules > 0
        ? ['No state has reached ', unreachedLink, quiet(` (${formatBytes(unreached.bytes)})`), '.']
        : 'No possible rule is left unreached.',
    ],
  ];
}

export function recordingSummary({ recording }: Report): Section {
  if (!recording) return text();
  const { staleCount, coverage } = recording;
  const stale = `${countOf(staleCount, 'state')} ${staleCount === 1 ? 'is' : 'are'} of another build, whose names no longer fit.`;
  return text(
    statesLine(recording),
    staleCount > 0 && [toned('doubtful', 'The recording is stale'), `: ${stale} Record again.`],
    ...(coverage ? coverageLines(coverage) : []),
  );
}

function fileTable({ recording }: Report): Section {
  const files = recording?.coverage?.files.filter(({ unreached }) => unreached.rules > 0) ?? [];
  return table(files, {
    title: 'Possible CSS that no state has reached',
    shownCount: SHOWN_FILES,
    columns: [
      {
        heading: 'File',
        role: 'name',
        cell: ({ file }) => link({ view: 'selectors', rule: 'possible', file }, place(file)),
      },
      { heading: 'Unreached', role: 'number', cell: ({ unreached }) => countOf(unreached.rules, 'rule') },
      { heading: 'Coverage', role: 'number', isMinor: true, cell: (each) => `${coveredShare(each)} covered` },
      { heading: 'Size', role: 'size', cell: ({ unreached }) => formatBytes(unreached.bytes) },
    ],
  });
}

const ruleLink = ({ rule, sheetIndex, ruleIndex }: DeadRule): Inline =>
  link({ view: 'stylesheet', id: sheetIndex, rule: ruleIndex }, code(selectorText(rule)));

function unreachedTable({ stylesheets }: Report): Section {
  return table(deadRules(stylesheets, 'possible'), {
    title: 'Possible rules to review',
    shownCount: SHOWN_RULES,
    columns: [
      { heading: 'Rule', role: 'name', cell: ruleLink },
      { heading: 'Reason', isMinor: true, cell: ({ rule }) => code(rule.selectors.find(isUnreached)?.reason ?? '') },
      { heading: 'Place', cell: (each) => place(formatPlace(each.place)) },
      { heading: 'Size', role: 'size', cell: ({ rule }) => formatBytes(rule.bytes) },
    ],
  });
}

function addedTable({ stylesheets }: Report): Section {
  const added = deadRules(stylesheets, 'used').flatMap((each) => {
    const reachedIn = isAddedRule(each.rule) && each.rule.selectors.find((verdict) => verdict.reachedIn)?.reachedIn;
    return reachedIn ? { ...each, reachedIn } : [];
  });
  return table(added, {
    title: 'Rules that only recorded states reach',
    shownCount: SHOWN_RULES,
    columns: [
      { heading: 'Rule', role: 'name', cell: ruleLink },
      { heading: 'Recorded on', cell: ({ reachedIn }) => reachedWording(reachedIn) },
      { heading: 'Size', role: 'size', cell: ({ rule }) => formatBytes(rule.bytes) },
    ],
  });
}

/** The suite's CSS coverage by file. A digest leaves the lists of rules out. */
export function coverageSections(report: Report, { all }: Reader): Section[] {
  if (!report.recording?.coverage) return [];
  return all ? [fileTable(report), unreachedTable(report), addedTable(report)] : [fileTable(report)];
}
