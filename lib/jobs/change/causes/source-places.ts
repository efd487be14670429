// Gives the causes of changes, and the untested edits, their places in the sources.
import path from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { nameOfSwap, type Swap } from '../../../contracts/request/swap.ts';
import type { RulePlace } from '../../../contracts/results/change.ts';
import type { Rule, Stylesheet } from '../../../contracts/results/stylesheet.ts';
import { analyseStylesheet } from '../../../css/analyse.ts';
import { sourceMapAddress, withOriginals } from '../../../css/source-map.ts';
import { locateStored } from '../../../places/locate-stored.ts';
import { readProjectFile } from '../../../places/project-files.ts';
import { readStylesheet } from '../../../store/read-stored.ts';
import { digest } from '../../../text/digest.ts';
import type { ConcludedRun } from '../../job.ts';

async function readMap(url: URL): Promise<string | undefined> {
  if (url.protocol === 'data:') return (await fetch(url)).text();
  return url.protocol === 'file:' ? readProjectFile(fileURLToPath(url)) : undefined;
}

/** The site's source map is that of the old text. The new text's is in it, or beside its file on this machine. */
async function stylesheetOfSwap(swap: Swap, isOnThisMachine: boolean): Promise<Stylesheet> {
  const { text } = swap;
  // Compiled CSS stands beside its entry, which is one of its sources.
  const url = pathToFileURL(path.resolve(nameOfSwap(swap) + (swap.compiler ? '.css' : ''))).href;
  const { rules, definitions, references } = analyseStylesheet(text);
  const sheet = { id: digest(`${url} ${text}`), url, text, rules, definitions, references };
  // Sass leaves the `#` of a colour as it is in an embedded map.
  const address = sourceMapAddress(text)?.replaceAll('#', '%23');
  const mapUrl = address === undefined ? null : URL.parse(address, url);
  const isEmbedded = mapUrl?.protocol === 'data:';
  if (!mapUrl || !(isEmbedded || isOnThisMachine)) return sheet;
  try {
    // A service keeps its own folders to itself.
    const base = isEmbedded ? (isOnThisMachine ? url : 'file:///') : mapUrl.href;
    return { ...sheet, ...(await withOriginals(sheet, (await readMap(mapUrl)) ?? '', base)) };
  } catch {
    return sheet;
  }
}

/** `storedIds` are stylesheets of the site that may hold some of the places. Gives what adds `original` to a place. */
export async function sourcePlacer(
  places: RulePlace[],
  { swaps, storedIds }: { swaps: Swap[]; storedIds: string[] },
  run: ConcludedRun,
): Promise<<Place extends RulePlace>(place: Place) => Place> {
  const names = new Set(places.map(({ stylesheet }) => stylesheet));
  const named: [string, Stylesheet][] = [];
  for (const swap of swaps.filter((each) => names.has(nameOfSwap(each))))
    named.push([nameOfSwap(swap), await stylesheetOfSwap(swap, run.project !== undefined)]);
  for (const id of new Set(storedIds)) {
    const sheet = await readStylesheet(run.store, id);
    if (names.has(sheet.url ?? 'inline')) named.push([sheet.url ?? 'inline', sheet]);
  }

  const originals = new Map<string, Rule['original']>();
  const sheets = named.map(([, stored]) => ({ stored, firstPage: stored.url ?? run.firstPageUrl }));
  for (const [at, { file, rules, definitions }] of (await locateStored(sheets, run.project)).entries()) {
    const name = named[at]?.[0];
    for (const { line, column, original } of [...rules, ...definitions]) {
      const key = `${name}:${line}:${column}`;
      const own = original ?? (file === undefined || file === name ? undefined : { source: file, file, line, column });
      // Two inline stylesheets may each have a rule there, and then neither is known to be meant.
      originals.set(key, originals.has(key) ? undefined : own);
    }
  }
  return (place) => {
    const original = originals.get(`${place.stylesheet}:${place.line}:${place.column}`);
    return original ? { ...place, original } : place;
  };
}
