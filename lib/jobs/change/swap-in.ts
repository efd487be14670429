// Loads replacements for some of a page's stylesheets beside the originals, switched off.
import { CheckCssError } from '../../contracts/errors.ts';
import { decodeStylesheet } from '../../css/decode.ts';
import type { ServedStylesheet, Swapping, TabFrame } from '../../browser/engine.ts';
import type { Artifact, RunCache } from '../../cache/run-cache.ts';
import { digest } from '../../text/digest.ts';
import type { GatherContext } from '../../page/gather/context.ts';
import { nameOfFile, withoutFragment } from '../../page/gather/files/files.ts';
import { withoutStamps } from '../../page/gather/stylesheets/stylesheet-identity.ts';
import {
  alikeTrees,
  ownersIn,
  type PlacedText,
  readStylesheets,
  type StylesheetText,
  stylesheetText,
  type AlikeTrees,
  textsBehind,
} from '../../page/cascades/page-stylesheets.ts';
import { type Gathered, gathering } from '../../page/gather/gathered.ts';
import { type EditSet, editSetOf } from './edit-set.ts';
import { withTwinDrawings } from './twin-drawings.ts';
import type { StylesheetOwner } from '../../page/cascades/in-page/stylesheet-copies.ts';

export interface ServedAgain extends ServedStylesheet {
  hasIntegrity: boolean;
  /** What the page got when it loaded. */
  loadedText?: string;
}

/** The mark makes it UTF-8, whatever the old file's header or the text's `@charset` says. */
export const asUtf8 = (text: string): Buffer => Buffer.from(text.replace(/^\uFEFF?/, '\uFEFF'));

/** Says what takes the place of which stylesheet. A swap and `prune` each have one. */
export interface Replacer {
  /** Given the page's stylesheets by the URLs that it asked for, those that may be replaced. */
  select(stylesheets: Map<string, StylesheetText>): StylesheetText[];
  /** Also asked about files that only the replacements import. `name` is what reports call the replacement. */
  replace(served: ServedAgain): Promise<{ bytes: Buffer; name?: string } | undefined>;
  /** Present if the text of a `<style>` may be replaced too. */
  inline?: { replace(text: string): string | undefined; noteApplied(text: string): void };
}

/** All stylesheets of some trees, replaced or not, in the order of the cascade. */
export interface SwappedCascade extends AlikeTrees {
  before: PlacedText[];
  after: PlacedText[];
  editSet: EditSet;
}

export const differs = ({ before, after }: SwappedCascade): boolean =>
  before.length !== after.length || before.some(({ textId }, index) => textId !== after[index]?.textId);

/** An owner of a stylesheet, with those in its place in the trees that are alike. */
interface Entry {
  owner: StylesheetOwner;
  alike: StylesheetOwner[];
  before: PlacedText[];
  newText?: string;
  isChosen: boolean;
}

const RULE_COUNT: Artifact<Promise<number>> = { name: 'rule-count' };

/** Tells of each whether it has a copy. A stylesheet's old text goes to the page only if a script has added to it. */
async function loadCopiesIn(
  frame: TabFrame,
  chosen: Pick<Entry, 'owner' | 'before' | 'newText'>[],
  cache: RunCache,
): Promise<boolean[]> {
  const oldTexts = chosen.map(({ owner, before }) => owner.text ?? before.at(-1)?.text ?? '');
  const wishes = chosen.map(async ({ owner: { ownerIndex, url, isQuirks }, newText }, index) => {
    const text = oldTexts[index] ?? '';
    const count = (): Promise<number> => frame.call('countRules', text);
    return { ownerIndex, url, newText, ruleCount: await cache.share(RULE_COUNT, digest(text) + isQuirks, 0, count) };
  });
  const outcomes = await frame.call('loadCopies', await Promise.all(wishes));
  for (const [index, { owner }] of chosen.entries())
    if (outcomes[index] === 'lacks-added-rules')
      await frame.call('copyAddedRules', owner.ownerIndex, oldTexts[index] ?? '');
  return outcomes.map((outcome) => outcome !== 'refused');
}

