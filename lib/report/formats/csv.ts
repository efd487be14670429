import { type JobName, jobOfReport } from '../../contracts/job-name.ts';
import type { Report } from '../../contracts/results/report.ts';
import type { Verdict } from '../../contracts/results/verdict.ts';
import { safeText } from '../../text/terminal.ts';
import { placeOfRule } from '../../jobs/change/change-lines.ts';
import { spellEdit } from '../../jobs/change/untested-wording.ts';
import { placeOfDeclaration, writtenValue } from '../../jobs/explain/wording.ts';
import { originalPlace, placeOf, projectPlaceOf } from '../model/places.ts';
import { shareOf } from '../../verdicts/shares.ts';
import { shareName } from '../model/verdict-wording.ts';

const COLUMNS = [
  'selector',
  'status',
  'reason',
  'count',
  'pageCount',
  'impact',
  'stylesheet',
  'line',
  'column',
  'atRules',
  'ruleBytes',
  'evidence',
  'strength',
  'share',
  'sourceFile',
  'sourceLine',
  'missing',
  'supplies',
  'evidenceColumn',
  'evidenceSource',
] as const;
type Cell = string | number | null;
type Row = Partial<Record<(typeof COLUMNS)[number], Cell>>;

/** A spreadsheet runs a cell that starts with one of these, even in quotes. It may also split cells at a semicolon. */
const FORMULA_START = /(?<=^|;)(?=[\s"]*[=+\-@＝＋－＠])/g;

function cell(value: Cell | undefined): string {
  if (typeof value !== 'string') return String(value ?? '');
  const text = safeText(value).replace(FORMULA_START, "'");
  return /[",;]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

function csvOf<Name extends string>(columns: readonly Name[], rows: Partial<Record<Name, Cell>>[]): string {
  const lines = [columns, ...rows.map((row) => columns.map((column) => cell(row[column])))];
  return lines.map((cells) => `${cells.join(',')}\r\n`).join('');
}

function verdictRow(verdict: Verdict & { selector: string }, place: Row = {}): Row {
  const { evidence } = verdict;
  return {
    ...verdict,
    ...place,
    evidence: evidence && `${evidence.file}:${evidence.line} ${evidence.text}`,
    strength: evidence?.strength,
    missing: evidence?.missingNames?.join(' '),
    supplies: evidence?.supplies && [evidence.supplies.change, evidence.supplies.part].join(' ').trim(),
    evidenceColumn: evidence?.column,
    evidenceSource: evidence && originalPlace(evidence),
    share: shareName(shareOf(verdict)),
  };
}

const CHANGE_COLUMNS = [
  'selector',
  'state',
  'name',
  'before',
  'after',
  'elementCount',
  'pageCount',
  'untested',
  'kind',
  'edit',
  'place',
  'through',
  'page',
] as const;

type ChangeRow = Partial<Record<(typeof CHANGE_COLUMNS)[number], Cell>>;

/** A row for each changed value, added or removed element, page on one side, untested edit, and thing beyond a swap. */
function changeCsv({ change }: Report): string {
  const { properties = [], elements = [], oneSidedPages = [], untested = [], beyondSwap = [] } = change ?? {};
  const rows: ChangeRow[] = [
    ...properties.map(({ cause, ...property }) => ({
      ...property,
      kind: 'value',
      ...(cause && { edit: cause.edit, place: placeOfRule(cause), through: cause.through }),
    })),
    ...elements
      .filter(({ kind }) => kind !== 'changed')
      .map(({ kind, path, state, page }) => ({ kind: `${kind}-element`, selector: path, state, page })),
    ...oneSidedPages.map(({ url, onlyIn }) => ({
      kind: onlyIn === 'after' ? 'added-page' : 'removed-page',
      page: url,
    })),
    ...untested.map((edit) => ({
      kind: edit.isDead ? 'dead-edit' : 'untested-edit',
      selector: spellEdit(edit),
      untested: edit.reason,
      edit: edit.edit,
      place: placeOfRule(edit),
    })),
    ...beyondSwap.map(({ code, message }) => ({ kind: 'beyond-swap', untested: code, name: message })),
  ];
  return csvOf(CHANGE_COLUMNS, rows);
}

function ruleRows({ stylesheets }: Report): Row[] {
  return stylesheets.flatMap((sheet) =>
    sheet.rules.flatMap((rule) => {
      const stylesheet = sheet.url ?? `inline in ${sheet.firstPage}`;
      const source = rule.original ? placeOf(rule, sheet) : projectPlaceOf(rule, sheet);
      const place = {
        stylesheet,
        line: rule.line,
        column: rule.column,
        ruleBytes: rule.bytes,
        sourceFile: source?.file,
        sourceLine: source?.line,
      };
      return rule.selectors.map((judged) => verdictRow(judged, { ...place, atRules: rule.atRules.join(' ') }));
    }),
  );
}

const DECLARATION_COLUMNS = [
  'matchesOf',
  'selector',
  'atRules',
  'property',
  'value',
  'place',
  'winCount',
  'overriddenCount',
  'noEffectCount',
  'untriedCount',
  'pageCount',
  'winsOnlyIn',
  'overriddenBy',
  'overriddenAt',
  'noEffect',
] as const;

/** A row for each declaration, with what beats it most often. */
function declarationCsv({ selectors }: Report): string {
  const rows = selectors.flatMap(({ selector: matchesOf, declarations = [] }) =>
    declarations.map((declaration) => {
      const { atRules, overriddenBy, noEffect } = declaration;
      return {
        ...declaration,
        matchesOf,
        atRules: atRules.join(' '),
        value: writtenValue(declaration),
        place: placeOfDeclaration(declaration),
        overriddenBy: overriddenBy[0]?.selector,
        overriddenAt: overriddenBy[0] && placeOfDeclaration(overriddenBy[0]),
        noEffect: noEffect[0]?.message,
      };
    }),
  );
  return csvOf(DECLARATION_COLUMNS, rows);
}

const CSV_OF_JOB: Record<JobName, (report: Report) => string> = {
  count: ({ selectors }) =>
    csvOf(
      COLUMNS,
      selectors.map((verdict) => verdictRow(verdict)),
    ),
  explain: declarationCsv,
  judge: (report) => csvOf(COLUMNS, ruleRows(report)),
  change: changeCsv,
};

/** RFC 4180, with a row for each selector, declaration or change. */
export function renderCsv(report: Report): string {
  return CSV_OF_JOB[jobOfReport(report)](report);
}
