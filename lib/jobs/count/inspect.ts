// With `-s`: counts each selector, and says of one without a match whether it could come to match.
import type { Notice } from '../../contracts/results/notice.ts';
import { NOT_IN_SERVED_HTML } from '../../contracts/request/static.ts';
import { type Finding, MATCHED_ELSEWHERE } from '../../contracts/results/verdict.ts';
import type { GatherContext } from '../../page/gather/context.ts';
import { warnIfCssOptionIgnored } from '../../page/gather/stylesheets/css-option.ts';
import { gatherMatches } from './matches.ts';
import { surveyFrames } from '../../page/gather/survey.ts';
import type { Snapshot } from '../../page/snapshot.ts';
import { checkEvidence, checkStates, findingsOf, needsEvidence } from './judge-unmatched.ts';

type Judged = Pick<Snapshot, 'findings' | 'pageNames'>;

async function judge(selectors: string[], context: GatherContext): Promise<Judged> {
  const frames = await surveyFrames(context);
  const checks = await checkStates(selectors, frames);
  // Reading scripts is the costly part, and a state such as `:hover` often explains a selector without them.
  if (!needsEvidence(checks)) return { findings: findingsOf(checks, context.request.safelist) };
  const { gatherEvidence } = await import('../../page/gather/evidence/evidence.ts');
  const pageNames = await checkEvidence(checks, frames, await gatherEvidence(frames, context));
  return { findings: findingsOf(checks, context.request.safelist), pageNames };
}

const aboutUnmatched = (notice: Notice): Snapshot['gaps'][number] => ({ ...notice, isAboutUnmatched: true });

async function judgeUnmatched(selectors: string[], context: GatherContext): Promise<Judged> {
  const { page, request } = context;
  // With `--static` the page is loaded only for its pictures.
  if (request.static || selectors.length === 0) return { findings: selectors.map(() => NOT_IN_SERVED_HTML) };
  // All are judged or none. Otherwise what is found for one would depend on which of the others have matched so far.
  if (await context.matchedElsewhere?.(selectors)) return { findings: selectors.map(() => MATCHED_ELSEWHERE) };
  const gaps: Notice[] = [];
  const warn = (notice: Notice): void => page.warn(aboutUnmatched(notice));
  const judged = await judge(selectors, { ...context, gaps, page: { ...page, warn } });
  context.gaps.push(...gaps.map(aboutUnmatched));
  return judged;
}

export async function countSelectors(context: GatherContext): Promise<Judged & Pick<Snapshot, 'matches'>> {
  const { page, request } = context;
  warnIfCssOptionIgnored(context);
  const { counts, matches } = await gatherMatches(page, request.selectors);
  const unmatched = request.selectors.filter((_, index) => counts[index] === 0);
  const { findings: judged, ...names } = await judgeUnmatched(unmatched, context);
  const findings = counts.flatMap((count): Finding[] =>
    count > 0 ? [{ status: 'used', count }] : judged.splice(0, 1),
  );
  return { findings, matches, ...names };
}
