// What the build embeds as the probe: the browser's own calls, and those of each job.
import { startProbe } from '../../browser/in-page/probe.ts';
import { CASCADE_CALLS } from '../../page/cascades/in-page/calls.ts';
import { STATE_CALLS } from '../../page/states/in-page/calls.ts';
import { CHANGE_CALLS } from '../change/in-page/calls.ts';
import { COUNT_CALLS } from '../count/in-page/calls.ts';
import { EXPLAIN_CALLS } from '../explain/in-page/calls.ts';
import { JUDGE_CALLS } from '../judge/in-page/calls.ts';

startProbe({ ...CASCADE_CALLS, ...STATE_CALLS, ...COUNT_CALLS, ...JUDGE_CALLS, ...CHANGE_CALLS, ...EXPLAIN_CALLS });
