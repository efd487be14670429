import { openRunIn } from '../../run/stored-run.ts';
import type { Command } from '../command.ts';
import { openGates } from '../gates.ts';
import { printReport } from '../print-report.ts';

export const run: Command<'report'> = async ({ options: { format, ...gates }, arguments: [folder = ''] }) => {
  const { report } = await openRunIn(folder);
  const checkGates = await openGates(gates, report.selectors.length > 0);
  await printReport(report, format, folder);
  return checkGates(report);
};
