// A page's stylesheets as texts, and as the declarations that they come to with their imports.
import { CheckCssError } from '../../contracts/errors.ts';
import type { TabFrame } from '../../browser/engine.ts';
import { type Declaration, type Surroundings, within } from '../../css/edits/declarations.ts';
import { groupBy } from '../../collections/maps.ts';
import { type FlatStylesheet, flattenStylesheet, type Origin, withOrigin } from '../../css/edits/flatten.ts';
import { StylesheetLimitError } from '../../css/scan.ts';
import { digest } from '../../text/digest.ts';
import type { Artifact, RunCache } from '../../cache/run-cache.ts';
import { type Gathered, gathering } from '../gather/gathered.ts';
import type { StylesheetOwner } from './in-page/stylesheet-copies.ts';
import type { GatherContext } from '../gather/context.ts';
import {
  hasArrived,
  isHtmlPage,
  nameOfFile,
  readResource,
  readFailureNotices,
  textOf,
  withoutFragment,
} from '../gather/files/files.ts';
import { filesByConstructedText, isStylesheetFile } from '../gather/stylesheets/constructed-files.ts';

const FLAT_BYTES_PER_CHARACTER = 30;
/**
 * A file may be imported many times over, by files that are too.
 * @limit changes `@import`s of a swapped, compared or explained stylesheet: {MAX_IMPORTS}, then `too-complex`.
 */
const MAX_IMPORTS = 2000;

export interface StylesheetText {
  /** Where the redirects ended. */
  url: string;
  /** What reports call it. */
  name: string;
  text: string;
  textId: string;
}

/** A stylesheet at its place in the cascade. One that names layers before its imports has a place there too. */
export interface PlacedText extends StylesheetText, Surroundings, Omit<FlatStylesheet, 'imports'> {
  /** Of the `<link>` or `<style>` that brings it. */
  ownerIndex: number;
}

/** Trees of a frame that have the same stylesheets, as the shadow roots of one component do. */
export interface AlikeTrees {
  frame: TabFrame;
  treeIndexes: number[];
  /** The stylesheets that are switched off are a cascade of their own. */
  isEnabled: boolean;
}

export interface Cascade extends AlikeTrees {
  /** Imports come before their importers. */
  sheets: PlacedText[];
}

export function stylesheetText(url: string, text: string, name = nameOfFile(url)): StylesheetText {
  const bare = text.replace(/^\uFEFF/, '');
  return { url, name, text: bare, textId: digest(bare) };
}

/** The stylesheet files that the page has loaded, by the URL that it asked for. */
export function readStylesheets(context: GatherContext): Promise<Gathered<Map<string, StylesheetText>>> {
  return gathering(async (notes) => {
    const loaded = context.page.resources.filter((resource) => isStylesheetFile(resource) && hasArrived(resource));
    // The first answer is the page's own. A later one may be what we swapped in before a step.
    const firsts = new Map(loaded.toReversed().map((resource) => [withoutFragment(resource.url), resource]));
    const texts = new Map<string, StylesheetText>();
    for (const [url, resource] of [...firsts].reverse()) {
      const file = await readResource(resource, context);
      if ('why' in file) notes.add(readFailureNotices('stylesheet', url, file, context.page, true));
      else if (!isHtmlPage(file)) texts.set(url, stylesheetText(withoutFragment(file.url), textOf(file)));
    }
    return texts;
  });
}

const INLINE = 'inline';
const FLAT_STYLESHEET: Artifact<Promise<{ flat: FlatStylesheet; origin: Origin }>> = { name: 'flat-stylesheet' };
const RENAMED_STYLESHEET: Artifact<FlatStylesheet> = { name: 'renamed-stylesheet' };

/** Parses in the frame, once for all pages of a run, and for all files that have the text. */
async function flatten(
  { text, textId, name, url }: StylesheetText,
  { frame, isQuirks }: { frame: TabFrame; isQuirks: boolean },
  { cache, signal }: GatherContext,
): Promise<FlatStylesheet> {
  const origin = { textId, stylesheet: name, url: name === INLINE ? undefined : nameOfFile(url) };
  const key = [textId, isQuirks].join();
  const bytes = (text.length + 100) * FLAT_BYTES_PER_CHARACTER;
  try {
    const first = await cache.share(FLAT_STYLESHEET, key, bytes, async () => ({
      flat: await flattenStylesheet(text, origin, (questions) => frame.call('parseCss', questions), signal),
      origin,
    }));
    if (first.origin.stylesheet === name && first.origin.url === origin.url) return first.flat;
    return cache.get(RENAMED_STYLESHEET, [key, name, origin.url].join(), bytes, () => withOrigin(first.flat, origin));
  } catch (thrown) {
    if (thrown instanceof StylesheetLimitError)
      throw new CheckCssError('too-complex', `The stylesheet ${name} ${thrown.message}.`);
    throw thrown;
  }
}

