// Where a rule was written, as a person would look for it. The HTML report bundles it too.
import type { JudgedRule, JudgedStylesheet } from '../../contracts/results/report.ts';
import type { Evidence } from '../../contracts/results/verdict.ts';

export interface Place {
  file: string;
  /** Absent if only the file is known. */
  line?: number;
  column?: number;
}

type Sheet = Pick<JudgedStylesheet, 'url' | 'firstPage' | 'file' | 'builtFrom'>;
export type PlacedRule = Pick<JudgedRule, 'line' | 'column' | 'original'>;

/** What starts further right is in a minified line, which it shares with many others. */
const MAX_READABLE_COLUMN = 120;
const ORIGIN = /^[\w-]+:\/\/[^/]*/;
const originOf = (url: string): string | undefined => ORIGIN.exec(url)?.[0];

/** A URL or its path as people read it. One with a broken escape stays as it is. */
export function decodedUrl(url: string): string {
  try {
    return decodeURI(url);
  } catch {
    return url;
  }
}

export function isFromElsewhere({ url, firstPage }: Sheet): boolean {
  return url !== null && url.startsWith('http') && originOf(url) !== originOf(firstPage);
}

/** A stylesheet's file, or else its URL or its page. On the pages' own origin the path says enough. */
export function stylesheetName(sheet: Sheet): string {
  const name = sheet.file ?? sheet.builtFrom;
  if (name !== undefined) return name;
  if (sheet.url === null) return `inline (${decodedUrl(sheet.firstPage.replace(ORIGIN, ''))})`;
  return decodedUrl(sheet.url.replace(isFromElsewhere(sheet) ? /^\w+:\/\// : /^\w+:\/\/[^/]*\//, ''));
}

/** A rule's place in a file on the machine that made the run, if it has one. */
export function projectPlaceOf({ original, line, column }: PlacedRule, { file, builtFrom }: Sheet): Place | undefined {
  if (original?.file !== undefined) return { file: original.file, line: original.line, column: original.column };
  if (file !== undefined) return { file, line, column };
  return builtFrom === undefined ? undefined : { file: builtFrom };
}

/** A source as a map names it, such as `webpack://app/./src/a.js`. */
const sourceName = (source: string): string => decodedUrl(source.replace(ORIGIN, '').replace(/^(\.*\/)+|\?.*/gs, ''));

/** The best place that is known: a source of the project, one that only a map names, or the stylesheet itself. */
export function placeOf(rule: PlacedRule, sheet: Sheet): Place {
  const { original, line, column } = rule;
  if (original && original.file === undefined) {
    const file = sourceName(original.source);
    if (file !== '') return { file, line: original.line, column: original.column };
  }
  return projectPlaceOf(rule, sheet) ?? { file: stylesheetName(sheet), line, column };
}

/** `src/_buttons.scss:4` */
export function formatPlace({ file, line }: Place): string {
  return line === undefined ? file : `${file}:${line}`;
}

/** With the column too, where the line does not say enough: `site.min.css:1:5210`. */
export function formatPlaceWithColumn({ column = 1, ...place }: Place): string {
  return formatPlace(place) + (column > MAX_READABLE_COLUMN ? `:${column}` : '');
}

/** `/js/app.js:12`, in the form that `--ignore-evidence` takes. `pageUrl` is any page of the site. */
function evidenceLine({ file, line }: Evidence, pageUrl = ''): string {
  const name = originOf(file) === undefined ? file : decodedUrl(file.replace(/[?#].*/s, ''));
  return `${originOf(file) === originOf(pageUrl) ? name.replace(ORIGIN, '') : name}:${line}`;
}

/** `/js/app.js:12`, or in a minified file `/js/app.min.js:1 column 5210`. */
export function builtPlace(evidence: Evidence, pageUrl?: string): string {
  const { column = 1 } = evidence;
  return evidenceLine(evidence, pageUrl) + (column > MAX_READABLE_COLUMN ? ` column ${column}` : '');
}

/** `src/menu.ts:40`, if the script has a source map. */
export function originalPlace({ original }: Evidence): string | undefined {
  return original && `${sourceName(original.source)}:${original.line}`;
}

/** The one place to send a reader to. */
export const evidencePlace = (evidence: Evidence, pageUrl?: string): string =>
  originalPlace(evidence) ?? builtPlace(evidence, pageUrl);

/** What is the same for the copies of one written rule that a build puts into several stylesheets. */
export function writtenIdentity(rule: JudgedRule, sheet: Sheet): JudgedRule | string {
  if (!rule.original) return rule;
  const place = placeOf(rule, sheet);
  return [formatPlace(place), place.column, ...rule.atRules, selectorText(rule)].join('\n');
}

export function selectorText({ selectors }: { selectors: readonly { selector: string }[] }): string {
  return selectors.map(({ selector }) => selector).join(', ');
}
