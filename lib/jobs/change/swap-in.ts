// Loads replacements for some of a page's stylesheets beside the originals, switched off.
import { CheckCssError } from '../../contracts/errors.ts';
import { decodeStylesheet } from '../../css/decode.ts';
import { groupBy } from '../../css/edits/find-edits.ts';
import type { ServedStylesheet, Swapping, TabFrame } from '../../browser/engine.ts';
import type { GatherContext } from '../../page/gather/context.ts';
import { nameOfFile, withoutFragment } from '../../page/gather/files/files.ts';
import { withoutStamps } from '../../page/gather/stylesheets/stylesheet-identity.ts';
import {
  type PlacedText,
  readStylesheets,
  type StylesheetText,
  stylesheetText,
  textsBehind,
} from './page-stylesheets.ts';
import { type Gathered, gathering } from '../../page/gather/gathered.ts';
import { filesByConstructedText } from '../../page/gather/stylesheets/constructed-files.ts';
import type { StylesheetOwner } from './in-page/stylesheet-copies.ts';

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
  replace(served: ServedAgain): { bytes: Buffer; name?: string } | undefined;
  /** Present if the text of a `<style>` may be replaced too. */
  inline?: { replace(text: string): string | undefined; noteApplied(text: string): void };
}

/** The stylesheets that are replaced in some trees of a frame, in the order of the cascade. */
export interface SwappedCascade {
  frame: TabFrame;
  treeIndexes: number[];
  isEnabled: boolean;
  before: PlacedText[];
  after: PlacedText[];
}

export interface SwappedIn {
  stylesheets: StylesheetText[];
  cascades: SwappedCascade[];
}

/** A constructed stylesheet gets the URL of the file that it was made of. */
async function ownersIn(frame: TabFrame, context: GatherContext, withInline: boolean): Promise<StylesheetOwner[]> {
  const owners = await frame.call('findOwners', withInline);
  if (!owners.some(({ constructedText }) => constructedText)) return owners;
  const files = await filesByConstructedText(frame, context);
  return owners.map((owner) => ({ ...owner, url: files.get(owner.constructedText ?? '') ?? owner.url }));
}

/** The caller removes the copies from every frame, also if this fails. */
export function swapIn(context: GatherContext, swapping: Swapping, replacer: Replacer): Promise<Gathered<SwappedIn>> {
  return gathering(async (notes) => {
    const { page, cache } = context;
    const [originals, ownersByFrame] = await Promise.all([
      notes.take(readStylesheets(context)),
      Promise.all(page.frames.map((frame) => ownersIn(frame, context, replacer.inline !== undefined))),
    ]);
    const stylesheets = [...originals.values()];
    const selected = new Set(replacer.select(originals).map(({ url }) => url));
    const chosen = page.frames.flatMap((frame, frameIndex) =>
      (ownersByFrame[frameIndex] ?? [])
        .map((owner, ownerIndex) => ({
          frame,
          frameIndex,
          owner,
          ownerIndex,
          newText: owner.text === undefined ? undefined : replacer.inline?.replace(owner.text),
          before: textsBehind(owner, (url) => originals.get(url), cache),
        }))
        .filter(({ before, newText }) => newText !== undefined || before.some(({ url }) => selected.has(url))),
    );
    if (chosen.length === 0) return { stylesheets, cascades: [] };

    const hashed = new Set(chosen.flatMap(({ owner, before }) => (owner.hasIntegrity ? [before.at(-1)?.url] : [])));
    const reloaded = new Map<string, StylesheetText>();
    const stopIntercepting = await swapping.interceptStylesheets((served) => {
      const { url, contentType } = served;
      const original = stylesheets.find((each) => each.url === url);
      const replacement = replacer.replace({ ...served, hasIntegrity: hashed.has(url), loadedText: original?.text });
      const bytes = replacement?.bytes ?? served.bytes;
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
        const areLoaded = await frame.call(
          'loadCopies',
          own.map(({ ownerIndex, owner: { url }, before, newText }) => ({
            newText,
            ownerIndex,
            url,
            oldText: before.at(-1)?.text ?? '',
          })),
        );
        for (const [index, { owner, newText }] of own.entries()) {
          if (newText !== undefined && areLoaded[index]) replacer.inline?.noteApplied(owner.text ?? '');
        }
      }
    } finally {
      await stopIntercepting();
    }

    function findReloaded(url: string): StylesheetText | undefined {
      const finalUrl = page.resources.findLast((resource) => withoutFragment(resource.url) === url)?.finalUrl ?? url;
      const found = reloaded.get(withoutFragment(finalUrl));
      if (found || !originals.has(url) || !url.startsWith('http')) return found ?? originals.get(url);
      // The new side would lack it, and differ for no good reason.
      throw new CheckCssError('connection-lost', `The stylesheet ${nameOfFile(url)} could not be loaded again.`);
    }

    // The shadow roots of one component have the same stylesheets, and are one cascade to us.
    const byTree = groupBy(chosen, ({ frameIndex, owner }) => `${frameIndex} ${owner.isEnabled} ${owner.treeIndex}`);
    const alike = groupBy(byTree.values(), (tree) =>
      tree
        .map(({ frameIndex, owner: { url, text, media, isEnabled } }) =>
          [frameIndex, url, text, media, isEnabled].join(),
        )
        .join(),
    );
    const cascades = [...alike.values()].flatMap((trees) => {
      const [owners = []] = trees;
      return owners.slice(0, 1).map(({ frame, owner: { isEnabled } }) => ({
        frame,
        isEnabled,
        treeIndexes: trees.map(([first]) => first?.owner.treeIndex ?? 0),
        before: owners.flatMap(({ before }) => before),
        after: owners.flatMap(({ owner, newText = owner.text }) =>
          textsBehind({ ...owner, text: newText }, findReloaded, cache),
        ),
      }));
    });
    return { stylesheets, cascades };
  });
}
