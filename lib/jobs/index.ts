import { type JobName, jobOfRequest } from '../contracts/job-name.ts';
import type { PageSettings } from '../contracts/request/page-settings.ts';
import { changeJob } from './change/job.ts';
import { countJob } from './count/job.ts';
import { explainJob } from './explain/job.ts';
import type { Job } from './job.ts';
import { judgeJob } from './judge/job.ts';

const JOBS: Record<JobName, (settings: PageSettings) => Job> = {
  count: countJob,
  explain: (settings) => explainJob(settings, countJob(settings)),
  judge: judgeJob,
  // Only the judge can say that an edit is dead.
  change: (settings) => changeJob(settings, judgeJob()),
};

export function jobOf(settings: PageSettings): Job {
  return JOBS[jobOfRequest(settings)](settings);
}
