// A page's stylesheets as texts, and as the declarations that they come to with their imports.
import { CheckCssError } from '../../contracts/errors.ts';
import {
  type Declaration,
  type FlatStylesheet,
  flattenStylesheet,
  withinAtRules,
} from '../../css/edits/declarations.ts';
import { StylesheetLimitError } from '../../css/scan.ts';
import { digest } from '../../text/digest.ts';
import type { Artifact, RunCache } from '../../cache/run-cache.ts';
import { type Gathered, gathering } from '../../page/gather/gathered.ts';
import type { StylesheetOwner } from './in-page/stylesheet-copies.ts';
import type { GatherContext } from '../../page/gather/context.ts';
import {
  hasArrived,
  isHtmlPage,
  nameOfFile,
  readResource,
  readFailureNotices,
  textOf,
  withoutFragment,
} from '../../page/gather/files/files.ts';
import { isStylesheetFile } from '../../page/gather/stylesheets/constructed-files.ts';

const FLAT_BYTES_PER_CHARACTER = 12;
/** A file may be imported many times over, by files that are too. */
const MAX_IMPORTS = 2000;

export interface StylesheetText {
  /** Where the redirects ended. */
  url: string;
  /** What reports call it. */
  name: string;
  text: string;
  textId: string;
}

/** A stylesheet at its place in the cascade. */
export interface PlacedText extends StylesheetText {
  atRules: string[];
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

const FLAT_STYLESHEET: Artifact<FlatStylesheet> = { name: 'flat-stylesheet' };

function flatten({ text, textId, name }: StylesheetText, cache: RunCache): FlatStylesheet {
  try {
    const bytes = (text.length + 1000) * FLAT_BYTES_PER_CHARACTER;
    return cache.get(FLAT_STYLESHEET, textId + name, bytes, () => flattenStylesheet(text, name));
  } catch (thrown) {
    if (thrown instanceof StylesheetLimitError)
      throw new CheckCssError('too-complex', `The stylesheet ${name} ${thrown.message}.`);
    throw thrown;
  }
}

/** What a `<link>` or `<style>` brings, in the order of the cascade: imports first. `find` gives the text at a URL. */
export function textsBehind(
  owner: StylesheetOwner,
  find: (url: string) => StylesheetText | undefined,
  cache: RunCache,
): PlacedText[] {
  const placed: PlacedText[] = [];
  function visit(sheet: StylesheetText | undefined, atRules: string[], importers: StylesheetText[]): void {
    if (!sheet || importers.includes(sheet)) return;
    if (placed.length + importers.length > MAX_IMPORTS)
      throw new CheckCssError('too-complex', `A stylesheet imports more than ${MAX_IMPORTS} others.`);
    for (const imported of /@import/i.test(sheet.text) ? flatten(sheet, cache).imports : []) {
      const url = withoutFragment(URL.parse(imported.address, sheet.url)?.href ?? '');
      visit(find(url), [...atRules, ...imported.atRules], [...importers, sheet]);
    }
    placed.push({ ...sheet, atRules });
  }
  const { url, text, media } = owner;
  visit(
    text === undefined ? find(withoutFragment(url)) : stylesheetText(url, text, 'inline'),
    /^(all)?$/.test(media) ? [] : [`@media ${media}`],
    [],
  );
  return placed;
}

export function declarationsOf(texts: PlacedText[], cache: RunCache): Declaration[] {
  return texts.flatMap((placed) => withinAtRules(placed.atRules, flatten(placed, cache).declarations));
}
