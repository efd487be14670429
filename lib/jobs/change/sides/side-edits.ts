// The rules that differ between the two sides of a page, whatever their files, hashes and addresses.
import type { Artifact } from '../../../cache/run-cache.ts';
import type { GatherContext } from '../../../page/gather/context.ts';
import { writeJson } from '../../../codecs/index.ts';
import { memoized } from '../../../collections/maps.ts';
import type { Declaration, Subject } from '../../../css/edits/declarations.ts';
import type { Edit } from '../../../css/edits/find-edits.ts';
import { newNamesOf, rehashedNames, withOldNames } from '../../../css/edits/rehashed-names.ts';
import { mapUrls, rehashedUrls, urlsIn, withUrlsFromRoot } from '../../../css/edits/rehashed-urls.ts';
import { digest } from '../../../text/digest.ts';
import { differingParts, type EditSet, editSetBetween, rejectedEditsBetween } from '../edit-set.ts';
import { type Cascade, declarationsOf, type PlacedText } from '../../../page/cascades/page-stylesheets.ts';
import type { Side } from './side-visits.ts';

export interface SideEdits {
  editSet: EditSet;
  /** By each name that the new side has hashed anew, its old one. */
  oldNames: Map<string, string>;
  /** Each edit of the set as it is on a side, under that side's names. Undefined if the side lacks its rule. */
  onSide: Record<Side, (Edit | undefined)[]>;
}

/** A cascade that only one side has is compared with an empty one. */
export interface CascadeEdits extends SideEdits {
  cascades: Partial<Record<Side, Cascade>>;
}

const BYTES_PER_EDIT = 4000;

/** The new side's declarations as the old side would have them. */
function inOldTerms(before: Declaration[], after: Declaration[], oldNames: Map<string, string>): Declaration[] {
  const urlsOf = (side: Declaration[]): string[] => side.flatMap(({ value }) => urlsIn(value));
  const oldUrls = rehashedUrls(urlsOf(before), urlsOf(after));
  const renamed = memoized((subject: Subject): Subject => ({ ...subject, key: withOldNames(subject.key, oldNames) }));
  return after.map(({ subject, property, value, ...rest }) => ({
    ...rest,
    subject: renamed(subject),
    property: oldNames.get(property) ?? property,
    value: withOldNames(
      mapUrls(value, (url) => oldUrls.get(url) ?? url),
      oldNames,
    ),
  }));
}

const SIDE_EDITS: Artifact<Promise<SideEdits>> = {
  name: 'side-edits',
  bytesOf: ({ editSet, oldNames }) => (editSet.edits.length + oldNames.size) * BYTES_PER_EDIT,
};

async function editsBetween(
  id: string,
  sheets: Record<Side, PlacedText[]>,
  rootUrls: Record<Side, string>,
  { cache, signal }: GatherContext,
): Promise<SideEdits> {
  const read = (side: Side): Declaration[] =>
    sheets[side].flatMap((sheet) =>
      declarationsOf([sheet], cache).map((each) =>
        each.value.includes('url(')
          ? { ...each, value: withUrlsFromRoot(each.value, sheet.url, rootUrls[side]) }
          : each,
      ),
    );
  const [before, built] = [read('before'), read('after')];
  const oldNames = rehashedNames(before, built);
  const after = inOldTerms(before, built, oldNames);
  const editSet = await editSetBetween(id, before, after, signal);
  editSet.edits = [...editSet.edits, ...rejectedEditsBetween(sheets.before, sheets.after)];

  const newNames = newNamesOf(oldNames);
  function onSide(inOld: Declaration[], own: Declaration[], names = new Map<string, string>()): (Edit | undefined)[] {
    const subjects = new Map(inOld.map(({ subject }, at) => [subject.key, own[at]?.subject]));
    return editSet.edits.map((edit) => {
      const subject = subjects.get(edit.subject.key);
      return subject && { ...edit, subject, properties: edit.properties.map((name) => names.get(name) ?? name) };
    });
  }
  return { editSet, oldNames, onSide: { before: onSide(before, before), after: onSide(after, built, newNames) } };
}

/** Cascades with the same stylesheets are paired first, and so are left out. The others go by their order. */
function differingCascades(
  cascades: Record<Side, Cascade[]>,
  identityOf: (sheet: PlacedText) => string,
): CascadeEdits['cascades'][] {
  const kindOf = ({ isEnabled, treeIndexes }: Cascade): string => `${isEnabled} ${treeIndexes.includes(0)}`;
  const contentOf = (cascade: Cascade): string => kindOf(cascade) + cascade.sheets.map(identityOf).join();
  const unpaired = [...cascades.after];
  const take = (fits: (other: Cascade) => boolean): Cascade | undefined => {
    const index = unpaired.findIndex(fits);
    return index < 0 ? undefined : unpaired.splice(index, 1)[0];
  };
  const contents = new Map(cascades.after.map((cascade) => [cascade, contentOf(cascade)]));
  const paired = cascades.before
    .filter((before) => {
      const content = contentOf(before);
      return !take((after) => contents.get(after) === content);
    })
    .map((before) => ({ before, after: take((after) => kindOf(after) === kindOf(before)) }));
  return [...paired, ...unpaired.map((after) => ({ after }))];
}

/** They are worked out once for all pages whose sides differ in the same stylesheets. */
export function editsBetweenSides(
  cascades: Record<Side, Cascade[]>,
  rootUrls: Record<Side, string>,
  context: GatherContext,
): Promise<CascadeEdits[]> {
  // The same `url(a.png)` is another image in a file of another folder.
  const folderOf = (url: string): string => {
    const root =
      Object.values(rootUrls)
        .sort((a, b) => b.length - a.length)
        .find((each) => url.startsWith(`${each}/`)) ?? '';
    return url.slice(root.length).replace(/[^/]*([?#].*)?$/s, '');
  };
  const identityOf = ({ textId, atRules, url, text }: PlacedText): string =>
    writeJson([textId, atRules, /url\(/i.test(text) ? folderOf(url) : '']);

  const found = differingCascades(cascades, identityOf).map(async (pair) => {
    const [before = [], after = []] = differingParts(pair.before?.sheets ?? [], pair.after?.sheets ?? [], identityOf);
    const id = digest(writeJson([before, after].map((side) => side.map((sheet) => [sheet.name, identityOf(sheet)]))));
    const find = (): Promise<SideEdits> => editsBetween(id, { before, after }, rootUrls, context);
    return { ...(await context.cache.share(SIDE_EDITS, id, 0, find)), cascades: pair };
  });
  return Promise.all(found);
}
