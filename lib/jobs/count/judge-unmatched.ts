// Judges the `-s` selectors that have no match: could they come to match?
import type { PageNames } from '../../contracts/results/page-names.ts';
import type { Finding } from '../../contracts/results/verdict.ts';
import { type Resolved, resolveList, type Unresolved } from '../../css/resolve.ts';
import { needsKeeping, safelistedSelectors } from '../../css/safelist.ts';
import type { GatheredEvidence } from '../../page/gather/evidence/evidence.ts';
import type { SurveyedFrame, SurveyedFrames } from '../../page/gather/survey.ts';
import { pageNamesOf } from '../../page/findings/page-names.ts';
import { ANY_STATE, type Assumption, evidenceAssumptions, SAFELISTED } from '../../verdicts/reason-order.ts';
import {
  type CheckBatch,
  checkAssumption,
  checkSvgCopies,
  findInvalid,
  newCheck,
} from '../../page/findings/selector-checks.ts';
import { strongerFinding } from '../../verdicts/stronger-finding.ts';
import type { RunCache } from '../../cache/run-cache.ts';

const UNUSED: Finding = { status: 'unused', count: 0 };

/** Each `-s` value is a selector list. Each frame has one batch for each list. */
export interface ListChecks {
  lists: (Resolved | Unresolved)[][];
  byFrame: { frame: SurveyedFrame; batches: CheckBatch[] }[];
}

async function checkEveryFrame({ byFrame }: ListChecks, assumption: Assumption): Promise<void> {
  await Promise.all(byFrame.map(({ batches, frame }) => checkAssumption(batches, frame, assumption)));
}

function strongestFinding({ byFrame }: ListChecks, listIndex: number): Finding {
  return byFrame
    .flatMap(({ batches }) => batches[listIndex]?.checks ?? [])
    .reduce((best, { finding = UNUSED }) => strongerFinding(best, finding), UNUSED);
}

/** Opens the checks, and decides those that a state explains. */
export async function checkStates(selectors: string[], frames: SurveyedFrames): Promise<ListChecks> {
  const lists = selectors.map((selector) => resolveList(selector));
  const invalid = await Promise.all(lists.map((members) => findInvalid(members, frames[0].frame)));
  const byFrame = frames.map((frame) => ({
    frame,
    batches: lists.map((members, listIndex) => ({
      places: null,
      checks: members.map((member, index) => newCheck(member, invalid[listIndex]?.[index])),
    })),
  }));
  await Promise.all(byFrame.map(({ batches, frame }) => checkSvgCopies(batches, frame)));
  await checkEveryFrame({ lists, byFrame }, ANY_STATE);
  return { lists, byFrame };
}

export function needsEvidence(checks: ListChecks): boolean {
  return checks.lists.some((_, listIndex) => strongestFinding(checks, listIndex).status !== 'possible');
}

/** Decides the checks that evidence explains, and returns the page's names, which may yet explain the others. */
export async function checkEvidence(
  checks: ListChecks,
  frames: SurveyedFrames,
  evidence: GatheredEvidence,
  cache: RunCache,
): Promise<PageNames> {
  // It brings the evidence engine along, which a count that matches never needs.
  const { possibleChangesOf } = await import('../../page/findings/possible-changes.ts');
  const changes = possibleChangesOf(frames, evidence);
  for (const assumption of evidenceAssumptions(changes)) await checkEveryFrame(checks, assumption);
  return pageNamesOf(frames, evidence, changes, checks.lists, cache, { onlyNeeded: true });
}

/** One finding for each list. */
export function findingsOf(checks: ListChecks, safelist: string[]): Finding[] {
  return checks.lists.map((members, listIndex) => {
    const finding = strongestFinding(checks, listIndex);
    return needsKeeping(finding) && safelistedSelectors(safelist, members).includes(true) ? SAFELISTED : finding;
  });
}
