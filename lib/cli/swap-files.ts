// Reads the files and folders that `--swap` names.
import { existsSync } from 'node:fs';
import path from 'node:path';
import { decodeText } from '../codecs/text.ts';
import type { CompileContext } from '../compilers/compile-entry.ts';
import { type Language, languageOf } from '../compilers/project-compiler.ts';
import { CheckCssError } from '../contracts/errors.ts';
import { checkInput } from '../contracts/input-problems.ts';
import {
  type Build,
  MAX_BUILD_FILES,
  MAX_SWAPPED_MEGABYTES,
  MAX_SWAPS,
  type Swap,
  swapsSchema,
} from '../contracts/request/swap.ts';
import { charsetRuleOf } from '../css/decode.ts';
import { statOf, withSlashes } from '../discover/file-paths.ts';
import { readTextIfAny, readUserFile } from '../discover/read-file.ts';
import { outlineOf, scriptDigest } from '../jobs/change/beyond-swap/outline.ts';
import { filesIn } from './files-in.ts';

/** `OLD` may be a URL with `=` in its query, and a file's name may hold one too. */
export function splitPair(argument: string): { old?: string; source: string } {
  const signs = existsSync(argument) ? [] : [...argument.matchAll(/=/g)].map(({ index }) => index);
  const at = signs.find((index) => existsSync(argument.slice(index + 1))) ?? signs.at(-1);
  return at === undefined
    ? { source: argument }
    : { old: argument.slice(0, at) || undefined, source: argument.slice(at + 1) };
}

async function readCss(file: string): Promise<string> {
  if (/\.styl$/i.test(file))
    throw new CheckCssError('invalid-request', `--swap takes CSS, Sass or Less, and ${file} has to be compiled first.`);
  const bytes = await readUserFile(file, {
    what: 'stylesheet',
    code: 'invalid-request',
    maxMegabytes: MAX_SWAPPED_MEGABYTES,
  });
  return decodeText(bytes, charsetRuleOf(bytes));
}

/** A partial would replace the whole stylesheet with a part of it. With `OLD=`, the user has said that it is whole. */
async function refusePartial(file: string, language: Language): Promise<void> {
  const { entryImporting, isNamedAsPartial } = await import('../compilers/partials.ts');
  // Less has no mark for a partial.
  const entry = isNamedAsPartial(file) || language === 'less' ? entryImporting(file, language) : undefined;
  if (entry === undefined && !isNamedAsPartial(file)) return;
  const cure = `Swap ${entry ?? 'the entry that imports it'}. If it is a whole stylesheet too, name the one that it replaces: --swap OLD=${file}`;
  throw new CheckCssError('invalid-request', `${file} is a partial. ${cure}`);
}

/** `scss/main.scss` and `main.css.scss` are built as `main.css`, and so pair as that name does. */
async function readFile(source: string, old: string | undefined, context: CompileContext): Promise<Swap> {
  const [file, language, text] = [withSlashes(source), languageOf(source), await readCss(source)];
  const stylesheet = old ?? (language ? file.replace(/(\.css)?\.\w+$/i, '.css') : file);
  const named = { stylesheet, ...(old !== undefined && { exact: true }), file };
  if (!language) return { ...named, text };
  if (old === undefined) await refusePartial(source, language);
  const { compileEntry } = await import('../compilers/compile-entry.ts');
  return { ...named, ...(await compileEntry(source, language, context)) };
}

async function readFolder(folder: string, old: string | undefined): Promise<Swap[]> {
  const names = filesIn(folder, /\.css$/i);
  if (names.length === 0 || names.length > MAX_SWAPS) {
    const count = names.length === 0 ? 'no CSS file' : `more than ${MAX_SWAPS} CSS files`;
    throw new CheckCssError(
      'invalid-request',
      `${folder} holds ${count}. Name the folder that your build writes its CSS to, or a Sass or Less entry.`,
    );
  }
  const swaps: Swap[] = [];
  for (const name of names) {
    const file = path.join(folder, name);
    const stylesheet =
      old === undefined ? { stylesheet: name } : { stylesheet: `${old.replace(/\/$/, '')}/${name}`, exact: true };
    swaps.push({ ...stylesheet, file: withSlashes(file), folder, text: await readCss(file) });
  }
  return swaps;
}

/** What tells whether the folder differs from the site in more than its stylesheet files. */
function readBuild(folder: string): Build | undefined {
  const names = filesIn(folder, /\.(html?|[mc]?js)$/i);
  if (names.length > MAX_BUILD_FILES) {
    const message = `${folder} holds more than ${MAX_BUILD_FILES} pages and scripts. Name the folder of its CSS, or use --compare.`;
    throw new CheckCssError('invalid-request', message);
  }
  const build: Build = { pages: {}, scripts: {} };
  for (const name of names) {
    const text = readTextIfAny(path.join(folder, name)) ?? '';
    if (/js$/i.test(name)) build.scripts[name] = scriptDigest(text);
    else build.pages[name] = outlineOf(text).outline;
  }
  return names.length > 0 ? build : undefined;
}

/** Each argument is `NEW` or `OLD=NEW`. A file that is named by itself is left out of a folder that holds it. */
export async function readSwaps(args: string[], context: CompileContext = {}): Promise<Swap[]> {
  const swaps: Swap[] = [];
  for (const { old, source } of args.map(splitPair)) {
    if (statOf(source)?.isDirectory()) swaps.push(...(await readFolder(source, old)));
    else swaps.push(await readFile(source, old, context));
  }
  const named = new Set(swaps.flatMap(({ file = '', folder }) => (folder === undefined ? [path.resolve(file)] : [])));
  const kept = swaps.filter(({ file = '', folder }) => folder === undefined || !named.has(path.resolve(file)));
  for (const [folder, last] of new Map(kept.map((swap) => [swap.folder, swap]))) {
    const build = folder === undefined ? undefined : readBuild(folder);
    if (build) last.build = build;
  }
  return checkInput(swapsSchema, kept);
}