/** What a `<link>` or `<style>` brings, in the order of the cascade. `find` gives the text at a URL. */
export async function textsBehind(
  { url, text, addedText, media, isQuirks, ownerIndex }: StylesheetOwner,
  find: (url: string, atRules: string[]) => StylesheetText | undefined,
  frame: TabFrame,
  context: GatherContext,
): Promise<PlacedText[]> {
  const placed: PlacedText[] = [];
  async function visit(sheet: StylesheetText, outer: Surroundings, importers: StylesheetText[]): Promise<void> {
    if (importers.includes(sheet)) return;
    if (placed.length + importers.length > MAX_IMPORTS)
      throw new CheckCssError('too-complex', `A stylesheet imports more than ${MAX_IMPORTS} others.`);
    const { imports, ...own } = await flatten(sheet, { frame, isQuirks }, context);
    for (const [index, { address, atRules, layers, layerMentions, unread }] of imports.entries()) {
      const piece = { ...sheet, ownerIndex, text: '', textId: `${sheet.textId} ${index}`, rejected: [] };
      const inner = { atRules: [...outer.atRules, ...atRules], layers: [...outer.layers, ...layers] };
      if (layerMentions.length > 0) placed.push({ ...piece, ...outer, declarations: layerMentions });
      const imported = find(withoutFragment(URL.parse(address, sheet.url)?.href ?? ''), inner.atRules);
      if (imported) await visit(imported, inner, [...importers, sheet]);
      else placed.push({ ...piece, ...inner, textId: `${piece.textId} unread`, declarations: [unread] });
    }
    placed.push({ ...sheet, ...outer, ...own, ownerIndex });
  }
  const sheets = [
    text === undefined ? find(withoutFragment(url), []) : stylesheetText(url, text, INLINE),
    addedText ? stylesheetText(url, addedText, INLINE) : undefined,
  ];
  const surroundings = { atRules: /^(all)?$/.test(media) ? [] : [`@media ${media}`], layers: [] };
  for (const sheet of sheets) if (sheet) await visit(sheet, surroundings, []);
  return placed;
}

/** A constructed stylesheet that was made of a file counts as that file. */
export async function ownersIn(frame: TabFrame, context: GatherContext): Promise<StylesheetOwner[]> {
  const owners = await frame.call('findOwners');
  if (!owners.some(({ kind }) => kind === 'constructed')) return owners;
  const files = await filesByConstructedText(frame, context);
  return owners.map((owner) => {
    const url = owner.kind === 'constructed' ? files.get(owner.text ?? '') : undefined;
    return url ? { ...owner, url, text: undefined } : owner;
  });
}

/** Each group has the owners of each of its trees. */
export function alikeTrees(
  frame: TabFrame,
  owners: StylesheetOwner[],
): (AlikeTrees & { trees: StylesheetOwner[][] })[] {
  const byTree = groupBy(owners, ({ isEnabled, treeIndex }) => `${isEnabled} ${treeIndex}`);
  const alike = groupBy(byTree.values(), (tree) =>
    tree.map(({ url, text, addedText, media, isEnabled }) => [url, text, addedText, media, isEnabled].join()).join(),
  );
  return [...alike.values()].map((trees) => ({
    frame,
    trees,
    isEnabled: trees[0]?.[0]?.isEnabled ?? true,
    treeIndexes: trees.map(([first]) => first?.treeIndex ?? 0),
  }));
}

/** All stylesheets of all frames, as the browser reads them. */
export function readCascades(context: GatherContext): Promise<Gathered<Cascade[]>> {
  return gathering(async (notes) => {
    const files = await notes.take(readStylesheets(context));
    const cascades: Cascade[] = [];
    for (const frame of context.page.frames) {
      for (const { trees, ...place } of alikeTrees(frame, await ownersIn(frame, context))) {
        const behind = (trees[0] ?? []).map((owner) => textsBehind(owner, (url) => files.get(url), frame, context));
        cascades.push({ ...place, sheets: (await Promise.all(behind)).flat() });
      }
    }
    return cascades;
  });
}

/** Within the at-rules that the stylesheet is linked under. The pages of a run share the array. */
export function placedDeclarations({ atRules, layers, declarations }: PlacedText, cache: RunCache): Declaration[] {
  const artifact = { name: ['placed', ...atRules, ...layers].join('\0') };
  return cache.derive<Declaration[]>(artifact, declarations, () => within({ atRules, layers }, declarations));
}

export const declarationsOf = (texts: PlacedText[], cache: RunCache): Declaration[] =>
  texts.flatMap((text) => placedDeclarations(text, cache));
