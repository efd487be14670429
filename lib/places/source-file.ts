// Turns the sources that a source map names into paths of the project.
import path from 'node:path';
import { append } from '../collections/maps.ts';
import type { Rule, Stylesheet } from '../contracts/results/stylesheet.ts';
import { sourceDigest } from '../css/source-map.ts';
import { isFile, projectPath, withCaseOnDisk } from '../discover/file-paths.ts';
import { percentDecoded } from '../urls/page-url.ts';
import { readProjectFile } from './project-files.ts';
import { findSourceRoot } from './source-root.ts';

/** A rule, or a definition with its kind and name for a selector. */
type Mapped = Pick<Rule, 'original' | 'selectors'>;

const SAMPLED_RULES = 20;
const MAX_PATH_PARTS = 40;
/** A Sass or Less file with a path that goes only down, such as `mixins/grid.less`. */
const BARE_SOURCE = /^(?![./])[^:]+\.(s[ac]ss|less)$/i;

/** Where a source is if its path in the map is right. Some tools percent-encode a path, and some do not. */
function statedFile(written: string, mapFile: string | undefined): string | undefined {
  const name = written.replace(/^file:\/\/(\/(?=[a-z]:))?/i, '');
  if (/^[\w-]{2,}:/.test(name) || (!path.isAbsolute(name) && mapFile === undefined)) return undefined;
  const files = [name, percentDecoded(name)].map((each) =>
    withCaseOnDisk(projectPath(path.resolve(path.dirname(mapFile ?? '.'), each))),
  );
  return files.find(isFile) ?? (path.isAbsolute(name) ? undefined : files[0]);
}

/**
 * The files that end as the source does, those that share more first. `webpack://shop/./src/css/a.scss` may be
 * `src/css/a.scss` or `css/a.scss`, in the working folder or among the project's known stylesheets.
 */
export function similarFiles(written: string, knownFiles: readonly string[]): string[] {
  const name = percentDecoded(written.replace(/^.*!|^[\w-]{2,}:\/\/[^/]*|\?.*$/gs, ''));
  const parts = name
    .split(/[\\/]/)
    .filter((part) => !/^\.{0,2}$/.test(part))
    .slice(-MAX_PATH_PARTS);
  // A package's `src/index.css` is not the project's.
  const lastStart = parts.includes('node_modules') ? parts.indexOf('node_modules') : parts.length - 1;
  const tails = parts.slice(0, lastStart + 1).map((_, start) => parts.slice(start).join('/'));
  const files = tails.flatMap((tail) => [tail, ...knownFiles.filter((file) => file.endsWith(`/${tail}`))]);
  return [...new Set(files.filter(isFile).map(withCaseOnDisk))];
}

/** Whether a file is the one that these rules were mapped to: by its digest, or by what stands at their lines. */
function isSourceOf(file: string, rules: Mapped[], digest: string | undefined): boolean {
  const text = readProjectFile(file) ?? '';
  if (sourceDigest(text) === digest) return true;
  const lines = text.split(/\r\n?|\n/);
  const sample = rules.slice(0, SAMPLED_RULES);
  const fitting = sample.filter(({ original, selectors }) => {
    const written = lines[(original?.line ?? 0) - 1]?.slice((original?.column ?? 1) - 1);
    const name = /^[\s@&.#:[>+~_-]*([\w-]+)/.exec(written ?? '')?.[1];
    return name !== undefined && selectors.some(({ selector }) => selector.includes(name));
  });
  return fitting.length > sample.length / 2;
}

/**
 * The project's file for each `original.source` that has one. `mapFile` is where the map is on this machine, if it is.
 * Its paths are then trusted even for a source that has gone, unless all have: a library's sources are seldom shipped.
 * `builtFile` is the stylesheet's own file, which is never its source.
 */
export function filesOfMapSources(
  { rules, definitions, sourceMap, sourceDigests = {} }: Stylesheet,
  mapFile: string | undefined,
  knownFiles: readonly string[],
  builtFile: string | undefined,
): Map<string, string> {
  const rulesBySource = new Map<string, Mapped[]>();
  const defined = definitions.map(({ original, kind, name }) => ({
    original,
    selectors: [{ selector: `${kind} ${name}` }],
  }));
  for (const rule of [...rules, ...defined]) {
    const source = rule.original?.source;
    if (source !== undefined) append(rulesBySource, source, rule);
  }
  const paths = new Map(Object.entries(sourceMap?.paths ?? {}));
  const sources = [...rulesBySource].map(([source, mapped]) => {
    const written = paths.get(source) ?? source;
    const stated = statedFile(written, mapFile);
    return { source, written, mapped, stated: stated === builtFile ? undefined : stated };
  });
  const isMapTrue = sources.some(({ stated }) => stated !== undefined && isFile(stated));
  const relative = sources.flatMap(({ source, written, mapped }) => {
    const isFitBy = (file: string): boolean => isSourceOf(file, mapped, sourceDigests[source]);
    return BARE_SOURCE.test(written) ? [{ name: written, ruleCount: mapped.length, isFitBy }] : [];
  });
  const root = isMapTrue ? undefined : findSourceRoot(relative);
  const files = new Map<string, string>();
  for (const { source, written, mapped, stated: besideMap } of sources) {
    const stated = root === undefined ? besideMap : statedFile(written, path.join(root, 'map'));
    const file =
      stated !== undefined && isFile(stated)
        ? stated
        : (similarFiles(written, knownFiles).find(
            (similar) => similar !== builtFile && isSourceOf(similar, mapped, sourceDigests[source]),
          ) ?? (isMapTrue && /\.\w+$/.test(written) ? stated : undefined));
    if (file !== undefined) files.set(source, file);
  }
  return files;
}
