import type { Notice } from '../contracts/results/notice.ts';
import { emptyResult, type PageResult } from '../contracts/results/page-result.ts';
import type { PageRequest } from '../contracts/request/page-request.ts';
import type { Finding } from '../contracts/results/verdict.ts';
import { strongerFinding } from '../verdicts/stronger-finding.ts';
import { mergePageNames } from '../verdicts/merge-page-names.ts';
import { combineJudgements } from '../jobs/judge/pack-findings.ts';
import { mergeLinks } from './gather/links.ts';
import type { Snapshot, ViewSnapshots } from './snapshot.ts';

const MAX_NOTICES = 50;

/** Those that the report may leave out must not take the place of others. */
function distinct(notices: PageResult['gaps']): PageResult['gaps'] {
  const byMessage = new Map<string, Notice>();
  for (const notice of notices.toSorted((a, b) => Number(a.isAboutUnmatched ?? 0) - Number(b.isAboutUnmatched ?? 0))) {
    if (!byMessage.has(notice.message)) byMessage.set(notice.message, notice);
  }
  return [...byMessage.values()].slice(0, MAX_NOTICES);
}

function strongestFindings(snapshots: Snapshot[]): Finding[] {
  return snapshots
    .map(({ findings }) => findings)
    .reduce((best, next) => best.map((finding, index) => strongerFinding(finding, next[index] ?? finding)));
}

/** One result from all snapshots of a page. Each selector counts its highest figure, once. */
export function combineSnapshots(
  { url, selectors }: PageRequest,
  views: [ViewSnapshots, ...ViewSnapshots[]],
): PageResult {
  const [first] = views[0].snapshots;
  const all = views.flatMap(({ snapshots }) => snapshots);
  const countsOf = (findings: Finding[]): PageResult['counts'] =>
    Object.fromEntries(selectors.map((selector, index) => [selector, findings[index]?.count ?? 0]));
  const findings = strongestFindings(all);
  const pageNames = all.flatMap((snapshot) => snapshot.pageNames ?? []);
  const waits = all.flatMap(({ retryAfterSeconds }) => retryAfterSeconds ?? []);
  return emptyResult(url, {
    status: 'ok',
    finalUrl: first.finalUrl,
    title: first.title,
    identities: first.identities,
    warnings: distinct([...views, ...all].flatMap(({ warnings }) => warnings)),
    gaps: distinct(all.flatMap(({ gaps }) => gaps)),
    ...(waits.length > 0 && { retryAfterSeconds: Math.max(...waits) }),
    counts: countsOf(findings),
    views: views.map(({ view, snapshots }) => ({ ...view, counts: countsOf(strongestFindings(snapshots)) })),
    findings,
    judgement: combineJudgements(views.map(({ snapshots }) => snapshots.flatMap(({ judgement }) => judgement ?? []))),
    ...(pageNames.length > 0 && { pageNames: mergePageNames(pageNames) }),
    matches: findings.flatMap(
      ({ count }, index) => all.find((snapshot) => snapshot.findings[index]?.count === count)?.matches[index] ?? [],
    ),
    screenshots: all.flatMap(({ screenshots }) => screenshots),
    ...mergeLinks(all),
    ...(all.some(({ hasForm }) => hasForm) && { hasForm: true }),
    classMap: first.classMap,
  });
}
