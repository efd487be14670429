// `--fail-on change` passes only if each edit was tried without a change, or is dead.
import type { GateSettings } from '../../contracts/request/gate.ts';
import type { Report } from '../../contracts/results/report.ts';
import { changeHeadline, placeOfRule } from '../../jobs/change/change-lines.ts';
import { adviceFor, liveUntested, spellEdit, UNTESTED_REASONS } from '../../jobs/change/untested-wording.ts';
import { countOf } from '../../text/figures.ts';
import type { Ruling } from './ruling.ts';

export type Leniency = Partial<Pick<GateSettings, 'allowUntested'>>;

export function judgeChange({ change, auditedPageCount }: Report, { allowUntested }: Leniency): Ruling {
  const finding = changeHeadline({ change, auditedPageCount }).replace(/^N/, 'n');
  if (!change) return { result: 'undecided', finding, offenders: [] };
  const beyondSwap = change.beyondSwap?.map(({ message }) => message) ?? [];
  const advice = beyondSwap.length > 0 ? ['Use --compare, which loads the pages of both builds.'] : [];
  if (change.pageCount > 0 || change.oneSidedPages?.length)
    return { result: 'failed', finding, offenders: beyondSwap, advice };
  if (beyondSwap.length > 0) return { result: 'undecided', finding, offenders: beyondSwap, advice };

  const live = liveUntested(change);
  if (live.length > 0 && !allowUntested) {
    return {
      result: 'undecided',
      finding,
      offenders: live.map(
        (edit) => `${spellEdit(edit)} (${edit.edit}, ${placeOfRule(edit)}): ${UNTESTED_REASONS[edit.reason]}`,
      ),
      advice: [...adviceFor(live), 'To pass without trying them, add --allow-untested.'],
    };
  }
  const deadCount = change.untested.length - live.length;
  const dead = deadCount > 0 ? `; ${countOf(deadCount, 'edit')} to dead CSS` : '';
  return { result: 'passed', finding: finding + dead, offenders: [] };
}
