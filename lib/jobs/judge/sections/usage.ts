// How much of the CSS is in use: in all, and in each stylesheet.
import type { JudgedStylesheet, Report } from '../../../contracts/results/report.ts';
import { type Inline, link, place, quiet, strong } from '../../../report/model/inline.ts';
import { stylesheetName } from '../../../report/model/places.ts';
import { type Reader, type Section, table } from '../../../report/model/section.ts';
import { SHARE_MEANINGS, shareName, sharesIn } from '../../../report/model/verdict-wording.ts';
import { countOf, formatBytes, formatCount } from '../../../text/figures.ts';
import { isDead, type Share, SHARES, usageOf } from '../../../verdicts/shares.ts';
import { deadWord } from '../../../report/model/reach.ts';
import { isPartial } from '../../../verdicts/unaudited.ts';
import { capitalized } from '../../../text/capitalized.ts';

const MAX_DIGEST_ROWS = 6;
const SHOWN_STYLESHEETS = 10;

export function usageFigures(stylesheets: JudgedStylesheet[]): Section {
  const usage = usageOf(stylesheets);
  const figures = sharesIn(usage).map((share) => ({
    share,
    amount: countOf(usage[share].rules, `${shareName(share)} rule`),
    size: formatBytes(usage[share].bytes),
    meaning: SHARE_MEANINGS[share],
  }));
  return { kind: 'figures', usage, figures };
}

/** Every stylesheet, the most unused first. The viewer has a bar in place of the shares that are alive. */
export function stylesheetTable(report: Report, { medium }: Reader): Section {
  const { stylesheets } = report;
  const nameOf = (share: Share): string => (share === 'unused' ? deadWord(report) : shareName(share));
  const isViewer = medium === 'viewer';
  const total = usageOf(stylesheets);
  const shares = SHARES.filter((share) => share !== 'probablyUnused' || total[share].rules > 0);
  const rows = stylesheets
    .map((sheet, id) => ({ id, name: stylesheetName(sheet), usage: usageOf([sheet]) }))
    .sort((a, b) => b.usage.unused.bytes - a.usage.unused.bytes);
  type Row = (typeof rows)[number];
  return table(rows, {
    title: isViewer ? 'Stylesheets' : undefined,
    shownCount: SHOWN_STYLESHEETS,
    columns: [
      { heading: 'Stylesheet', cell: ({ id, name }) => link({ view: 'stylesheet', id }, place(name)) },
      isViewer && { heading: 'Use', isMinor: true, cell: ({ usage }) => ({ kind: 'bar', usage }) },
      ...(isViewer ? (['unused'] as const) : shares).map((share) => ({
        heading: capitalized(nameOf(share)),
        role: 'number' as const,
        isMinor: true,
        cell: ({ usage }: Row) =>
          formatCount(usage[share].rules) + (isViewer ? ` of ${countOf(usage.total.rules, 'rule')}` : ''),
      })),
      {
        heading: isPartial(report) ? 'Their size' : 'Unused size',
        role: 'size',
        cell: ({ usage }) => formatBytes(usage.unused.bytes),
      },
    ],
  });
}

/** The largest files, then the other files in one row, all inline stylesheets in another, and the total. */
function digestRows(stylesheets: JudgedStylesheet[]): { name: Inline; sheets: JudgedStylesheet[] }[] {
  const isInline = ({ url, builtFrom }: JudgedStylesheet): boolean => url === null && builtFrom === undefined;
  const inline = stylesheets.filter(isInline);
  const files = stylesheets.filter((sheet) => !isInline(sheet)).sort((a, b) => b.bytes - a.bytes);
  const room = MAX_DIGEST_ROWS - Math.min(inline.length, 1);
  const others = files.length > room ? files.splice(room - 1) : [];
  const rows = [
    ...files.map((file) => ({ name: place(stylesheetName(file)), sheets: [file] })),
    { name: countOf(others.length, 'smaller file'), sheets: others },
    { name: countOf(inline.length, 'inline stylesheet'), sheets: inline },
  ].filter(({ sheets }) => sheets.length > 0);
  return rows.length > 1 ? [...rows, { name: strong('Total'), sheets: stylesheets }] : rows;
}

/** A few rows for a terminal, however many stylesheets there are. */
export function usageDigest(stylesheets: JudgedStylesheet[]): Section {
  const shares = sharesIn(usageOf(stylesheets));
  const rows = digestRows(stylesheets).map(({ name, sheets }) => ({ name, usage: usageOf(sheets) }));
  type Row = (typeof rows)[number];
  const cellOf = (share: Share, { usage: { [share]: amount } }: Row): Inline => {
    const sizeWidth = Math.max(...rows.map(({ usage }) => formatBytes(usage[share].bytes).length));
    // With more than the three usual shares, only the dead ones have room for their sizes.
    const hasSize = shares.length <= 3 || isDead(share);
    return [` ${formatCount(amount.rules)}`, hasSize ? quiet(formatBytes(amount.bytes).padStart(sizeWidth + 2)) : ''];
  };
  return table(rows, {
    columns: [
      { heading: 'Rules in', role: 'name', cell: ({ name }) => name },
      ...shares.map((share) => ({
        heading: ` ${shareName(share)}`,
        role: 'number' as const,
        cell: (row: Row) => cellOf(share, row),
      })),
    ],
  });
}
