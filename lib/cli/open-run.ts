import type { StoredRun } from '../contracts/results/stored-run.ts';
import { openRunIn } from '../store/stored-run.ts';
import { declaredWhole } from '../verdicts/unaudited.ts';

/** The run in a folder, with the verdicts that `--whole-site` gives it if that was passed. */
export async function openRunAs(folder: string, { wholeSite }: { wholeSite: boolean }): Promise<StoredRun> {
  const run = await openRunIn(folder);
  return wholeSite ? { ...run, report: declaredWhole(run.report) } : run;
}
