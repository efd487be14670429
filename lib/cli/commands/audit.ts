// Imports little, so that the browser starts while most of the code is still being loaded.
import { closeIdleBrowsers, leaseBrowser } from '../../browser/pool/browsers.ts';
// Imported up front: a dynamic import would wait behind the rest of the code, and delay the browser's start.
import '../../browser/engines/chrome/launch.ts';
import type { CheckedRequest } from '../../contracts/request/request.ts';
import type { Command } from '../command.ts';

/** Failures are ignored here, since the run itself meets them again and reports them. */
async function warmBrowsers(request: CheckedRequest): Promise<void> {
  await Promise.allSettled(request.browsers.map(async (browser) => (await leaseBrowser(browser, request)).release()));
}

export const run: Command<'audit'> = async ({
  options: { format, all, config, list, remote, watch, failOn, allowUntested, baseline, swaps: swapFiles, ...settings },
  explicitKeys,
  arguments: urls,
}) => {
  // A watch reads its files itself, and outlasts one that does not compile.
  const swaps = swapFiles.length > 0 && !watch ? await (await import('../swap-files.ts')).readSwaps(swapFiles) : [];
  const flags = { request: { ...settings, swaps, urls }, gates: { failOn, allowUntested, baseline } };
  const stated = config
    ? await (await import('../config/overlay.ts')).applyConfigFile(config, flags, explicitKeys)
    : flags;
  if (watch)
    (await import('../watch/watched-paths.ts')).checkWatchOptions(stated.request, { swapFiles, format, remote, list });
  const { request, gates } = stated.request.resume
    ? await (await import('../config/resume-request.ts')).resumeSettings(stated, flags.request, explicitKeys)
    : stated;
  if (list) return (await import('../list-pages.ts')).listPages(request, format);
  const warming = remote ? undefined : warmBrowsers(request);
  try {
    if (watch) {
      const { watchAndReport } = await import('../watch/watch-and-report.ts');
      return await watchAndReport(request, { swapFiles, format, all, ...gates });
    }
    const { auditAndReport } = await import('../audit-and-report.ts');
    return await auditAndReport(request, { format, all, remote, ...gates });
  } finally {
    await warming;
    await closeIdleBrowsers();
  }
};
