import { CheckCssError } from '../contracts/errors.ts';
import { runKeys } from '../contracts/results/run-keys.ts';
import type { Store } from '../contracts/store.ts';
import type { PictureLinksBlock } from '../report/formats/html/blocks.ts';
import { withPictureLinks } from '../report/formats/html/document.ts';

/**
 * What a function can sign well within an HTTP API's 30 seconds.
 * @limit aws Pictures in the API's HTML report: {MAX_LINKED_PICTURES}, then use `fetch`.
 */
const MAX_LINKED_PICTURES = 10_000;
/** Pictures load as the reader gets to them. */
const PICTURE_LINK_SECONDS = 3600;
const LINKED_REPORT = 'rendered/report.html';

/**
 * A link to a private bucket opens one file, so the report's relative paths would be refused. This stores a copy of
 * the report with a link for each picture, and returns its key. A report too large to read stays as it is.
 */
export async function storeLinkedReport(
  store: Store,
  linkTo: (key: string, mediaType: string, seconds: number) => Promise<string>,
): Promise<string> {
  const links: PictureLinksBlock = [];
  for await (const key of store.list(runKeys.screenshot(''))) {
    if (links.push([key, await linkTo(key, 'image/png', PICTURE_LINK_SECONDS)]) === MAX_LINKED_PICTURES) break;
  }
  if (links.length === 0) return runKeys.htmlReport;
  const html = await store.get(runKeys.htmlReport).catch((thrown: unknown) => {
    if (thrown instanceof CheckCssError && thrown.code === 'report-unavailable') return undefined;
    throw thrown;
  });
  if (!html) return runKeys.htmlReport;
  await store.put(LINKED_REPORT, await withPictureLinks(html, links));
  return LINKED_REPORT;
}
