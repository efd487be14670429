import type { Change } from '../../contracts/results/change.ts';
import type { Report } from '../../contracts/results/report.ts';
import type { Verdict } from '../../contracts/results/verdict.ts';
import { safeText } from '../../text/terminal.ts';
import { spellEdit } from '../model/change-lines.ts';
import { placeOf, projectPlaceOf } from '../model/places.ts';
import { shareOf } from '../../verdicts/shares.ts';
import { shareName } from '../model/share-names.ts';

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
] as const;
type Row = Partial<Record<(typeof COLUMNS)[number], string | number | null>>;

/** A spreadsheet runs a cell that starts with one of these, even in quotes. It may also split cells at a semicolon. */
const FORMULA_START = /(?<=^|;)(?=[\s"]*[=+\-@＝＋－＠])/g;

function cell(value: string | number | null | undefined): string {
  if (typeof value !== 'string') return String(value ?? '');
  const text = safeText(value).replace(FORMULA_START, "'");
  return /[",;]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

function line(verdict: Verdict & { selector: string }, place: Row): string {
  const { evidence } = verdict;
  const row: Row = {
    ...verdict,
    ...place,
    evidence: evidence && `${evidence.file}:${evidence.line} ${evidence.text}`,
    strength: evidence?.strength,
    share: shareName(shareOf(verdict)),
  };
  return `${COLUMNS.map((column) => cell(row[column])).join(',')}\r\n`;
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
] as const;

/** A row for each changed value, and one for each untested edit. */
function changeCsv({ properties, untested }: Change): string {
  const rows: Partial<Record<(typeof CHANGE_COLUMNS)[number], string | number>>[] = [
    ...properties,
    ...untested.map((edit) => ({ selector: spellEdit(edit), untested: edit.reason })),
  ];
  const lines = [CHANGE_COLUMNS, ...rows.map((row) => CHANGE_COLUMNS.map((column) => cell(row[column])))];
  return lines.map((cells) => `${cells.join(',')}\r\n`).join('');
}

/** RFC 4180, with a row for each selector, or for each change of a swap. */
export function renderCsv({ selectors, stylesheets, change }: Report): string {
  if (change) return changeCsv(change);
  const ruleLines = stylesheets.flatMap((sheet) =>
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
      return rule.selectors.map((judged) => line(judged, { ...place, atRules: rule.atRules.join(' ') }));
    }),
  );
  return [`${COLUMNS.join(',')}\r\n`, ...selectors.map((verdict) => line(verdict, {})), ...ruleLines].join('');
}
