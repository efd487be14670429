// Gathers the stylesheets of a frame, with those that they import.
import type { FoundStylesheet } from '../../../browser/in-page/matching/stylesheets.ts';
import { withoutMapComments } from '../../../css/source-map.ts';
import { withoutFragment } from '../files/files.ts';
import { type Gathered, gathering } from '../gathered.ts';
import { cssOptionUrl } from './css-option.ts';
import type { GatherContext } from '../context.ts';
import type { SurveyedFrame } from '../survey.ts';
import { loadStylesheet, type LoadedStylesheet, stylesheetFromText } from './load-stylesheet.ts';
import { withConstructedFiles } from './constructed-files.ts';

/** @limit css `@import`s of a page: {MAX_IMPORTS}, then `limit-exceeded`. */
const MAX_IMPORTS = 1000;
export const DOCUMENT_PLACE = 0;

export interface PlacedStylesheet extends LoadedStylesheet {
  /** Where it applies, as `findStylesheets` numbers the places. */
  places: Set<number>;
  /** Present if it is not the page's own. */
  isUnlinked?: true;
}

export async function gatherStylesheets(
  frame: SurveyedFrame,
  cssOptions: string[],
  context: GatherContext,
): Promise<Gathered<PlacedStylesheet[]>> {
  const found = await withConstructedFiles(await frame.frame.call('findStylesheets'), frame.frame, context);
  return placeStylesheets(found, cssOptions, frame, context);
}

/** Reads the stylesheets that were found, those that `--css` names, and all that they import. */
export function placeStylesheets(
  found: FoundStylesheet[],
  cssOptions: string[],
  frame: SurveyedFrame,
  context: GatherContext,
): Promise<Gathered<PlacedStylesheet[]>> {
  return gathering(async (notes) => {
    const loading = new Map<string, Promise<LoadedStylesheet | undefined>>();
    const placed = new Map<string, PlacedStylesheet>();
    const requested = new Set(context.page.resources.map(({ url }) => withoutFragment(url)));
    let importCount = 0;

    function load(address: string, isFromCssOption: boolean): Promise<LoadedStylesheet | undefined> {
      const url = withoutFragment(address);
      const sheet =
        loading.get(`${isFromCssOption} ${url}`) ?? notes.take(loadStylesheet(url, isFromCssOption, frame, context));
      loading.set(`${isFromCssOption} ${url}`, sheet);
      return sheet;
    }

    async function place(
      sheet: LoadedStylesheet | undefined,
      places: number[],
      isFromCssOption: boolean,
    ): Promise<void> {
      if (!sheet) return;
      const known = placed.get(sheet.id) ?? { ...sheet, places: new Set() };
      const isFirst = known.places.size === 0;
      const added = places.filter((index) => !known.places.has(index));
      if (added.length === 0) return;
      placed.set(sheet.id, known);
      for (const index of added) known.places.add(index);

      const imported = sheet.analysis.imports.flatMap(({ address, isLate }) => {
        const url = URL.parse(address, sheet.baseUrl)?.href;
        const leavesTheWeb = url?.startsWith('file:') && !sheet.baseUrl.startsWith('file:');
        return url && !leavesTheWeb && (!isLate || requested.has(withoutFragment(url))) ? [url] : [];
      });
      if (isFirst) importCount += imported.length;
      if (imported.length > 0 && importCount > MAX_IMPORTS) {
        const message = `The page imports more than ${MAX_IMPORTS} stylesheets. Those of ${sheet.url ?? 'an inline one'} were not judged.`;
        return notes.gap({ code: 'limit-exceeded', message });
      }
      await Promise.all(imported.map(async (url) => place(await load(url, isFromCssOption), added, isFromCssOption)));
    }

    await Promise.all([
      ...found.map(async (each) => {
        const sheet =
          'href' in each
            ? await load(each.href, false)
            : await notes.take(stylesheetFromText(each.text, undefined, frame, context));
        await place(sheet && { ...sheet, devServerFile: each.devServerFile }, each.places, false);
      }),
      ...cssOptions.map(async (written) =>
        place(await load(cssOptionUrl(written, context), true), [DOCUMENT_PLACE], true),
      ),
    ]);
    return [...placed.values()];
  });
}

/** The rules that scripts put into linked stylesheets. They are in no file, so they are stylesheets of their own. */
export function gatherInsertedRules(
  sheets: PlacedStylesheet[],
  frame: SurveyedFrame,
  context: GatherContext,
): Promise<Gathered<PlacedStylesheet[]>> {
  return gathering(async (notes) => {
    const inserted = sheets.map(async ({ url, baseUrl, text, places }) => {
      const href = context.page.resources.find(({ finalUrl }) => finalUrl === baseUrl)?.url ?? baseUrl;
      const added = url === null ? '' : await frame.frame.call('rulesAddedTo', href, text);
      const sheet = added === '' ? undefined : await notes.take(stylesheetFromText(added, undefined, frame, context));
      return sheet ? [{ ...sheet, places }] : [];
    });
    return (await Promise.all(inserted)).flat();
  });
}

/** CSS that the frame does not have, as if it applied wherever any of `sheets` does. */
export function gatherUnlinked(
  texts: string[],
  sheets: PlacedStylesheet[],
  frame: SurveyedFrame,
  context: GatherContext,
): Promise<Gathered<PlacedStylesheet[]>> {
  return gathering(async (notes) => {
    const places = new Set([DOCUMENT_PLACE, ...sheets.flatMap((sheet) => [...sheet.places])]);
    // The site has no map of such a text.
    const loading = texts.map((text) =>
      notes.take(stylesheetFromText(withoutMapComments(text), undefined, frame, context)),
    );
    return (await Promise.all(loading)).flatMap((sheet) =>
      sheet ? [{ ...sheet, places, isUnlinked: true as const }] : [],
    );
  });
}
