// A build may keep CSS in files that only a later route or a dialog loads. No page shows an edit to those.
import type { UntestedEdit } from '../../../contracts/results/change.ts';
import type { Store } from '../../../contracts/store.ts';
import { groupBy } from '../../../collections/maps.ts';
import { hasHashedName, isRehashedUrl } from '../../../css/edits/rehashed-urls.ts';
import { withoutHashes } from '../../../css/hashed-names.ts';
import { withoutMapComments } from '../../../css/source-map.ts';
import type { GatherContext } from '../../../page/gather/context.ts';
import { hasArrived, nameOfFile, readResource, textOf } from '../../../page/gather/files/files.ts';
import { readStylesheet } from '../../../store/read-stored.ts';
import { wholeFileEdit } from '../untested-wording.ts';
import type { Side } from './side-visits.ts';

/** The end of a string, as in `"assets/Cart-B7x_2mZa.css"` or webpack's `+ ".css"`. */
const CSS_ENDING = /\.css(?=["'`?\\])/g;
const MAX_NAME_LENGTH = 200;

const fileNameOf = (url: string): string => nameOfFile(url).replace(/.*\//s, '');

/** The stylesheets that a page and its scripts name and have not loaded, but for scripts that the other side has too. */
async function namedOn(own: GatherContext, other: GatherContext): Promise<{ name: string; origins: string[] }[]> {
  const arrived = own.page.resources.filter((resource) => hasArrived(resource) && /^https?:/.test(resource.finalUrl));
  const loaded = new Set(arrived.flatMap(({ type, url }) => (type === 'stylesheet' ? [fileNameOf(url)] : [])));
  const otherUrls = new Set(other.page.resources.map(({ finalUrl }) => finalUrl));
  const otherHashedNames = new Set([...otherUrls].map(fileNameOf).filter(hasHashedName));
  const texts = arrived.filter(
    ({ type, finalUrl }) =>
      (type === 'script' || type === 'document') &&
      !otherUrls.has(finalUrl) &&
      !otherHashedNames.has(fileNameOf(finalUrl)),
  );
  const found = await Promise.all(
    texts.map(async (resource) => {
      const file = await readResource(resource, own, false);
      const text = 'why' in file ? '' : textOf(file);
      const origins = [resource.finalUrl, own.page.frames[0].url].map((url) => new URL(url).origin);
      return [...text.matchAll(CSS_ENDING)].map(({ index }) => {
        const start = text.slice(Math.max(0, index - MAX_NAME_LENGTH), index);
        return { name: `${start.split(/[/"'`=(]/).at(-1)}.css`, origins };
      });
    }),
  );
  return found.flat().filter(({ name }) => !loaded.has(name));
}

/** The origins that may have a stylesheet for later which the sides do not share. One hash means one content. */
export async function originsNamingStylesheets({ before, after }: Record<Side, GatherContext>): Promise<string[]> {
  const [old, current] = await Promise.all([namedOn(before, after), namedOn(after, before)]);
  const oldNames = new Set(old.map(({ name }) => name));
  const shared = new Set(current.map(({ name }) => name).filter((name) => oldNames.has(name) && hasHashedName(name)));
  return [...new Set([...old, ...current].flatMap(({ name, origins }) => (shared.has(name) ? [] : origins)))];
}

/**
 * One untested edit for each such file that the other side has not got with the same text. `ids` are what the judge has
 * found on both sides, and are undefined if it could not read all scripts.
 */
export async function differingLateFiles(
  origins: string[],
  ids: { late: string[]; loaded: string[] } | undefined,
  firstPageUrl: string,
  store: Store,
): Promise<UntestedEdit[]> {
  if (origins.length === 0) return [];
  if (!ids)
    return [{ ...wholeFileEdit(origins.join(' and '), 'edited'), selector: 'the stylesheets that scripts name' }];
  const files: { url: string; text: string; isLate: boolean }[] = [];
  for (const id of new Set([...ids.late, ...ids.loaded])) {
    const { url, text } = await readStylesheet(store, id);
    if (url !== null && origins.includes(new URL(url).origin))
      files.push({ url, text: withoutHashes(withoutMapComments(text)), isLate: !ids.loaded.includes(id) });
  }
  const alone = [...groupBy(files, ({ text }) => text).values()].flatMap(([file, twin]) =>
    file?.isLate && !twin ? [file.url] : [],
  );
  const isOld = (url: string): boolean => new URL(url).origin === URL.parse(firstPageUrl)?.origin;
  return alone.flatMap((url) => {
    const hasTwin = alone.some(
      (other) => isOld(other) !== isOld(url) && isRehashedUrl(fileNameOf(url), fileNameOf(other)),
    );
    if (isOld(url)) return hasTwin ? [] : [wholeFileEdit(url, 'removed')];
    return [wholeFileEdit(url, hasTwin ? 'edited' : 'added')];
  });
}
