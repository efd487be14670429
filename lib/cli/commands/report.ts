import { openRunIn } from '../../run/stored-run.ts';
import type { Command } from '../command.ts';
import { openGates } from '../gates.ts';
import { printMessageLines } from '../output.ts';
import { printReport } from '../print-report.ts';

export const run: Command<'report'> = async ({ options: { format, all, ...settings }, arguments: [folder = ''] }) => {
  const { report } = await openRunIn(folder);
  const gates = await openGates(settings, report.selectors.length > 0);
  const { exitStatus, lines } = gates.judge(report);
  await printReport(report, { format, all, folder });
  printMessageLines(lines);
  return exitStatus;
};
