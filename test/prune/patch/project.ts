// Builds a Sass or Less project, and patches it as if an audit had found every selector with `dead` in it unused.
import { execFileSync } from 'node:child_process';
import { mkdirSync, readFileSync, realpathSync, symlinkSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import less from 'less';
import * as sass from 'sass';
import { analyseStylesheet } from '../../../lib/css/analyse.ts';
import { withOriginals } from '../../../lib/css/source-map.ts';
import { unusedDefinitions } from '../../../lib/prune/definitions.ts';
import { makePatch } from '../../../lib/prune/patch/make-patch.ts';
import { patchBytes } from '../../../lib/prune/patch/write-patch.ts';
import { pruneRun } from '../../../lib/prune/prune-run.ts';
import { report, sheet, verdict } from '../../support/reports.ts';
import { scratchFolder } from '../../support/scratch.ts';

export const isDead = (selector: string) => selector.replace(/:not\(.*?\)/g, '').includes('dead');

export async function compile(file: string, { compressed = false, withSources = false } = {}) {
  if (file.endsWith('.less')) {
    const sourceMap = { outputSourceFiles: withSources };
    return less.render(readFileSync(file, 'utf8'), { filename: file, sourceMap, compress: compressed });
  }
  const { css, sourceMap } = sass.compile(file, {
    style: compressed ? 'compressed' : 'expanded',
    sourceMap: true,
    sourceMapIncludeSources: withSources,
    loadPaths: [path.join(path.dirname(file), 'node_modules'), path.join(path.dirname(file), 'shared')],
    logger: sass.Logger.silent,
  });
  return { css: css.replace(/^\uFEFF/, ''), map: JSON.stringify(sourceMap) };
}

interface Options {
  entries?: string[];
  compressed?: boolean;
  withSources?: boolean;
  /** Compilers to install in the project. */
  installed?: string[];
  /** Files that are written between the build and the patch. */
  edited?: Record<string, string>;
  isUnused?: (selector: string, entry: string) => boolean;
  /** A later step of the build. It must keep the lines. */
  transform?: (css: string) => string;
  /** Definitions with `dead` in their names go too. */
  dropsDefinitions?: boolean;
  isMasked?: boolean;
  /** As if the audit had `--source`. */
  sourceFileCount?: number;
  /** The map has no place for these rules. */
  unmapped?: RegExp;
}

export async function patchProject(files: Record<string, string | Uint8Array>, options: Options = {}) {
  const { entries = [Object.keys(files)[0]], isUnused = isDead, transform = (css) => css } = options;
  const inProject = Object.entries(files).map(([name, content]) => [`project/${name}`, content]);
  const folder = path.join(realpathSync(scratchFolder(Object.fromEntries(inProject))), 'project');
  for (const name of options.installed ?? []) {
    const installed = createRequire(import.meta.url).resolve(name);
    mkdirSync(path.join(folder, 'node_modules'), { recursive: true });
    symlinkSync(installed.replace(/(node_modules\/[^/]+).*$/, '$1'), path.join(folder, 'node_modules', name));
  }
  const [stored, stylesheets, definitions] = [new Map(), [] as object[], [] as any[]];
  const withFile = (original: any) =>
    original && { ...original, file: path.relative(folder, fileURLToPath(original.source)) };
  for (const entry of entries) {
    const { css, map } = await compile(path.join(folder, entry), options);
    const text = transform(css);
    const mapped = await withOriginals(analyseStylesheet(text), map, pathToFileURL(`${folder}/x.map`).href);
    const rules = mapped.rules.map(({ original, selectors, ...rule }) => ({
      ...rule,
      original: options.unmapped?.test(selectors[0].selector) ? undefined : withFile(original),
      selectors: selectors.map(({ selector }) => ({ selector, ...verdict(isUnused(selector, entry) ? 'unused' : 1) })),
    }));
    const judged = sheet(`https://a.test/${entry}.css`, ...rules);
    stylesheets.push(judged);
    stored.set(judged.id, { id: judged.id, url: judged.url, text, isMasked: options.isMasked, ...mapped });
    for (const each of mapped.definitions!) {
      const status = isDead(each.name) ? 'unused' : 'used';
      definitions.push({ ...each, status, reason: null, stylesheet: judged.id, original: withFile(each.original) });
    }
  }
  for (const [name, text] of Object.entries(options.edited ?? {})) writeFileSync(path.join(folder, name), text);

  const run: any = {
    report: report({ stylesheets, definitions, sourceFileCount: options.sourceFileCount }),
    stylesheet: async (id: string) => stored.get(id),
  };
  const dropped = options.dropsDefinitions ? unusedDefinitions(run.report) : [];
  const patch = await makePatch(run, await pruneRun(run, dropped), folder, dropped);
  if (patch.edits.length > 0)
    execFileSync('git', ['apply'], { cwd: folder, input: patchBytes(patch.edits), stdio: 'pipe' });
  return {
    ...patch,
    folder,
    built: [...stored.values()].map(({ text }) => text),
    read: (name = entries[0], encoding: BufferEncoding = 'utf8') => readFileSync(path.join(folder, name), encoding),
    reasons: patch.left.map(({ selector, place, reason }) => `${selector}: ${place} ${reason}`),
  };
}
