// Judges the selectors that the user asked about.
import type { Finding } from '../../contracts/verdict.ts';
import { strongerFinding } from './stronger-finding.ts';
import { askedQueries } from '../../css/query.ts';
import { resolveList } from '../../css/resolve.ts';
import { safelistedSelectors } from '../../css/safelist.ts';
import { type Judging, surveyFrames } from '../gather/survey.ts';
import { openCase, refusals, relaxCases, SAFELISTED, type Stage, STATE_STAGE } from './selector-checks.ts';

const UNUSED: Finding = { status: 'unused', count: 0 };

/** Whether each could come to match. Scripts are read only if a state does not already say so. */
async function judgeUnmatched(selectors: string[], judging: Judging): Promise<Finding[]> {
  const frames = await surveyFrames(judging);
  const lists = selectors.map((selector) => resolveList(selector));
  const refused = await Promise.all(lists.map((members) => refusals(members, frames[0].frame)));
  const byFrame = frames.map((frame) => ({
    frame,
    dockets: lists.map((members, list) => ({
      places: null,
      cases: members.map((member, index) => openCase(member, refused[list]?.[index])),
    })),
  }));
  const findings = (): Finding[] =>
    lists.map((_, list) =>
      byFrame
        .flatMap(({ dockets }) => dockets[list]?.cases ?? [])
        .reduce((best, { finding = UNUSED }) => strongerFinding(best, finding), UNUSED),
    );
  const relaxAll = (stage: Stage): Promise<unknown> =>
    Promise.all(byFrame.map(({ dockets, frame }) => relaxCases(dockets, frame, stage)));

  await relaxAll(STATE_STAGE);
  if (findings().some(({ status }) => status !== 'possible')) {
    const [{ outlookOf }, { gatherSources }] = await Promise.all([
      import('./possible-changes.ts'),
      import('../gather/evidence.ts'),
    ]);
    for (const stage of outlookOf(frames, await gatherSources(frames, judging)).stages) await relaxAll(stage);
  }
  const isSafelisted = (list: number): boolean =>
    safelistedSelectors(judging.request.safelist, lists[list] ?? []).includes(true);
  return findings().map((finding, list) => (finding.status === 'unused' && isSafelisted(list) ? SAFELISTED : finding));
}

/** One finding for each of the request's selectors. */
export async function judgeAsked(judging: Judging): Promise<Finding[]> {
  const { page, request } = judging;
  if (request.css.length > 0) {
    const message =
      'The stylesheets given with --css were not judged, since selectors were asked. Leave out -s to judge them.';
    page.warn({ code: 'css-ignored', message });
  }
  const queries = request.selectors.map(askedQueries);
  const byFrame = await Promise.all(page.frames.map((frame) => frame.call('count', queries)));
  const counts = queries.map((_, index) => byFrame.reduce((sum, inFrame) => sum + (inFrame[index] ?? 0), 0));
  const unmatched = request.selectors.filter((_, index) => counts[index] === 0);
  const findings = unmatched.length > 0 ? await judgeUnmatched(unmatched, judging) : [];
  return counts.map((count) => (count > 0 ? { status: 'used', count } : (findings.shift() ?? UNUSED)));
}
