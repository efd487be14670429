// Finds the file that an `@import`, `@use` or `@forward` loads, without knowing the build's settings.
import { createRequire } from 'node:module';
import path from 'node:path';
import { realFile } from '../discover/file-paths.ts';
import { allNodes, type SourceNode, type Syntax } from '../css/source-tree.ts';

interface WrittenImport {
  address: string;
  /** Less emits nothing of a file that it imports with `(reference)`. */
  isReference: boolean;
}

export interface ResolvedImport extends WrittenImport {
  path: string;
}

export function importsIn(nodes: SourceNode[]): WrittenImport[] {
  return allNodes(nodes).flatMap(({ kind, name, text }) => {
    if (kind !== 'import' && name !== 'load-css') return [];
    const addresses = Array.from(text.matchAll(/(["'])(.+?)\1/g), ([, , address = '']) => address);
    const isReference = /^\([^)]*reference/.test(text);
    return addresses
      .slice(0, name === 'import' ? undefined : 1)
      .filter((address) => !/^(sass:|https?:|\/\/)/.test(address))
      .map((address) => ({ address, isReference }));
  });
}

/** For styles that are not parsed, and for the `src` of a `<style>`. Indented Sass needs no quotes. */
export function importsInText(text: string): WrittenImport[] {
  const found = text.matchAll(/(?:@(?:import|use|forward|require)\s+|<style\s[^<>]*?\bsrc=)["']?([^\s"';,>]+)/g);
  return Array.from(found, ([, address = '']) => ({ address, isReference: false }));
}

/** The paths that a compiler tries: `a/b` may be `a/b.scss`, `a/_b.scss` or `a/b/_index.scss`. */
export function spellingsOf(address: string, isLess: boolean): string[] {
  if (isLess) return [`${address}.less`, address];
  const stems = [address, address.replace(/[^/]*$/, '_$&'), `${address}/_index`, `${address}/index`];
  return ['.scss', '.sass', '.css', ''].flatMap((extension) => stems.map((stem) => stem + extension));
}

export function packageFolders(folder: string): string[] {
  const parent = path.dirname(folder);
  return [path.join(folder, 'node_modules'), ...(parent === folder ? [] : packageFolders(parent))];
}

/** A package's `exports` may give a stylesheet another name, as `swiper/css/navigation`. Nothing is loaded. */
function exportedFile(address: string, importer: string): string | undefined {
  try {
    const file = createRequire(importer).resolve(address);
    return /\.(css|scss|less)$/.test(file) ? file : undefined;
  } catch {
    return undefined;
  }
}

/**
 * Looks beside the importer, then in `node_modules`. A load path or an alias such as `@/` is unknown to us, so the
 * last resort is the project's file whose path ends in the address.
 */
export function resolveImport(
  written: WrittenImport,
  { path: importer, syntax }: { path: string; syntax: Syntax | undefined },
  projectFiles: string[],
): ResolvedImport | undefined {
  const address = written.address.replace(/^(pkg:|[~@$]\/|~)/, '');
  const spellings = spellingsOf(address, syntax === 'less');
  for (const folder of [path.dirname(importer), ...packageFolders(path.dirname(importer))]) {
    for (const spelling of spellings) {
      const file = realFile(path.resolve(folder, spelling));
      if (file) return { ...written, path: file };
    }
  }
  const endings = spellings.map((spelling) => path.join(path.sep, spelling));
  const endingAlike = (fold: (text: string) => string): string | undefined =>
    projectFiles.find((each) => each !== importer && endings.some((ending) => fold(each).endsWith(fold(ending))));
  // The project may be built on a file system that ignores case.
  const file =
    exportedFile(address, importer) ?? endingAlike((text) => text) ?? endingAlike((text) => text.toLowerCase());
  return file === undefined ? undefined : { ...written, path: file };
}
