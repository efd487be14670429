import { handler as orchestrate } from '../../../functions/orchestrate.ts';
import { closeIdleBrowsers } from '../../browser/browsers.ts';
import { type Command, EXIT } from '../command.ts';
import { interruption } from '../interrupt.ts';
import { printReport } from '../output.ts';
import { showProgress } from '../progress.ts';

export const run: Command<'audit'> = async ({ options: { format, ...settings }, arguments: urls }) => {
  const request = { ...settings, urls };
  const signal = interruption('Stopping, and reporting the pages so far.');
  const { onEvent, end } = showProgress();
  try {
    const report = await orchestrate(request, { signal, onEvent }).finally(end);
    await printReport(report, format, request.path);
    return report.complete ? EXIT.done : EXIT.incomplete;
  } finally {
    await closeIdleBrowsers();
  }
};
