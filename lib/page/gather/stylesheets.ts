// Gathers the stylesheets of a frame, with those that they import.
import { withoutFragment } from './files.ts';
import { givenStylesheetUrl } from './css-option.ts';
import type { Judging, SurveyedFrame } from './survey.ts';
import { loadSheet, type Sheet, sheetOf } from './stylesheet-file.ts';

const MAX_IMPORTS = 1000;
const DOCUMENT_PLACE = 0;

export interface PlacedSheet extends Sheet {
  /** Where it applies, as `findStylesheets` numbers the places. */
  places: Set<number>;
}

export async function gatherStylesheets(frame: SurveyedFrame, judging: Judging): Promise<PlacedSheet[]> {
  const loading = new Map<string, Promise<Sheet | undefined>>();
  const placed = new Map<string, PlacedSheet>();
  const requested = new Set(judging.page.resources.map(({ url }) => withoutFragment(url)));
  let importCount = 0;

  function load(address: string, isGiven: boolean): Promise<Sheet | undefined> {
    const url = withoutFragment(address);
    const sheet = loading.get(`${isGiven} ${url}`) ?? loadSheet(url, isGiven, frame, judging);
    loading.set(`${isGiven} ${url}`, sheet);
    return sheet;
  }

  async function place(sheet: Sheet | undefined, places: number[], isGiven: boolean): Promise<void> {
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
      return void judging.gaps.push({ code: 'limit-exceeded', message });
    }
    await Promise.all(imported.map(async (url) => place(await load(url, isGiven), added, isGiven)));
  }

  const found = await frame.frame.call('findStylesheets');
  await Promise.all([
    ...found.map(async (each) => {
      const sheet = 'href' in each ? await load(each.href, false) : sheetOf(each.text, undefined, frame, judging);
      await place(sheet, each.places, false);
    }),
    ...judging.request.css.map(async (written) =>
      place(await load(givenStylesheetUrl(written, judging), true), [DOCUMENT_PLACE], true),
    ),
  ]);
  return [...placed.values()];
}

/** The rules that scripts put into linked stylesheets. They are in no file, so they are stylesheets of their own. */
export async function gatherInsertedRules(
  sheets: PlacedSheet[],
  frame: SurveyedFrame,
  judging: Judging,
): Promise<PlacedSheet[]> {
  const inserted = sheets.map(async ({ url, baseUrl, text, places }) => {
    const href = judging.page.resources.find(({ finalUrl }) => finalUrl === baseUrl)?.url ?? baseUrl;
    const added = url === null ? '' : await frame.frame.call('rulesAddedTo', href, text);
    const sheet = added === '' ? undefined : sheetOf(added, undefined, frame, judging);
    return sheet ? [{ ...sheet, places }] : [];
  });
  return (await Promise.all(inserted)).flat();
}
