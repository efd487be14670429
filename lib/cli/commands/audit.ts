// Imports little, so that the browser starts while most of the code is still being loaded.
import { closeIdleBrowsers, leaseBrowser } from '../../browser/pool/browsers.ts';
// Loaded on demand, beside all the rest, it would be ready no sooner than that.
import '../../browser/engines/chrome/launch.ts';
import type { CheckedRequest } from '../../contracts/request.ts';
import type { Command } from '../command.ts';

/** The run meets a failure again, and explains it. */
async function warmBrowsers(request: CheckedRequest): Promise<void> {
  await Promise.allSettled(request.browsers.map(async (browser) => (await leaseBrowser(browser, request)).release()));
}

export const run: Command<'audit'> = async ({
  options: { format, config, list, remote, failOn, baseline, ...settings },
  given,
  arguments: urls,
}) => {
  const flags = { request: { ...settings, urls }, gates: { failOn, baseline } };
  const { request, gates } = config
    ? await (await import('../config/overlay.ts')).overConfigFile(config, flags, given)
    : flags;
  if (list) return (await import('../list-pages.ts')).listPages(request, format);
  const warming = remote ? undefined : warmBrowsers(request);
  try {
    const { auditAndReport } = await import('../audit-and-report.ts');
    return await auditAndReport(request, { format, remote, ...gates });
  } finally {
    await warming;
    await closeIdleBrowsers();
  }
};
