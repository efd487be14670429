// One load of one side as a single tree, frames included, and the styles of its elements.
import { writeJson } from '../../../codecs/index.ts';
import { digest } from '../../../text/digest.ts';
import { type Cascade, declarationsOf } from '../../../page/cascades/page-stylesheets.ts';
import { CheckCssError } from '../../../contracts/errors.ts';
import { type Declaration, keyframesTexts } from '../../../css/edits/declarations.ts';
import { groupBy } from '../../../collections/maps.ts';
import { urlsIn } from '../../../css/edits/rehashed-urls.ts';
import type { GatherContext } from '../../../page/gather/context.ts';
import type { Values, WhatToRead } from '../in-page/side-styles.ts';
import type { SideElement } from '../in-page/side-tree.ts';
import { type Meanings, meaningsOf } from './value-meanings.ts';

/** @limit changes Compared elements of a frame: {MAX_ELEMENTS_OF_FRAME}, then `too-complex`. */
const MAX_ELEMENTS_OF_FRAME = 100_000;
/** Between two calls the page can be stopped. */
const ELEMENTS_PER_CALL = 2000;

export interface PageElement extends SideElement {
  frameIndex: number;
  indexInFrame: number;
}

export interface LoadedPage {
  context: GatherContext;
  /** A frame's root hangs from the element that holds the frame. */
  elements: PageElement[];
  /** By frame, in the order of the cascade. */
  declarations: Declaration[][];
  /** The same for the same stylesheets in the same trees. */
  rulesId: string;
  meanings: Meanings;
}

/** An element's values, by pseudo-element. Elements that look alike share one object. */
export type Style = Record<string, Values>;

/** `rootUrl` is where the side's site starts, which is taken out of all that the page says. */
export async function readPage(context: GatherContext, rootUrl: string, cascades: Cascade[]): Promise<LoadedPage> {
  const { frames } = context.page;
  const declarations = frames.map((frame) =>
    cascades.flatMap((each) =>
      each.frame === frame && each.isEnabled ? declarationsOf(each.sheets, context.cache) : [],
    ),
  );
  const placed = cascades.map(({ frame, treeIndexes, isEnabled, sheets }) => [
    [frames.indexOf(frame), treeIndexes, isEnabled],
    sheets.map(({ textId, atRules }) => [textId, atRules]),
  ]);
  const trees = await Promise.all(
    frames.map(async (frame, frameIndex) => {
      const [tree, frameNumber] = await Promise.all([
        frame.call('readSideTree', MAX_ELEMENTS_OF_FRAME),
        frame.parent ? frame.indexInParent() : -1,
        frame.call('rememberKeyframes', [...keyframesTexts(declarations[frameIndex] ?? [])]),
      ]);
      if (tree) return { tree, holder: `${frame.parent && frames.indexOf(frame.parent)} ${frameNumber}` };
      throw new CheckCssError(
        'too-complex',
        `A frame has more than ${MAX_ELEMENTS_OF_FRAME} elements, too many to compare. Leave the page out with --exclude.`,
      );
    }),
  );
  const rootless = (text: string): string => text.replaceAll(rootUrl, '');
  // Each side has a session of its own, which a page may echo.
  const plain = (text: string): string => rootless(text && context.mask.apply(text, { tokensOnly: true }));
  const elements: PageElement[] = [];
  const unplaced = new Map(trees.map(({ holder }, frameIndex) => [frameIndex, holder]));

  function place(frameIndex: number, holderAt: number): void {
    unplaced.delete(frameIndex);
    const places: number[] = [];
    for (const [indexInFrame, element] of (trees[frameIndex]?.tree ?? []).entries()) {
      const { parent, text, flow, label, attributes, frameNumber } = element;
      for (const [name, value] of Object.entries(attributes)) attributes[name] = rootless(value);
      const own = { text: plain(text), flow: flow && plain(flow), label: rootless(label) };
      places.push(
        elements.push(Object.assign(element, own, { parent: places[parent] ?? holderAt, frameIndex, indexInFrame })) -
          1,
      );
      if (frameNumber === undefined) continue;
      const [inner] = [...unplaced].find(([, holder]) => holder === `${frameIndex} ${frameNumber}`) ?? [];
      if (inner !== undefined) place(inner, elements.length - 1);
    }
  }
  place(0, -1);
  // Such as an own frame within another site's.
  for (const frameIndex of unplaced.keys()) place(frameIndex, 0);
  const meanings = meaningsOf(context, rootUrl, declarations.flat());
  return { context, elements, declarations, rulesId: digest(writeJson(placed)), meanings };
}

function ownFileUrls({ context: { page } }: LoadedPage): string[] {
  const { origin } = new URL(page.frames[0].url);
  const own = page.resources.filter(
    ({ url, type, headers }) =>
      type === 'other' && url.startsWith(`${origin}/`) && !/^(video|audio)|icon/.test(headers['content-type'] ?? ''),
  );
  return own.map(({ url }) => url);
}

/** A tab that is used again also lists the fonts of its earlier pages, so two loads of one page may list different ones. */
function fontsListedBy(other: LoadedPage, { context: { page }, declarations, meanings }: LoadedPage): string[] {
  const listed = new Set(ownFileUrls(other).map(other.meanings.shown));
  return declarations
    .flatMap((own) => own.filter(({ property }) => property === '@font-face'))
    .flatMap(({ text, subject }) =>
      urlsIn(text).flatMap((url) => URL.parse(url, subject.url ?? page.frames[0].url)?.href ?? []),
    )
    .filter((url) => listed.has(meanings.shown(url)));
}

/**
 * The content of each image and font that the page has loaded from its own site, in no particular place. The fonts that
 * it names and `other` has loaded count too.
 */
export async function ownFilesOf(page: LoadedPage, other = page): Promise<string[]> {
  const urls = [...ownFileUrls(page), ...fontsListedBy(other, page)];
  const files = await Promise.all(urls.map((url) => page.meanings.ofText(`url("${url}")`)));
  return [...new Set(files.map(({ byNames, byContent }) => `${byNames} ${byContent}`))].sort();
}

/** By element, but for those that have left the page. */
export async function readStyles(
  { context, elements }: LoadedPage,
  indexes: number[],
  what: WhatToRead,
): Promise<Map<number, Style>> {
  const found = new Map<number, Style>();
  for (const [frameIndex, own] of groupBy(indexes, (index) => elements[index]?.frameIndex ?? 0)) {
    const frame = context.page.frames[frameIndex];
    for (let from = 0; frame && from < own.length; from += ELEMENTS_PER_CALL) {
      context.signal?.throwIfAborted();
      const some = own.slice(from, from + ELEMENTS_PER_CALL);
      const inFrame = some.map((index) => elements[index]?.indexInFrame ?? -1);
      const { styles, common, styleIndexes } = await frame.call('readSideStyles', inFrame, what);
      const whole = styles.map((style) =>
        Object.fromEntries(Object.entries(style).map(([name, values]) => [name, { ...common, ...values }])),
      );
      for (const [at, index] of some.entries()) {
        const style = whole[styleIndexes[at] ?? -1];
        if (style) found.set(index, style);
      }
    }
  }
  return found;
}
