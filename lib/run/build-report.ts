import type { RunCache } from '../cache/run-cache.ts';
import { withConstraints } from '../contracts/constraints/enforce.ts';
import type { Notice } from '../contracts/results/notice.ts';
import { FORMAT_VERSION } from '../contracts/results/page-result.ts';
import { viewsOf } from '../contracts/request/page-settings.ts';
import { recordingTotals } from './recording-totals.ts';
import type { Report } from '../contracts/results/report.ts';
import type { CheckedRequest } from '../contracts/request/request.ts';
import type { Store } from '../contracts/store.ts';
import { noticeMasker } from '../secrets/run-messages.ts';
import { reportInvariants } from './invariants.ts';
import { reachOf, type SeenRun } from './reach.ts';
import { hasSources } from './source-facts.ts';
import { readSourceFacts } from '../store/read-stored.ts';
import type { Summary } from './summary.ts';
import { jobOf } from '../jobs/index.ts';

function ignoredEvidenceWarnings({ ignoreEvidence }: CheckedRequest): Notice[] {
  if (ignoreEvidence.length === 0) return [];
  const message = `Evidence was set aside with --ignore-evidence: ${ignoreEvidence.join(', ')}. What only that code adds is called unused.`;
  return [{ code: 'evidence-ignored', message }];
}

export interface RunOutcome extends SeenRun {
  summary: Summary;
  cache?: RunCache;
  /** The file behind a URL. Without it the project is not on this machine, and no file of it is looked for. */
  fileAt?: (url: URL) => string | undefined;
}

async function assembleReport(request: CheckedRequest, outcome: RunOutcome, store: Store): Promise<Report> {
  const { summary, gaps, warnings, pages, fileAt } = outcome;
  const nothingSeen: Notice = { code: 'no-pages', message: 'No HTML page was audited.' };
  const { auditedPageCount } = summary;
  const facts = hasSources(request) ? await readSourceFacts(store) : undefined;
  const sources = facts && (await import('./source-report.ts')).reportedSources(facts);
  const reach = reachOf(request, outcome, facts?.files.length);
  const {
    gaps: gapsOfJob = [],
    warnings: warningsOfJob = [],
    ...found
  } = await jobOf(request).conclude(summary.ofJob, {
    auditedPageCount,
    firstPageUrl: pages[0]?.url ?? '',
    isWhole: reach.isWhole,
    thresholds: request,
    store,
    cache: outcome.cache,
    writes: sources?.writes,
    project: fileAt && { fileAt, sourceFiles: facts ? [...facts.stylesheets, ...facts.files] : [] },
    unreadStylesheet: fileAt ? undefined : facts?.stylesheets[0],
  });
  const allGaps = auditedPageCount > 0 ? [...gaps, ...gapsOfJob] : gaps.length > 0 ? gaps : [nothingSeen];
  const masked = noticeMasker(request);
  const report: Report = {
    formatVersion: FORMAT_VERSION,
    complete: allGaps.length === 0,
    gaps: allGaps.map(masked),
    warnings: [...warningsOfJob, ...warnings.map(masked), ...ignoredEvidenceWarnings(request)],
    auditedPageCount,
    reach: { ...reach, reasons: reach.reasons.map(masked) },
    ...(outcome.recording && { recording: recordingTotals(outcome.recording, pages, found.stylesheets) }),
    views: viewsOf(request),
    selectors: [],
    stylesheets: [],
    classes: [],
    ...found,
    pages,
  };
  return sources?.addTo(report) ?? report;
}

/** Builds the report of a run. The store holds the stylesheets that the summary refers to by id. */
export const buildReport = withConstraints(assembleReport, reportInvariants);
