import { handler as orchestrate } from '../../../functions/orchestrate.ts';
import { closeIdleBrowsers } from '../../browser/browsers.ts';
import { requestSchema } from '../../contracts/request.ts';
import type { Command } from '../command.ts';
import { readConfigFile } from '../config/config-file.ts';
import { overlay } from '../config/overlay.ts';
import { openGates } from '../gates.ts';
import { interruption } from '../interrupt.ts';
import { listPages } from '../list-pages.ts';
import { printReport } from '../output.ts';
import { showProgress } from '../progress.ts';

export const run: Command<'audit'> = async ({
  options: { format, config, list, remote, failOn, baseline, ...settings },
  given,
  arguments: urls,
}) => {
  const flags = { ...settings, urls };
  const request = config ? overlay(await readConfigFile(config, requestSchema), flags, given) : flags;
  if (list) return listPages(request, format);
  const exitFor = await openGates({ failOn, baseline }, request.selectors.length > 0);
  const signal = interruption('Stopping, and reporting the pages so far.');
  const { onEvent, onProgress, end } = showProgress();
  try {
    const running = remote
      ? import('../remote.ts').then(({ auditRemotely }) => auditRemotely(remote, request, { signal, onProgress }))
      : orchestrate(request, { signal, onEvent });
    const report = await running.finally(end);
    await printReport(report, format, request.path);
    return exitFor(report);
  } finally {
    await closeIdleBrowsers();
  }
};
