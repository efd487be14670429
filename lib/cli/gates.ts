// `--fail-on` for any command that ends with a report.
import { type GateSettings, parseGate } from '../contracts/gate.ts';
import type { Report } from '../contracts/report.ts';
import { formatCount } from '../report/figures.ts';
import { checkGatesApply, type GateOutcome, judgeGate } from '../report/gates.ts';
import { safeText, shortened } from '../text/terminal.ts';
import { openRunIn } from '../run/stored-run.ts';
import { EXIT } from './command.ts';
import { printMessage } from './output.ts';

const MAX_OFFENDERS = 10;

function linesOf({ gate, result, finding, offenders }: GateOutcome): string[] {
  const unlisted = offenders.length - MAX_OFFENDERS;
  return [
    `Gate ${gate.text} ${result === 'undecided' ? 'cannot pass' : result}: ${finding}.`,
    ...offenders.slice(0, MAX_OFFENDERS).map((offender) => `  ${shortened(safeText(offender), 200)}`),
    ...(unlisted > 0 ? [`  and ${formatCount(unlisted)} more`] : []),
  ];
}

/**
 * Checks the gates and reads the baseline, before a run can replace it. The returned function says how a report
 * fared, and gives the exit status.
 */
export async function openGates(
  { failOn, baseline: folder }: GateSettings,
  hasSelectors: boolean,
): Promise<(report: Report) => number> {
  const gates = failOn.flatMap((text) => parseGate(text) ?? []);
  const baseline = folder === undefined ? undefined : (await openRunIn(folder)).report;
  checkGatesApply(gates, hasSelectors, baseline);
  return (report) => {
    const outcomes = gates.map((gate) => judgeGate(gate, report, baseline));
    if (outcomes.length > 0) printMessage(outcomes.flatMap(linesOf).join('\n'));
    if (!report.complete || outcomes.some(({ result }) => result === 'undecided')) return EXIT.incomplete;
    return outcomes.some(({ result }) => result === 'failed') ? EXIT.gateFailed : EXIT.done;
  };
}
