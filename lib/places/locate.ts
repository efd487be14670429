// Gives a report's stylesheets and rules their places in the project on this machine.
import { fileURLToPath } from 'node:url';
import { append } from '../collections/maps.ts';
import type { JudgedDefinition, JudgedRule, JudgedStylesheet, Report } from '../contracts/results/report.ts';
import type { Stylesheet } from '../contracts/results/stylesheet.ts';
import { sourceDigest } from '../css/source-map.ts';
import { isFile, isInWorkingFolder, projectPath } from '../discover/file-paths.ts';
import { whyGenerated } from '../discover/sources/generated-files.ts';
import { ownFiles } from '../discover/sources/own-files.ts';
import type { BuiltSheet, Matches } from './match-rules.ts';
import { readProjectFile } from './project-files.ts';
import { filesOfMapSources, similarFiles } from './source-file.ts';

/** The sources that are searched for rules. A larger one is a library or a build's output. */
const MAX_SEARCHED_LENGTH = 2_000_000;
const STYLE_SOURCE = /\.(p?css|postcss|scss|less|vue|svelte|astro)$/i;
const LOCAL_HOST = /^(|(.+\.)?localhost|127(\.\d+){3}|\[::1\]|0\.0\.0\.0)$/;

export interface Project {
  /** The file that a URL is served from, if the run serves it. */
  fileAt(url: URL): string | undefined;
  /** The files under `--source`. */
  sourceFiles: string[];
  /** Whether there was no `--source`, and `sourceFiles` are those of the project in the working folder. */
  isAutodetected?: boolean;
}

type Placed = Pick<JudgedRule, 'line' | 'column' | 'original'>;
type Sheet = JudgedStylesheet & { definitions: JudgedDefinition[] };

interface Sources {
  /** The files under `--source`, or else the project's own. */
  files: string[];
  texts: Map<string, string>;
  filesByDigest: Map<string, string[]>;
}

/** A stylesheet with the places that need no search, and what to search for. */
interface Located {
  sheet: Sheet;
  search?: BuiltSheet;
  /** The built page that holds it. Its lines are taken for what the search does not find. */
  page?: string;
}

function readSources(files: string[], servedByName: string[]): Sources {
  const [texts, filesByDigest] = [new Map<string, string>(), new Map<string, string[]>()];
  const mayHoldStyles = (file: string): boolean => STYLE_SOURCE.test(file) || file.endsWith('.ts');
  for (const file of new Set([...files.filter(mayHoldStyles), ...servedByName])) {
    const text = readProjectFile(file) ?? '';
    if (file.endsWith('.ts') && !text.includes('@Component(')) continue;
    append(filesByDigest, sourceDigest(text), file);
    if (text.length <= MAX_SEARCHED_LENGTH) texts.set(file, text);
  }
  return { files, texts, filesByDigest };
}

/** Whether a page is of a build in the working folder, or comes from a server on this machine. */
function isLocal(pageUrl: string, project: Project): boolean {
  const file = fileBehind(pageUrl, project);
  if (file !== undefined) return isInWorkingFolder(file);
  return LOCAL_HOST.test(URL.parse(pageUrl)?.hostname ?? 'unknown');
}

function fileBehind(address: string | null | undefined, { fileAt }: Project): string | undefined {
  const url = URL.parse(address ?? '');
  const file = url && (url.protocol === 'file:' && url.host === '' ? fileURLToPath(url) : fileAt(url));
  return file ? projectPath(file) : undefined;
}

function foundAt<Item extends Placed>(
  rule: Item,
  { file, line, column }: { file: string; line: number; column: number },
): Item {
  return { ...rule, original: { source: file, line, column, file, foundBy: 'text' } };
}

/** The rules or definitions of a `<style>`, with their places in the HTML file that has its text once. */
function placedInPage<Item extends Placed>(rules: Item[], style: string, file: string | undefined): Item[] {
  if (file === undefined || rules.length === 0) return rules;
  const page = readProjectFile(file)?.replace(/\r\n?/g, '\n') ?? '';
  const start = page.indexOf(style);
  if (start < 0 || page.includes(style, start + 1)) return rules;
  const linesBefore = page.slice(0, start).split('\n');
  const indent = linesBefore.at(-1)?.length ?? 0;
  return rules.map((rule) =>
    rule.original
      ? rule
      : foundAt(rule, {
          file,
          line: linesBefore.length - 1 + rule.line,
          column: rule.column + (rule.line === 1 ? indent : 0),
        }),
  );
}

function inPage(sheet: Sheet, style: string, page: string | undefined): Sheet {
  const { rules, definitions } = sheet;
  return { ...sheet, rules: placedInPage(rules, style, page), definitions: placedInPage(definitions, style, page) };
}

function withMatches(sheet: Sheet, matches: Matches | undefined): Sheet {
  const placed = <Item extends Placed & { start: number }>(item: Item): Item => {
    const match = matches?.get(item.start);
    return match ? foundAt(item, match) : item;
  };
  return { ...sheet, rules: sheet.rules.map(placed), definitions: sheet.definitions.map(placed) };
}

function devServerSource({ devServerFile: named }: Stylesheet, { sourceFiles }: Project): string | undefined {
  if (named === undefined || !STYLE_SOURCE.test(named)) return undefined;
  return isFile(named) ? projectPath(named) : similarFiles(named, sourceFiles)[0];
}

