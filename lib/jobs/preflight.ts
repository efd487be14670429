import { writeJson } from '../codecs/index.ts';
import { CheckCssError } from '../contracts/errors.ts';
import type { Invocation } from '../contracts/invocation.ts';
import { explainConflict } from '../contracts/request/explain.ts';
import { type PageSettings, viewsOf } from '../contracts/request/page-settings.ts';
import { staticConflict } from '../contracts/request/static.ts';
import { selectorOf } from '../contracts/request/steps.ts';
import { changeConflict } from '../contracts/request/swap.ts';
import { customPropertyIn } from '../css/custom-property-name.ts';
import { hasVendorPrefix } from '../css/query.ts';
import { resolveList } from '../css/resolve.ts';
import { type Artifact, cacheOfRun } from '../cache/run-cache.ts';
import type { VisitSettings } from '../browser/visit.ts';
import { cssOptionUrl } from '../page/gather/stylesheets/css-option.ts';
import { inSession } from '../browser/session.ts';
import { readStorageState } from '../browser/steps/login.ts';

type PreflightSettings = VisitSettings &
  Pick<PageSettings, 'selectors' | 'explain' | 'swaps' | 'compare' | 'static' | 'css'>;

/** Only a run's first page pays for the check. */
const PASSED: Artifact<true> = { name: 'preflight-passed' };

/** Another browser's prefixed pseudo-class or pseudo-element is no mistake. */
function mayBeForeign(list: string): boolean {
  const members = resolveList(list);
  return members.every((member) => typeof member !== 'string') && members.some(hasVendorPrefix);
}

/** A browser reads `--brand` as the name of an element, which would then be called unused. */
function refuseCustomProperties(selectors: string[]): void {
  const [property] = selectors.flatMap((selector) => customPropertyIn(selector) ?? []);
  if (property === undefined) return;
  const cure = `To see what sets and reads it, audit without -s and with -p DIR, then: check-css report DIR --selector=${property}`;
  throw new CheckCssError('invalid-selector', `${property} is a custom property, and no selector. ${cure}`);
}

/** Starts each browser, and refuses the selectors that none of them can read. No page is loaded. */
export async function preflight(
  settings: PreflightSettings,
  runId: string | undefined,
  { guard, signal }: Invocation,
): Promise<void> {
  const conflict = explainConflict(settings) ?? changeConflict(settings) ?? staticConflict(settings);
  if (conflict) throw new CheckCssError('invalid-request', conflict);
  refuseCustomProperties(settings.selectors);
  for (const written of settings.css) cssOptionUrl(written, { guard });
  const steps = [...settings.steps, ...(settings.login?.steps ?? [])];
  const selectors = [...settings.selectors, settings.waitFor, ...steps.map(selectorOf)].filter(
    (text) => text !== undefined,
  );
  const [cache, key] = [cacheOfRun(runId), writeJson([settings.browsers, selectors])];
  if (cache.find(PASSED, key)) return;
  await readStorageState(settings, { guard });
  const views = viewsOf({ ...settings, viewports: settings.viewports.slice(0, 1) });
  const tabRequest = {
    // A short --timeout is meant for pages, not for starting a browser.
    settings: { ...settings, timeoutSeconds: 60 },
    runId,
    guard,
    signal,
    loadsLazyImages: false,
    // The first page takes this tab over.
    onlyParses: settings.static,
  };
  const refused = await Promise.all(
    views.map((view) =>
      inSession({ ...tabRequest, view }, async ({ tab }) =>
        (await tab.frames())[0].call('invalidSelectors', selectors),
      ),
    ),
  );
  const invalid = selectors.filter(
    (selector) => refused.every((list) => list.includes(selector)) && !mayBeForeign(selector),
  );
  if (invalid.length === 0) return void cache.put(PASSED, key, 0, true);
  const lines = invalid.map((selector) => `${selector} is not a valid selector.`);
  const cure = 'Check its brackets and quotes, and escape special characters in names, as in .md\\:w-1\\/2';
  throw new CheckCssError('invalid-selector', [...lines, cure].join('\n'));
}
