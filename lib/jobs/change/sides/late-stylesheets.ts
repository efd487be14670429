// A build may keep CSS in files that only a later route or a dialog loads. No page shows an edit to those.
import type { UntestedEdit } from '../../../contracts/results/change.ts';
import type { Store } from '../../../contracts/store.ts';
import { groupBy } from '../../../css/edits/find-edits.ts';
import { hasHashedName, isRehashedUrl } from '../../../css/edits/rehashed-urls.ts';
import { withoutHashes } from '../../../css/hashed-names.ts';
import { withoutMapComments } from '../../../css/source-map.ts';
import type { GatherContext } from '../../../page/gather/context.ts';
import { hasArrived, nameOfFile, readResource, textOf } from '../../../page/gather/files/files.ts';
import { readStylesheet } from '../../../store/read-stored.ts';
import type { Side } from './side-visits.ts';

/** The end of a string, as in `"assets/Cart-B7x_2mZa.css"` or webpack's `+ ".css"`. */
const CSS_ENDING = /\.css(?=["'`?\\])/g;
const MAX_NAME_LENGTH = 200;

const fileNameOf = (url: string): string => nameOfFile(url).replace(/.*\//s, '');

/** The origins of the pages and scripts that name a stylesheet which is not loaded, and that the sides may not share. */
export async function originsNamingStylesheets(sides: Record<Side, GatherContext>): Promise<string[]> {
  const origins = new Set<string>();
  for (const [own, other] of [
    [sides.before, sides.after],
    [sides.after, sides.before],
  ] as const) {
    const arrived = own.page.resources.filter((resource) => hasArrived(resource) && /^https?:/.test(resource.finalUrl));
    const loaded = arrived.flatMap(({ type, url }) => (type === 'stylesheet' ? [fileNameOf(url)] : []));
    const otherUrls = new Set(other.page.resources.map(({ finalUrl }) => finalUrl));
    const otherNames = new Set([...otherUrls].map(fileNameOf));
    for (const resource of arrived.filter(({ type }) => type === 'script' || type === 'document')) {
      const [url, name] = [resource.finalUrl, fileNameOf(resource.finalUrl)];
      if (otherUrls.has(url) || (hasHashedName(name) && otherNames.has(name))) continue;
      const file = await readResource(resource, own, false);
      const text = 'why' in file ? '' : textOf(file);
      const namesAnother = [...text.matchAll(CSS_ENDING)].some(({ index }) => {
        const start = text.slice(Math.max(0, index - MAX_NAME_LENGTH), index + '.css'.length);
        return !loaded.some((each) => start.endsWith(each));
      });
      if (namesAnother) origins.add(new URL(url).origin).add(new URL(own.page.frames[0].url).origin);
    }
  }
  return [...origins];
}

const wholeFile = (stylesheet: string, edit: UntestedEdit['edit']): UntestedEdit => ({
  selector: 'the whole file',
  edit,
  atRules: [],
  stylesheet,
  line: 1,
  reason: 'not-loaded',
});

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
  if (!ids) return [{ ...wholeFile(origins.join(' and '), 'edited'), selector: 'the stylesheets that scripts name' }];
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
    if (isOld(url)) return hasTwin ? [] : [wholeFile(url, 'removed')];
    return [wholeFile(url, hasTwin ? 'edited' : 'added')];
  });
}
