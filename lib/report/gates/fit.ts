// Which gates, formats and baselines fit a job.
import { CheckCssError } from '../../contracts/errors.ts';
import { type JobName, jobOfReport } from '../../contracts/job-name.ts';
import { ALERT_FORMATS } from '../../contracts/request/defaults.ts';
import type { Format } from '../../contracts/request/encoding.ts';
import type { Gate } from '../../contracts/request/gate.ts';
import type { Report } from '../../contracts/results/report.ts';

interface GateFit {
  jobs: JobName[];
  /** Goes on from the gate's name, in a run of another job. */
  otherwise: string;
}

const OF_SELECTORS: GateFit = { jobs: ['count', 'explain'], otherwise: 'is about asked selectors. Name them with -s' };
const OF_STYLESHEETS: GateFit = { jobs: ['judge'], otherwise: 'is about whole stylesheets. Leave out -s' };
const OF_VERDICTS: GateFit = { jobs: ['count', 'explain', 'judge'], otherwise: 'is about unused CSS' };

const GATES: Record<Gate['kind'], GateFit> = {
  match: OF_SELECTORS,
  'no-match': OF_SELECTORS,
  matches: OF_SELECTORS,
  'unused-bytes': OF_STYLESHEETS,
  'unused-rules': OF_STYLESHEETS,
  'unused-percent': OF_STYLESHEETS,
  unused: OF_VERDICTS,
  'new-unused': OF_VERDICTS,
  change: { jobs: ['change'], otherwise: 'needs something to try: add --swap FILE or --compare FOLDER' },
};

interface JobFit {
  /** Goes on from `audited`. */
  how: string;
  /** What it says of every gate of another job, in place of the gate's own words. */
  ofOtherGates?: string;
  /** Present if it has no alerts. It goes on from a format's name. */
  ofAlertFormats?: string;
}

const JOBS: Record<JobName, JobFit> = {
  count: { how: 'with -s' },
  explain: {
    how: 'with -s',
    ofAlertFormats: 'lists unused CSS, and none of the declarations that --explain finds. Use --format markdown',
  },
  judge: { how: 'without -s' },
  change: {
    how: 'with --swap or --compare',
    ofOtherGates: 'is not about a swap or a comparison. Use --fail-on change',
    ofAlertFormats: 'lists unused CSS, which a swap or a comparison does not look for. Use --format markdown',
  },
};

function refuse(message: string): never {
  throw new CheckCssError('invalid-request', message);
}

/** Refuses a gate that could never fail, a format that would have nothing to say, and a baseline that cannot be compared with. */
export function checkGatesApply(
  gates: Gate[],
  job: JobName,
  baseline: Report | undefined,
  format: Format = 'text',
): void {
  const { ofOtherGates, ofAlertFormats } = JOBS[job];
  const listsAlerts = ALERT_FORMATS.some((name) => name === format);
  if (listsAlerts && ofAlertFormats) refuse(`--format ${format} ${ofAlertFormats}.`);
  for (const { text, kind } of gates) {
    if (!GATES[kind].jobs.includes(job)) refuse(`--fail-on ${text} ${ofOtherGates ?? GATES[kind].otherwise}.`);
    if (kind === 'new-unused' && !baseline) refuse('--fail-on new-unused needs an earlier run: add --baseline DIR.');
  }
  if (!baseline) return;
  if (!gates.some(({ kind }) => kind === 'new-unused') && !listsAlerts)
    refuse('--baseline does nothing without --fail-on new-unused, or --format sarif or github.');
  if (!baseline.complete) refuse('The baseline is incomplete, so it could hide newly unused CSS. Audit it again.');
  const earlierJob = jobOfReport(baseline);
  if (JOBS[earlierJob].how !== JOBS[job].how)
    refuse(`The baseline was audited ${JOBS[earlierJob].how}, unlike this run. Audit both the same way.`);
}
