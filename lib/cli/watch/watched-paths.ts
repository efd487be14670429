// What `--watch` watches, and what it cannot be combined with.
import path from 'node:path';
import { CheckCssError } from '../../contracts/errors.ts';
import type { Format } from '../../contracts/request/encoding.ts';
import type { CheckedRequest } from '../../contracts/request/request.ts';
import type { Report } from '../../contracts/results/report.ts';
import { realFile, statOf } from '../../discover/file-paths.ts';
import { readTarget } from '../../discover/target.ts';
import { percentDecoded } from '../../urls/page-url.ts';
import { splitPair } from '../swap-files.ts';

export interface WatchedPaths {
  files: string[];
  folders: string[];
}

function refuse(message: string): never {
  throw new CheckCssError('invalid-request', `--watch ${message}`);
}

export function checkWatchOptions(
  { resume, swaps, compare }: CheckedRequest,
  { swapFiles, format, remote, list }: { swapFiles: string[]; format: Format; remote?: string; list: boolean },
): void {
  if (resume) refuse('starts anew after each save. Leave out --resume.');
  if (swapFiles.length + swaps.length === 0 && compare === undefined)
    refuse('needs something to try: add --swap FILE or --compare FOLDER.');
  if (remote !== undefined) refuse('keeps its pages open on this machine. Leave out --remote.');
  if (list) refuse('loads the pages. Leave out --list.');
  if (format !== 'text' && format !== 'json')
    refuse(`prints text or json. For ${format}, add -p DIR and run: check-css report DIR -f ${format}`);
}

/** The swapped files and folders, and those of either side's pages. They are as written, since a link may be turned. */
export function watchedPaths({ urls, compare }: CheckedRequest, swapFiles: string[]): WatchedPaths {
  const swapped = swapFiles.map((each) => splitPair(each).source);
  const pipe = swapped.find((each) => each === '-' || statOf(each)?.isFIFO());
  if (pipe !== undefined) refuse(`cannot read ${pipe} twice. Swap a file.`);
  const sides = [...urls, ...(compare === undefined ? [] : [compare])].flatMap((written) => {
    const target = readTarget(written, '.');
    if (target.kind === 'bad') throw new CheckCssError('invalid-url', target.message);
    return target.kind === 'url' ? [] : [statOf(written) ? written : target.path];
  });
  const paths = [...new Set([...swapped, ...sides])];
  if (paths.length === 0) refuse('watches files, and none is named. Add --swap FILE, or compare a folder.');
  const isFolder = (each: string): boolean => statOf(each)?.isDirectory() ?? false;
  return { files: paths.filter((each) => !isFolder(each)), folders: paths.filter(isFolder) };
}

/** A save to a file that the audited folder serves itself changes both sides, and every answer would be "no change". */
export function checkSidesDiffer({ change, pages }: Report, urls: string[]): void {
  const pathOf = (url: string): string => percentDecoded(new URL(url).pathname);
  const roots = urls.flatMap((written) => {
    const target = readTarget(written, '.');
    if (target.kind === 'folder') return [target.path];
    if (target.kind !== 'file') return [];
    // A page that is named by itself is served from a folder above it.
    const served = pages.map(({ url }) => path.normalize(pathOf(url))).filter((each) => target.path.endsWith(each));
    return served.map((each) => target.path.slice(0, -each.length));
  });
  const own = change?.pairs.find(({ file, url }) =>
    roots.some((root) => URL.canParse(url) && realFile(path.join(root, pathOf(url))) === (realFile(file) ?? file)),
  );
  if (own)
    refuse(
      `would compare ${own.file} with itself, since the audited pages load that very file. Audit a copy of the site, or its deployment.`,
    );
}
