// One URL's way with `--static`:
//
//     fetch -> parse -> count -> (with a match, and a place for pictures) load in full -> picture
import { CheckCssError } from '../../../contracts/errors.ts';
import type { PageRequest } from '../../../contracts/request/page-request.ts';
import type { Notice } from '../../../contracts/results/notice.ts';
import type { View } from '../../../contracts/results/page-result.ts';
import { NotAPage } from '../../../browser/loading/not-a-page.ts';
import type { Snapshot, ViewSnapshots } from '../../../page/snapshot.ts';
import type { PageInvocation } from '../../../page/inspection.ts';
import type { ServedPage } from './count-served.ts';

export type StaticSettings = ServedPage & Pick<PageRequest, 'screenshots'>;

type Pictures = Pick<Snapshot, 'screenshots' | 'warnings'>;

/** The counts stand whatever becomes of the full load, so its failure is a warning. */
async function picturesOf(
  served: Snapshot,
  loadInFull: () => Promise<ViewSnapshots>,
  selectors: string[],
  signal?: AbortSignal,
): Promise<Pictures> {
  try {
    const [{ screenshots, findings }] = (await loadInFull()).snapshots;
    const changed = selectors.filter((_, index) => findings?.[index]?.count !== served.findings?.[index]?.count);
    const warnings = changed.map((selector): Notice => ({
      code: 'static-differs',
      message: `Loaded in full for its pictures, the page has another number of matches of ${selector} than was counted.`,
    }));
    return { screenshots, warnings };
  } catch (thrown) {
    if (signal?.aborted || !(thrown instanceof CheckCssError || thrown instanceof NotAPage)) throw thrown;
    const message = `The page was counted, but could not be loaded for its pictures. ${thrown.message}`;
    return { screenshots: [], warnings: [{ code: 'no-pictures', message }] };
  }
}

export async function auditServed(
  request: StaticSettings,
  view: View,
  invocation: PageInvocation,
  loadInFull: () => Promise<ViewSnapshots>,
): Promise<ViewSnapshots> {
  // Other runs need not load this.
  const { countServed } = await import('./count-served.ts');
  const served = await countServed(request, view, invocation.secrets, invocation);
  const getsPictures = request.screenshots && invocation.store && served.findings?.some(({ count }) => count > 0);
  if (!getsPictures) return { view, snapshots: [served], warnings: [] };
  const { screenshots, warnings } = await picturesOf(served, loadInFull, request.selectors, invocation.signal);
  return { view, snapshots: [{ ...served, screenshots }], warnings };
}
