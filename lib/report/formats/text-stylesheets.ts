// The summary of a whole-stylesheet audit.
import type { Display } from '../../contracts/request/encoding.ts';
import type { JudgedStylesheet, Report } from '../../contracts/results/report.ts';
import type { Advice } from '../../verdicts/advice.ts';
import { adviceNames, type AdvisedClass, classesAdvised, fewPagesNote } from '../model/advice-wording.ts';
import { basisOf } from '../model/basis.ts';
import { countOf, formatBytes, formatCount, formatShare } from '../../text/figures.ts';
import { stylesheetName } from '../model/places.ts';
import { isDead, type Share, usageOf } from '../../verdicts/shares.ts';
import { shareName, sharesIn } from '../model/share-names.ts';
import { deadCssParagraphs } from './text-dead-css.ts';
import { PIPE_COLUMNS } from './text-list.ts';
import { fittedTableLines, type Paint, safeText, shortened, type Style, tableLines } from '../../text/terminal.ts';

const MAX_STYLESHEET_ROWS = 6;
const MAX_NAMES = 4;
const MAX_NAME_WIDTH = 34;
const MAX_NAMES_WIDTH = 44;

interface Row {
  name: string;
  stylesheets: JudgedStylesheet[];
}

/** The largest files, then the other files in one row, and all inline stylesheets in another. */
function rowsOf(stylesheets: JudgedStylesheet[]): Row[] {
  const isInline = ({ url, builtFrom }: JudgedStylesheet): boolean => url === null && builtFrom === undefined;
  const inline = stylesheets.filter(isInline);
  const files = stylesheets.filter((sheet) => !isInline(sheet)).sort((a, b) => b.bytes - a.bytes);
  const room = MAX_STYLESHEET_ROWS - Math.min(inline.length, 1);
  const others = files.length > room ? files.splice(room - 1) : [];
  return [
    ...files.map((file) => ({ name: safeText(stylesheetName(file)), stylesheets: [file] })),
    { name: countOf(others.length, 'smaller file'), stylesheets: others },
    { name: countOf(inline.length, 'inline stylesheet'), stylesheets: inline },
  ].filter((row) => row.stylesheets.length > 0);
}

function usageTable(stylesheets: JudgedStylesheet[], columns: number, paint: Paint): string[] {
  const shares = sharesIn(usageOf(stylesheets));
  const rows = rowsOf(stylesheets);
  if (rows.length > 1) rows.push({ name: paint('bold', 'Total'), stylesheets });
  const usages = rows.map((row) => usageOf(row.stylesheets));
  const column = (share: Share): string[] => {
    // With more than the three usual shares, only the dead ones have room for their sizes.
    const hasSize = shares.length <= 3 || isDead(share);
    const cells = usages.map(({ [share]: { rules, bytes } }) => [
      formatCount(rules),
      hasSize ? paint('dim', formatBytes(bytes)) : '',
    ]);
    return [paint('bold', shareName(share)), ...tableLines(cells, 'rr')];
  };
  const figures = shares.map(column);
  const names = [paint('bold', 'Rules in'), ...rows.map(({ name }) => name)];
  const table = names.map((name, index) => [name, ...figures.map((cells) => ` ${cells[index]}`)]);
  return fittedTableLines(table, `l${'r'.repeat(shares.length)}`, { columns, index: 0, minWidth: 14 });
}

/** Groups classes by their reason, without its figures. */
function kindOf({ pageCount, impact, scripted }: AdvisedClass, { auditedPageCount }: Report): string {
  if (impact === 'critical') return pageCount === auditedPageCount ? 'on every page' : 'on most pages';
  if (scripted) return 'named by a script';
  if (pageCount === 0) return 'on no page';
  return pageCount === 1 ? 'on one page only' : 'on a few pages';
}

function examplesOf(classes: AdvisedClass[]): string {
  const names = classes.slice(0, MAX_NAMES).map(({ name }) => `.${shortened(safeText(name), MAX_NAME_WIDTH)}`);
  while (names.length > 1 && names.join(' ').length > MAX_NAMES_WIDTH) names.pop();
  return names.join(' ') + (classes.length > names.length ? ' …' : '');
}

function adviceLines(advice: Advice, style: Style, report: Report, paint: Paint): string[] {
  const classes = classesAdvised(advice, report);
  const byKind = new Map<string, AdvisedClass[]>();
  for (const each of classes) {
    const kind = kindOf(each, report);
    if (!byKind.get(kind)?.push(each)) byKind.set(kind, [each]);
  }
  const rows = [...byKind].map(([kind, same]) => [
    '',
    formatCount(same.length).padStart(5),
    kind.padEnd(17),
    paint('dim', examplesOf(same)),
  ]);
  return [
    `${paint(style, paint('bold', adviceNames(report)[advice]))}: ${countOf(classes.length, 'class')}`,
    ...tableLines(rows, 'lrll'),
  ];
}

function basisLines(report: Report): string[] {
  const { auditedPageCount, sourceFileCount, stylesheets, classes } = report;
  const { unused, probablyUnused, total } = usageOf(stylesheets);
  const guessed = `Another ${formatShare(probablyUnused.bytes, total.bytes)} are probably unused: only a guess keeps them (--all lists them).`;
  const note = fewPagesNote(auditedPageCount);
  const unstyled = classes.filter(({ styled, count }) => !styled && count > 0).length;
  const share = `${formatShare(unused.bytes, total.bytes)} of the rules' bytes are unused`;
  return [
    `${share}, judging by ${basisOf(report)}.${sourceFileCount ? '' : ' Other pages may need them.'}`,
    ...(probablyUnused.rules > 0 ? [guessed] : []),
    ...(note ? [note] : []),
    ...(unstyled > 0 ? [`No stylesheet styles ${countOf(unstyled, 'class')} in the markup.`] : []),
  ];
}

function whyNoStylesheet({ auditedPageCount, pages }: Report): string {
  const notices = pages.flatMap(({ gaps, warnings }) => [...gaps, ...warnings]);
  const where = `on ${countOf(auditedPageCount, 'page')}`;
  return notices.some(({ message }) => /^(The|An inline) stylesheet /.test(message))
    ? `No stylesheet could be judged ${where}, for the reasons below.`
    : `No stylesheet was found ${where}.`;
}

export function stylesheetParagraphs(
  report: Report,
  { path, columns = PIPE_COLUMNS, all = false }: Display,
  paint: Paint,
): string[][] {
  const { stylesheets, auditedPageCount } = report;
  if (auditedPageCount === 0) return [];
  if (stylesheets.length === 0) return [[whyNoStylesheet(report)]];
  const further =
    path === undefined
      ? 'Every rule and class: add -p DIR or -f json. Where one is used: -s SELECTOR.'
      : `All about one class: check-css report ${safeText(path)} -s .NAME`;
  return [
    usageTable(stylesheets, columns, paint),
    ...deadCssParagraphs(report, { paint, columns, all }),
    [...adviceLines('change-freely', 'green', report, paint), ...adviceLines('do-not-touch', 'red', report, paint)],
    [...basisLines(report), paint('dim', further)],
  ];
}