/** Gives none if nothing was replaced. The caller removes the copies from every frame, also if this fails. */
export function swapIn(
  context: GatherContext,
  swapping: Swapping,
  replacer: Replacer,
): Promise<Gathered<SwappedCascade[]>> {
  return gathering(async (notes) => {
    const { page } = context;
    const [originals, treesByFrame] = await Promise.all([
      notes.take(readStylesheets(context)),
      Promise.all(page.frames.map(async (frame) => alikeTrees(frame, await ownersIn(frame, context)))),
    ]);
    const stylesheets = [...originals.values()];
    const selected = new Set(replacer.select(originals).map(({ url }) => url));
    const groups = await Promise.all(
      treesByFrame.flat().map(async ({ trees, ...place }) => {
        const entries = (trees[0] ?? []).map(async (owner, index): Promise<Entry> => {
          const before = await textsBehind(owner, (url) => originals.get(url), place.frame, context);
          const newText = owner.kind === 'style' ? replacer.inline?.replace(owner.text ?? '') : undefined;
          const hasSelected = owner.kind !== 'fixed' && before.some(({ url }) => selected.has(url));
          const alike = trees.flatMap((tree) => tree[index] ?? []);
          return { owner, alike, before, newText, isChosen: newText !== undefined || hasSelected };
        });
        return { place, entries: await Promise.all(entries) };
      }),
    );
    const chosen = groups.flatMap(({ place: { frame }, entries }) =>
      entries.flatMap(({ isChosen, alike, ...entry }) =>
        isChosen ? alike.map((owner) => ({ ...entry, owner, frame })) : [],
      ),
    );
    if (chosen.length === 0) return [];

    const hashed = new Set(chosen.flatMap(({ owner, before }) => (owner.hasIntegrity ? [before.at(-1)?.url] : [])));
    const reloaded = new Map<string, StylesheetText>();
    const stopIntercepting = await swapping.interceptStylesheets(async (served) => {
      const { url, contentType } = served;
      const original = stylesheets.find((each) => each.url === url);
      const replacement = await replacer.replace({
        ...served,
        hasIntegrity: hashed.has(url),
        loadedText: original?.text,
      });
      const bytes = replacement?.bytes ?? (await served.readBytes());
      if (!bytes) return undefined;
      const text = stylesheetText(url, decodeStylesheet(bytes, contentType, 'utf-8'), replacement?.name);
      const isKept = original !== undefined && !replacement;
      reloaded.set(url, isKept ? original : text);
      // A file that is not replaced must be the same on both sides, though the server stamps each answer anew.
      const isRestamped =
        isKept && text.text !== original.text && withoutStamps(text.text) === withoutStamps(original.text);
      return isRestamped ? asUtf8(original.text) : bytes;
    });
    try {
      for (const frame of page.frames) {
        const own = chosen.filter((each) => each.frame === frame);
        const areLoaded = await loadCopiesIn(frame, own, context.cache);
        for (const [index, { owner, newText }] of own.entries()) {
          if (newText !== undefined && areLoaded[index]) replacer.inline?.noteApplied(owner.text ?? '');
        }
      }
    } finally {
      await stopIntercepting();
    }

    function findReloaded(url: string, atRules: string[]): StylesheetText | undefined {
      const finalUrl = page.resources.findLast((resource) => withoutFragment(resource.url) === url)?.finalUrl ?? url;
      const found = reloaded.get(withoutFragment(finalUrl));
      if (found || !originals.has(url) || !url.startsWith('http')) return found ?? originals.get(url);
      // A browser fetches no import whose `supports()` fails.
      if (atRules.some((text) => text.startsWith('@supports'))) return undefined;
      // The new side would lack it, and differ for no good reason.
      throw new CheckCssError('connection-lost', `The stylesheet ${nameOfFile(url)} could not be loaded again.`);
    }

    const cascades = await Promise.all(
      groups.map(async ({ place, entries }) => {
        const after = entries.map(async ({ owner, before, isChosen, newText = owner.text }) =>
          isChosen ? textsBehind({ ...owner, text: newText }, findReloaded, place.frame, context) : before,
        );
        const sides = { before: entries.flatMap(({ before }) => before), after: (await Promise.all(after)).flat() };
        sides.after = await withTwinDrawings(place.frame, sides, context.cache);
        return { ...place, ...sides, editSet: await editSetOf(sides, context) };
      }),
    );
    const namesLayers = ({ declarations }: PlacedText): boolean =>
      declarations.some(({ property }) => property === '@layer');
    const layered = cascades.filter(({ before, after }) => [...before, ...after].some(namesLayers));
    await Promise.all([...new Set(layered.map(({ frame }) => frame))].map((frame) => frame.call('restyleOnSwitch')));
    return cascades;
  });
}
