// Gives a report's stylesheets and rules their places in the project on this machine.
import { fileURLToPath } from 'node:url';
import type { JudgedDefinition, JudgedRule, JudgedStylesheet, Report } from '../contracts/results/report.ts';
import type { Store } from '../contracts/store.ts';
import type { Stylesheet } from '../contracts/results/stylesheet.ts';
import { sourceDigest } from '../css/source-map.ts';
import { projectPath } from '../discover/file-paths.ts';
import { readStylesheet } from '../store/read-stored.ts';
import { indexSourceRules, matchRules, type SourceRules, sourceRulesIn, STYLE_SOURCE } from './match-rules.ts';
import { isFile, readProjectFile } from './project-files.ts';
import { filesOfMapSources, similarFiles } from './source-file.ts';

/** The sources that are searched for rules. A larger one is a library or a build's output. */
const MAX_SEARCHED_LENGTH = 2_000_000;

export interface Project {
  /** The file that a URL is served from, if the run serves it. */
  fileAt(url: URL): string | undefined;
  /** The files under `--source`. */
  sourceFiles: string[];
}

type Placed = Pick<JudgedRule, 'line' | 'column' | 'original'>;
type Sheet = JudgedStylesheet & { definitions: JudgedDefinition[] };

interface Sources {
  filesByDigest: Map<string, string[]>;
  rules: SourceRules;
}

async function indexStyleSources(files: string[]): Promise<Sources> {
  const filesByDigest = new Map<string, string[]>();
  const rules = [];
  for (const file of files.filter((each) => STYLE_SOURCE.test(each))) {
    const text = readProjectFile(file) ?? '';
    const digest = sourceDigest(text);
    filesByDigest.set(digest, [...(filesByDigest.get(digest) ?? []), file]);
    if (text.length <= MAX_SEARCHED_LENGTH) rules.push(await sourceRulesIn(file, text));
  }
  return { filesByDigest, rules: indexSourceRules(rules.flat()) };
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
    foundAt(rule, {
      file,
      line: linesBefore.length - 1 + rule.line,
      column: rule.column + (rule.line === 1 ? indent : 0),
    }),
  );
}

async function searched(
  rules: JudgedRule[],
  text: string,
  index: SourceRules,
  isSource: (file: string) => boolean = () => true,
): Promise<JudgedRule[]> {
  if (index.size === 0 || rules.every(({ original }) => original)) return rules;
  const matches = await matchRules(text, index, isSource);
  return rules.map((rule) => {
    const match = rule.original ? undefined : matches.get(rule.start);
    return match ? foundAt(rule, match) : rule;
  });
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

/** In order: a source map, a file with the same text, a page's `<style>`, and a search for each rule. */
async function locate(
  unplaced: Sheet,
  stored: Stylesheet,
  project: Project,
  sources: () => Promise<Sources>,
): Promise<Sheet> {
  const { text, url } = stored;
  const [served, builtFrom] = [fileBehind(url, project), devServerSource(stored, project)];
  const judged = withMappedFiles(unplaced, stored, project, builtFrom);
  if ([...judged.rules, ...judged.definitions].some(({ original }) => original))
    return { ...judged, ...(served && { file: served }), ...(builtFrom && { builtFrom }) };

  const devServerSources = builtFrom === undefined ? undefined : await indexStyleSources([builtFrom]);
  const { filesByDigest, rules: index } = await sources();
  const digest = sourceDigest(text);
  const copies = (devServerSources?.filesByDigest.get(digest) ?? filesByDigest.get(digest) ?? []).filter(
    (file) => file !== served,
  );
  const file = copies.length === 1 ? copies[0] : served;
  const page = url === null ? fileBehind(judged.firstPage, project) : undefined;
  const definitions = placedInPage(judged.definitions, text, page);
  let rules = placedInPage(judged.rules, text, page);
  if (devServerSources && file === undefined) rules = await searched(rules, text, devServerSources.rules);
  // A file that is itself among the sources may have been compiled, but is not made of the plain CSS beside it.
  const isAmongSources = file !== undefined && (file === builtFrom || project.sourceFiles.includes(file));
  rules = await searched(rules, text, index, (source) => !isAmongSources || /\.(scss|less)$/i.test(source));
  return { ...judged, ...(file && { file }), ...(builtFrom && { builtFrom }), rules, definitions };
}

export async function locateStylesheets(
  { stylesheets, definitions }: Pick<Report, 'stylesheets' | 'definitions'>,
  store: Store,
  project: Project,
): Promise<Pick<Report, 'stylesheets' | 'definitions'>> {
  let sources: Promise<Sources> | undefined;
  const readOnce = (): Promise<Sources> => (sources ??= indexStyleSources(project.sourceFiles));
  const sheets = new Map(stylesheets.map((judged): [string, Sheet] => [judged.id, { ...judged, definitions: [] }]));
  for (const definition of definitions ?? []) sheets.get(definition.stylesheet)?.definitions.push(definition);
  const located: Sheet[] = [];
  for (const [id, sheet] of sheets)
    located.push(await locate(sheet, await readStylesheet(store, id), project, readOnce));
  return {
    stylesheets: located.map(({ definitions: _definitions, ...judged }) => judged),
    ...(definitions && { definitions: located.flatMap((sheet) => sheet.definitions) }),
  };
}
