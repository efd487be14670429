// Counts each selector on one page, and says of one without a match whether it could come to match.
import type { PageRequest } from '../../contracts/request/page-request.ts';
import { NOT_IN_SERVED_HTML } from '../../contracts/request/static.ts';
import type { PageResult } from '../../contracts/results/page-result.ts';
import { type Finding, NOT_JUDGED } from '../../contracts/results/verdict.ts';
import type { GatherContext } from '../../page/gather/context.ts';
import { warnIfCssOptionIgnored } from '../../page/gather/stylesheets/css-option.ts';
import { surveyFrames } from '../../page/gather/survey.ts';
import type { Inspection, PageInvocation } from '../../page/inspection.ts';
import type { Snapshot, ViewSnapshots } from '../../page/snapshot.ts';
import { strongerFinding } from '../../verdicts/stronger-finding.ts';
import { checkEvidence, checkStates, findingsOf, needsEvidence } from './judge-unmatched.ts';
import { gatherMatches } from './matches.ts';
import { auditServed } from './static/audit-served.ts';
import { storeMatchPictures } from './store-pictures.ts';

type Judged = Pick<PageResult, 'findings' | 'pageNames'>;

async function judge(selectors: string[], safelist: string[], context: GatherContext): Promise<Judged> {
  const frames = await surveyFrames(context);
  const checks = await checkStates(selectors, frames);
  // Reading scripts is the costly part, and a state such as `:hover` often explains a selector without them.
  if (!needsEvidence(checks)) return { findings: findingsOf(checks, safelist) };
  const { gatherEvidence } = await import('../../page/gather/evidence/evidence.ts');
  const pageNames = await checkEvidence(checks, frames, await gatherEvidence(frames, context));
  return { findings: findingsOf(checks, safelist), pageNames };
}

async function countSelectors(request: PageRequest, context: GatherContext): Promise<Partial<Snapshot>> {
  warnIfCssOptionIgnored(context);
  const { counts, matches } = await gatherMatches(context.page, request.selectors);
  const unmatched = request.selectors.filter((_, index) => counts[index] === 0);
  // With `--static` the page is loaded only for its pictures.
  const standIn = request.static ? NOT_IN_SERVED_HTML : NOT_JUDGED;
  const isJudged = unmatched.length > 0 && !request.static && !request.countsOnly;
  const { findings: judged, ...names } = isJudged
    ? await judge(unmatched, request.safelist, context)
    : { findings: [] };
  const findings = counts.map((count): Finding =>
    count > 0 ? { status: 'used', count } : (judged.shift() ?? standIn),
  );
  return { findings, matches, ...names };
}

function strongestFindings(snapshots: Snapshot[]): Finding[] {
  return snapshots
    .map(({ findings = [] }) => findings)
    .reduce((best, next) => best.map((finding, index) => strongerFinding(finding, next[index] ?? finding)));
}

/** Each selector counts its highest figure, once. */
function combineCounts(views: ViewSnapshots[], selectors: string[]): Partial<PageResult> {
  const all = views.flatMap(({ snapshots }) => snapshots);
  const countsOf = (findings: Finding[]): PageResult['counts'] =>
    Object.fromEntries(selectors.map((selector, index) => [selector, findings[index]?.count ?? 0]));
  const findings = strongestFindings(all);
  return {
    counts: countsOf(findings),
    views: views.map(({ view, snapshots }) => ({ ...view, counts: countsOf(strongestFindings(snapshots)) })),
    findings,
    matches: findings.flatMap(
      ({ count }, index) => all.find((snapshot) => snapshot.findings?.[index]?.count === count)?.matches?.[index] ?? [],
    ),
  };
}

export function inspectCounts(request: PageRequest, invocation: PageInvocation): Inspection {
  return {
    ...(request.static && { takeView: (view, loadInFull) => auditServed(request, view, invocation, loadInFull) }),
    inspect: (context) => countSelectors(request, context),
    picture: (context, moment) => storeMatchPictures(request.selectors, context, moment),
    combine: (views) => combineCounts(views, request.selectors),
  };
}
