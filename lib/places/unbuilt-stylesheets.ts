// Finds the project's stylesheets that no build uses: nothing in the project names them, but others of their kind.
// That no audited page loads one says nothing, since a lazy route or another entry may. If in doubt, it is used.
import path from 'node:path';
import type { JudgedStylesheet, UnbuiltStylesheet } from '../contracts/results/report.ts';
import { runKeys } from '../contracts/results/run-keys.ts';
import { isFile, projectPath, statOf } from '../discover/file-paths.ts';
import { readProjectFile } from './project-files.ts';
import { walkProject } from './walk-project.ts';

/**
 * Past these nothing is named, since a file that was not read may name any stylesheet.
 * @limit reports Search for unbuilt stylesheets: {MAX_FILES} files and {MAX_TEXT_BYTES}, then none is listed.
 */
const MAX_FILES = 20_000;
const MAX_TEXT_BYTES = 64 * 2 ** 20;

const EXTENSION = '(?:p?css|s[ac]ss|less|styl)';
/** Any other character of a name may be encoded where the file is named. */
const STYLESHEET = new RegExp(String.raw`(?:^|/)[\w@.-]+\.${EXTENSION}$`, 'i');
const SCRIPT = /\.[cm]?[jt]sx?$/i;
const NO_CODE =
  /(\.(png|jpe?g|gif|webp|avif|ico|svg|woff2?|[ot]tf|eot|mp[34]|webm|pdf|zip|gz|wasm|map|patch|log|lock|d\.ts)|-lock\.\w+)$/i;
const WITH_EXTENSION = new RegExp(String.raw`(?<![\w@.-])[\w@.-]+?(?=\.${EXTENSION}\b)`, 'gi');
const QUOTED = /["']([\w@~$:./-]+)["']/g;
/** A line on which a stylesheet may be named without its extension. */
const LOADING_LINE = /@(?:import|use|forward|require)[^;]*|^.*(?:style|css|\bimport\s*\(?["']|\brequire\b).*$/gim;
/** As in `themes/${name}.css`, `'/' + name + '.css'` and `*.{css,scss}`, or a loader of whole folders. */
const COMPUTED = new RegExp(
  String.raw`(?:[*}]|[+~|:,]\s*["'\x60])[\w.-]*\.[{(]?(?:\w+[,|])*${EXTENSION}\b|require_(?:tree|directory)|require\.context|import\.meta\.glob[^(]*\([^)]*\*["']|@import\s+["'][^"']*[*{]`,
);

/** Build output, prose and the settings of linters, whose patterns load no source. */
const LOADS_NOTHING = /^(dist|build|out|coverage)\/|^\.[^/]*$|(^|\/)package\.json$|\.md$|\.min\.js$|lint/;

/** `card` for `_card.scss` and `card.module.css`. */
const stemOf = (file: string): string =>
  path
    .basename(file)
    .replace(/^_|(?<=.)\..*/g, '')
    .toLowerCase();

function stemsNamedIn(file: string, text: string): string[] {
  const lines = (text.match(LOADING_LINE) ?? []).filter((line) => !SCRIPT.test(file) || line.length < 500);
  const addresses = lines.flatMap((line) => Array.from(line.matchAll(QUOTED), ([, address = '']) => address));
  const bare =
    file.endsWith('.sass') || file.endsWith('.styl') || file.endsWith('.css') ? lines.join(' ').split(/[\s,()]+/) : [];
  return [...(text.match(WITH_EXTENSION) ?? []), ...addresses, ...bare].map(stemOf);
}

/** Stored runs are left out, since their reports name the very files. */
function projectFiles(): string[] | undefined {
  const [files, runs]: [string[], string[]] = [[], []];
  // Tools keep their entries in hidden folders such as these.
  for (const root of ['.', '.storybook', '.vitepress', '.vuepress']) {
    for (const { folder, entries } of walkProject(root)) {
      if (folder !== '.' && entries.some(({ name }) => `${name}/` === runKeys.folder)) runs.push(folder + path.sep);
      if (runs.some((run) => (folder + path.sep).startsWith(run))) continue;
      for (const { name } of entries.filter((entry) => !entry.isDirectory() && !NO_CODE.test(entry.name)))
        if (files.push(projectPath(path.join(folder, name))) > MAX_FILES) return undefined;
    }
  }
  return files;
}

/** The largest first. Without a `package.json` there is none: a CMS or a framework may load a file by convention. */
export function unbuiltStylesheets(stylesheets: JudgedStylesheet[], sourceFiles: string[]): UnbuiltStylesheet[] {
  const placed = new Set(
    stylesheets.flatMap(({ file, builtFrom, rules }) => [
      file,
      builtFrom,
      ...rules.map(({ original }) => original?.file),
    ]),
  );
  const unnamed = new Set(sourceFiles.filter((file) => STYLESHEET.test(file) && !placed.has(file)));
  const files = unnamed.size > 0 && isFile('package.json') ? projectFiles() : undefined;
  const bytesOf = (file: string): number => statOf(file)?.size ?? 0;
  if (!files || files.reduce((sum, file) => sum + bytesOf(file), 0) > MAX_TEXT_BYTES) return [];
  const [sources, inProject] = [new Set(sourceFiles), new Set(files)];
  // What is outside the project may be another's too, and a public file is served under its own name.
  for (const file of unnamed) if (!inProject.has(file) || /(^|\/)(public|static)\//.test(file)) unnamed.delete(file);

  const readers = new Set([...files, ...sourceFiles].filter((file) => !unnamed.has(file)));
  for (const reader of readers) {
    if (unnamed.size === 0) break;
    const text = readProjectFile(reader) ?? '';
    const isOwn = sources.has(reader) || !LOADS_NOTHING.test(reader);
    if (isOwn && COMPUTED.test(text)) return [];
    const stems = new Set(stemsNamedIn(reader, text));
    // A compiler that is given a folder writes a file of the same name for each entry.
    if (reader.endsWith('.css') && !sources.has(reader)) stems.add(stemOf(reader));
    for (const file of unnamed) {
      const stem = stemOf(file);
      if (!stems.has(stem) && !(stem === 'index' && stems.has(stemOf(path.dirname(file))))) continue;
      unnamed.delete(file);
      readers.add(file);
    }
  }
  return [...unnamed].map((file) => ({ file, bytes: bytesOf(file) })).sort((a, b) => b.bytes - a.bytes);
}