/**
 * The stylesheet with the file of each mapped place. A map that names the stylesheet itself, as PostCSS writes when it
 * works in place, has the lines of a text that is gone, so those places are dropped.
 */
function withMappedFiles(judged: Sheet, stored: Stylesheet, project: Project, builtFrom: string | undefined): Sheet {
  // A development server's map is written from where the file is.
  const mapFile = builtFrom ?? fileBehind(stored.sourceMap?.url, project);
  const files = filesOfMapSources(stored, mapFile, project.sourceFiles, fileBehind(stored.url, project));
  const withFile = <Item extends Placed>(item: Item): Item => {
    if (!item.original) return item;
    const file = files.get(item.original.source);
    if (file) return { ...item, original: { ...item.original, file } };
    return item.original.source === stored.url ? { ...item, original: undefined } : item;
  };
  return { ...judged, rules: judged.rules.map(withFile), definitions: judged.definitions.map(withFile) };
}

/** In order: a source map, a file with the same text, a written page's `<style>`, and a search for each rule. */
function locate(unplaced: Sheet, stored: Stylesheet, project: Project, sources: () => Sources): Located {
  const { text, url } = stored;
  const [served, builtFrom] = [fileBehind(url, project), devServerSource(stored, project)];
  const judged = { ...withMappedFiles(unplaced, stored, project, builtFrom), ...(builtFrom && { builtFrom }) };
  if ([...judged.rules, ...judged.definitions].some(({ original }) => original))
    return { sheet: { ...judged, ...(served && { file: served }) } };

  const { files, filesByDigest } = sources();
  const same = filesByDigest.get(sourceDigest(text)) ?? [];
  const copies = builtFrom !== undefined && same.includes(builtFrom) ? [builtFrom] : same;
  const others = copies.filter((copy) => copy !== served);
  // Only a named source outranks a file of the project that is served itself.
  const isOwn = project.isAutodetected === true && served !== undefined && files.includes(served);
  const file = others.length === 1 && !isOwn ? others[0] : served;
  const sheet = { ...judged, ...(file && { file }) };
  const page = url === null ? fileBehind(judged.firstPage, project) : undefined;
  if (page !== undefined && files.includes(page)) {
    const written = inPage(sheet, text, page);
    if (written.rules.some(({ original }) => original)) return { sheet: written };
  }
  // A file that is itself among the sources may have been compiled, but is not made of the plain CSS beside it.
  const isAmongSources = file !== undefined && (file === builtFrom || files.includes(file));
  const isSource = (source: string): boolean => !isAmongSources || /\.(scss|less)$/i.test(source);
  return { sheet, page, search: { text, isSource, builtFrom } };
}

function withGeneratedFile(sheet: JudgedStylesheet, project: Project): JudgedStylesheet {
  const file = sheet.file ?? (sheet.url === null ? fileBehind(sheet.firstPage, project) : undefined);
  return file !== undefined && whyGenerated(process.cwd(), file) ? { ...sheet, generatedFile: file } : sheet;
}

/** The parsers are loaded only by a run that searches sources. */
async function searched(located: Located[], sources: () => Sources): Promise<Sheet[]> {
  const searches = located.flatMap(({ search }) => search ?? []);
  const canSearch = searches.length > 0 && sources().texts.size > 0;
  const found = canSearch ? (await import('./match-rules.ts')).matchRules(searches, sources().texts) : [];
  const matches = new Map(searches.map((search, at) => [search, found[at]]));
  return located.map(({ sheet, search, page }) =>
    search ? inPage(withMatches(sheet, matches.get(search)), search.text, page) : sheet,
  );
}

/** Without `--source`, a local site's sources are those of the project in the working folder. */
export async function withDefaultSources(given: Project, stylesheets: JudgedStylesheet[]): Promise<Project> {
  const looksForSources =
    given.sourceFiles.length === 0 && stylesheets.some(({ firstPage }) => isLocal(firstPage, given));
  return looksForSources ? { ...given, sourceFiles: await ownFiles(), isAutodetected: true } : given;
}

export async function locateStylesheets(
  { stylesheets, definitions }: Pick<Report, 'stylesheets' | 'definitions'>,
  readStored: (id: string) => Promise<Stylesheet>,
  given: Project,
): Promise<Pick<Report, 'stylesheets' | 'definitions'>> {
  const project = await withDefaultSources(given, stylesheets);
  const sheets = new Map(stylesheets.map((judged): [string, Sheet] => [judged.id, { ...judged, definitions: [] }]));
  for (const definition of definitions ?? []) sheets.get(definition.stylesheet)?.definitions.push(definition);
  const pairs: [Sheet, Stylesheet][] = [];
  for (const [id, sheet] of sheets) pairs.push([sheet, await readStored(id)]);
  let sources: Sources | undefined;
  const servedByName = pairs.flatMap(([, stored]) => devServerSource(stored, project) ?? []);
  const readOnce = (): Sources => (sources ??= readSources(project.sourceFiles, servedByName));
  const located = await searched(
    pairs.map(([sheet, stored]) => locate(sheet, stored, project, readOnce)),
    readOnce,
  );
  return {
    stylesheets: located.map(({ definitions: _definitions, ...judged }) => withGeneratedFile(judged, project)),
    ...(definitions && { definitions: located.flatMap((sheet) => sheet.definitions) }),
  };
}
