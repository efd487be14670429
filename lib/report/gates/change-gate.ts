// `--fail-on change`, the one gate of a swap.
import { ALERT_FORMATS } from '../../contracts/request/defaults.ts';
import type { Format } from '../../contracts/request/encoding.ts';
import { CheckCssError } from '../../contracts/errors.ts';
import type { Gate } from '../../contracts/request/gate.ts';
import type { Report } from '../../contracts/results/report.ts';
import { changeHeadline } from '../model/change-lines.ts';

/** Refuses a gate or a format that would find nothing to speak of. */
export function checkSwapGates(gates: Gate[], hasSwaps: boolean, format: Format): void {
  if (hasSwaps && ALERT_FORMATS.some((name) => name === format)) {
    throw new CheckCssError(
      'invalid-request',
      `--format ${format} lists unused CSS, which a swap does not look for. Use --format markdown.`,
    );
  }
  const unfit = gates.find(({ kind }) => (kind === 'change') !== hasSwaps);
  if (!unfit) return;
  const why = hasSwaps ? 'is not about a swap. Use --fail-on change' : 'needs the CSS to try: add --swap FILE';
  throw new CheckCssError('invalid-request', `--fail-on ${unfit.text} ${why}.`);
}

/** Untested edits do not fail it, or no dead rule could ever be deleted. The finding counts them. */
export function judgeChange({ change, auditedPageCount }: Report): {
  result: 'passed' | 'failed' | 'undecided';
  finding: string;
} {
  if (!change) return { result: 'undecided', finding: 'nothing was swapped' };
  const finding = changeHeadline(change, auditedPageCount).replace(/^N/, 'n');
  return { result: change.elementCount > 0 ? 'failed' : 'passed', finding };
}
