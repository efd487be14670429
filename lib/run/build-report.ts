import { withConstraints } from '../contracts/constraints/enforce.ts';
import type { Notice } from '../contracts/results/notice.ts';
import { FORMAT_VERSION } from '../contracts/results/page-result.ts';
import { viewsOf } from '../contracts/request/page-settings.ts';
import type { AskedVerdict, Report } from '../contracts/results/report.ts';
import type { CheckedRequest } from '../contracts/request/request.ts';
import { STATIC_WARNING } from '../contracts/request/static.ts';
import type { Store } from '../contracts/store.ts';
import { resolveList } from '../css/resolve.ts';
import { usageOf } from '../verdicts/shares.ts';
import { noticeMasker } from '../secrets/run-messages.ts';
import { reportChange } from '../jobs/change/conclude.ts';
import { impactOf } from '../verdicts/impact.ts';
import { reportInvariants } from './invariants.ts';
import { otherPageJudge } from '../verdicts/other-pages.ts';
import { locateStylesheets } from '../places/locate.ts';
import { missingSourcesWarnings } from './missing-sources.ts';
import { hasSources, readSourceFacts } from './source-facts.ts';
import { stylesheetVerdicts } from '../jobs/judge/conclude.ts';
import type { Summary } from './summary.ts';
import { verdictOf } from '../verdicts/tally.ts';

function selectorVerdicts(request: CheckedRequest, summary: Summary, firstPageUrl = ''): AskedVerdict[] {
  const { asked, auditedPageCount } = summary;
  const judgeByOtherPages = otherPageJudge(summary);
  return request.selectors.map((selector, index) => {
    const tally = asked[index];
    if (!tally) return { selector, status: 'unknown', reason: 'no-pages', count: 0, pageCount: 0, impact: 'none' };
    const verdict = judgeByOtherPages?.(resolveList(selector), verdictOf(tally), firstPageUrl) ?? verdictOf(tally);
    return { selector, ...verdict, impact: impactOf(tally.pageCount, auditedPageCount, request) };
  });
}

function ignoredEvidenceWarnings({ ignoreEvidence }: CheckedRequest): Notice[] {
  if (ignoreEvidence.length === 0) return [];
  const message = `Evidence was set aside with --ignore-evidence: ${ignoreEvidence.join(', ')}. What only that code adds is called unused.`;
  return [{ code: 'evidence-ignored', message }];
}

export interface RunOutcome extends Pick<Report, 'gaps' | 'warnings' | 'pages'> {
  summary: Summary;
  /** The file behind a URL. Without it the project is not on this machine, and no file of it is looked for. */
  fileAt?: (url: URL) => string | undefined;
}

async function assembleReport(
  request: CheckedRequest,
  { summary, gaps, warnings, pages, fileAt }: RunOutcome,
  store: Store,
): Promise<Report> {
  const nothingSeen = { code: 'no-pages', message: 'No HTML page was audited.' };
  const swapped = request.swaps.length > 0 ? await reportChange(request.swaps, store, summary.change) : undefined;
  const allGaps =
    summary.auditedPageCount > 0 ? [...gaps, ...(swapped?.gaps ?? [])] : gaps.length > 0 ? gaps : [nothingSeen];
  const masked = noticeMasker(request);
  const report: Report = {
    formatVersion: FORMAT_VERSION,
    complete: allGaps.length === 0,
    gaps: allGaps.map(masked),
    warnings: [
      ...(request.static ? [STATIC_WARNING] : []),
      ...warnings.map(masked),
      ...ignoredEvidenceWarnings(request),
    ],
    auditedPageCount: summary.auditedPageCount,
    views: viewsOf(request),
    selectors: selectorVerdicts(request, summary, pages[0]?.url),
    ...(await stylesheetVerdicts(summary, request, store)),
    ...(swapped && { change: swapped.change }),
    pages,
  };
  const facts = hasSources(request) ? await readSourceFacts(store) : undefined;
  const judged = facts ? (await import('./source-report.ts')).withSources(report, facts) : report;
  judged.warnings.unshift(...missingSourcesWarnings(request, judged, { hasForm: summary.hasForm, fileAt }));
  if (judged.stylesheets.length === 0) return judged;
  const project = fileAt && { fileAt, sourceFiles: facts ? [...facts.stylesheets, ...facts.files] : [] };
  return {
    ...judged,
    usage: usageOf(judged.stylesheets),
    ...(project && (await locateStylesheets(judged, store, project))),
  };
}

/** Builds the report of a run. The store holds the stylesheets that the summary refers to by id. */
export const buildReport = withConstraints(assembleReport, reportInvariants);
