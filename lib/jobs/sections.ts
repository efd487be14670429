import type { JobName } from '../contracts/job-name.ts';
import type { JobSections } from '../report/model/section.ts';
import { changeSections } from './change/sections.ts';
import { countSections } from './count/sections.ts';
import { explainSections } from './explain/sections.ts';
import { judgeSections } from './judge/sections.ts';

/** Apart from the jobs themselves, so that printing a stored run loads nothing that drives a browser. */
export const JOB_SECTIONS: Record<JobName, JobSections> = {
  count: countSections,
  explain: explainSections(countSections),
  judge: judgeSections,
  change: changeSections,
};
