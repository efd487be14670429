// The edits between the two sides of a cascade, worked out once for all pages that have it.
import { writeJson } from '../../codecs/index.ts';
import type { EditList } from '../../contracts/results/change.ts';
import { withResolvedUrls } from '../../css/edits/canonical.ts';
import { type Declaration, keyframesNameOf, keyframesTexts, within } from '../../css/edits/declarations.ts';
import { type Edit, findEdits, findRejectedEdits } from '../../css/edits/find-edits.ts';
import { digest } from '../../text/digest.ts';
import type { Artifact, RunCache } from '../../cache/run-cache.ts';
import type { GatherContext } from '../../page/gather/context.ts';
import { declarationsOf, type PlacedText } from '../../page/cascades/page-stylesheets.ts';

export interface EditSet {
  id: string;
  edits: Edit[];
  /** The old and the new text of each edited `@keyframes`, by name. */
  keyframes: [string, string[]][];
}

const BYTES_PER_EDIT = 2000;
const EDIT_SET: Artifact<Promise<EditSet>> = {
  name: 'edit-set',
  bytesOf: ({ edits }) => edits.length * BYTES_PER_EDIT,
};

/** One that a page of the run has worked out, if it is still known. */
export const knownEditSet = (id: string, cache: RunCache): Promise<EditSet> | undefined => cache.find(EDIT_SET, id);

export const identityOf = ({ name, textId, atRules, url, text }: PlacedText): string =>
  writeJson([name, textId, atRules, /url\(/i.test(text) ? URL.parse('.', url)?.pathname : '']);

/**
 * Leaves out the stylesheets before the first that differs and after the last, since nothing can trade places with
 * their rules. That does not hold for layers. Pages that differ only in their own `<style>` then share their edits.
 */
export function differingParts(before: PlacedText[], after: PlacedText[], identify = identityOf): PlacedText[][] {
  const sharedCount = (first: PlacedText[], second: PlacedText[]): number => {
    const at = first.findIndex((sheet, index) => !second[index] || identify(sheet) !== identify(second[index]));
    return at < 0 ? first.length : at;
  };
  const leading = sharedCount(before, after);
  const trailing = sharedCount(before.slice(leading).reverse(), after.slice(leading).reverse());
  const actsFromAfar = ({ layers, declarations }: PlacedText): boolean =>
    layers.length > 0 || declarations.some(({ property }) => property === '@layer' || property.endsWith('keyframes'));
  return [before, after].map((side) =>
    side.filter((sheet, index) => (index >= leading && index < side.length - trailing) || actsFromAfar(sheet)),
  );
}

/** Both lists are in the order of the cascade. */
export async function editSetBetween(
  id: string,
  before: Declaration[],
  after: Declaration[],
  signal?: AbortSignal,
): Promise<EditSet> {
  const edits = await findEdits(before, after, signal);
  const names = new Set(edits.flatMap(({ subject }) => keyframesNameOf(subject) ?? []));
  const texts = [before, after].map(keyframesTexts);
  return { id, edits, keyframes: [...names].map((name) => [name, texts.map((side) => side.get(name) ?? '')]) };
}

/** The edits to what Chrome rejects, and another browser may take. */
export function rejectedEditsBetween(before: PlacedText[], after: PlacedText[]): Edit[] {
  const rejectedIn = (side: PlacedText[]): Declaration[] => side.flatMap((sheet) => within(sheet, sheet.rejected));
  return findRejectedEdits(rejectedIn(before), rejectedIn(after));
}

/** For two sides at the same URLs. */
export function editSetOf(
  sides: { before: PlacedText[]; after: PlacedText[] },
  { cache, signal }: Pick<GatherContext, 'cache' | 'signal'>,
): Promise<EditSet> {
  const [before = [], after = []] = differingParts(sides.before, sides.after);
  const id = digest(writeJson([before, after].map((side) => side.map(identityOf))));
  // The same `url(a.png)` is another image in a file of another folder.
  const read = (side: PlacedText[]): Declaration[] =>
    side.flatMap((sheet) =>
      declarationsOf([sheet], cache).map((each) =>
        each.value.includes('url(') ? { ...each, value: withResolvedUrls(each.value, sheet.url) } : each,
      ),
    );
  return cache.share(EDIT_SET, id, 0, async () => {
    const editSet = await editSetBetween(id, read(before), read(after), signal);
    return { ...editSet, edits: [...editSet.edits, ...rejectedEditsBetween(before, after)] };
  });
}

export function editListOf({ edits }: EditSet): EditList {
  return edits.map(({ kind, properties, subject: { key, selector, atRules, stylesheet, line, column } }) => ({
    key: digest(`${stylesheet} ${key}`),
    selector,
    edit: kind,
    atRules,
    stylesheet,
    line,
    column,
    ...(properties.every((name) => name.startsWith('--')) && { variables: properties }),
  }));
}
