import type { Notice } from '../contracts/notice.ts';
import { emptyResult, type PageResult, type View } from '../contracts/page-result.ts';
import type { PageRequest } from '../contracts/page-request.ts';
import type { Finding } from '../contracts/verdict.ts';
import { strongerFinding } from './verdicts/stronger-finding.ts';
import { combineJudgements } from './verdicts/pack-findings.ts';
import { mergeLinks } from './gather/links.ts';
import type { Observation } from './observe.ts';

const MAX_NOTICES = 50;

/** A page as one browser showed it at one size: first as loaded, then after each step. */
export interface Visit {
  view: View;
  observations: [Observation, ...Observation[]];
  warnings: Notice[];
}

function distinct(notices: Notice[]): Notice[] {
  return [...new Map(notices.map((notice) => [notice.message, notice])).values()].slice(0, MAX_NOTICES);
}

function strongestFindings(observations: Observation[]): Finding[] {
  return observations
    .map(({ findings }) => findings)
    .reduce((best, next) => best.map((finding, index) => strongerFinding(finding, next[index] ?? finding)));
}

/** One result from all visits of a page. Each selector counts its highest figure, once. */
export function combineVisits({ url, selectors }: PageRequest, visits: [Visit, ...Visit[]]): PageResult {
  const [first] = visits[0].observations;
  const all = visits.flatMap(({ observations }) => observations);
  const countsOf = (findings: Finding[]): PageResult['counts'] =>
    Object.fromEntries(selectors.map((selector, index) => [selector, findings[index]?.count ?? 0]));
  const findings = strongestFindings(all);
  return emptyResult(url, {
    status: 'ok',
    finalUrl: first.finalUrl,
    title: first.title,
    identities: first.identities,
    warnings: distinct([...visits, ...all].flatMap(({ warnings }) => warnings)),
    gaps: distinct(all.flatMap(({ gaps }) => gaps)),
    counts: countsOf(findings),
    views: visits.map(({ view, observations }) => ({ ...view, counts: countsOf(strongestFindings(observations)) })),
    findings,
    judgement: combineJudgements(
      visits.map(({ observations }) => observations.flatMap(({ judgement }) => judgement ?? [])),
    ),
    matches: findings.flatMap(
      ({ count }, index) => all.find((seen) => seen.findings[index]?.count === count)?.matches[index] ?? [],
    ),
    screenshots: all.flatMap(({ screenshots }) => screenshots),
    ...mergeLinks(all),
    classMap: first.classMap,
  });
}
