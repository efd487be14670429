// `--fail-on` for any command that ends with a report.
import type { JobName } from '../contracts/job-name.ts';
import type { Format } from '../contracts/request/encoding.ts';
import { type GateSettings, parseGate } from '../contracts/request/gate.ts';
import type { Report } from '../contracts/results/report.ts';
import { checkGatesApply } from '../report/gates/fit.ts';
import { type GateOutcome, judgeGate } from '../report/gates/gates.ts';
import { andMore } from '../text/first-of.ts';
import { safeText, shortened } from '../text/terminal.ts';
import { openRunIn } from '../store/stored-run.ts';
import { EXIT } from './command.ts';

const MAX_OFFENDERS = 10;

export interface Gates {
  baseline: Report | undefined;
  /** The exit status that a report earns, and a line or more on each gate. */
  judge(report: Report): { exitStatus: number; lines: string[] };
}

function linesOf({ gate, result, finding, offenders, advice = [] }: GateOutcome): string[] {
  const unlisted = offenders.length - MAX_OFFENDERS;
  return [
    `Gate ${gate.text} ${result === 'undecided' ? 'cannot pass' : result}: ${finding}.`,
    ...offenders.slice(0, MAX_OFFENDERS).map((offender) => `  ${shortened(safeText(offender), 200)}`),
    ...(unlisted > 0 ? [`  ${andMore(unlisted)}`] : []),
    ...advice.map(safeText),
  ];
}

function exitStatusOf({ complete }: Report, outcomes: GateOutcome[]): number {
  if (!complete || outcomes.some(({ result }) => result === 'undecided')) return EXIT.incomplete;
  return outcomes.some(({ result }) => result === 'failed') ? EXIT.gateFailed : EXIT.done;
}

/** Reads the baseline, and refuses gates that cannot work before any page is loaded. */
export async function openGates(
  { failOn, allowUntested, baseline: folder, format }: GateSettings & { format: Format },
  job: JobName,
): Promise<Gates> {
  const gates = failOn.flatMap((text) => parseGate(text) ?? []);
  const baseline = folder === undefined ? undefined : (await openRunIn(folder)).report;
  checkGatesApply(gates, job, baseline, format);
  return {
    baseline,
    judge(report) {
      const outcomes = gates.map((gate) => judgeGate(gate, report, baseline, { allowUntested }));
      return { exitStatus: exitStatusOf(report, outcomes), lines: outcomes.flatMap(linesOf) };
    },
  };
}
