// Each function's size, and all that it may do in the bucket.
import { runKeys } from '../lib/contracts/results/run-keys.ts';

/**
 * The longest that Lambda allows.
 * @limit aws One page with its retries, or reading all sitemaps: just under {MAX_FUNCTION_SECONDS}, then `out-of-time`.
 */
const MAX_FUNCTION_SECONDS = 900;

export interface FunctionSpec {
  memoryMb: number;
  seconds: number;
  reads?: string[];
  writes?: string[];
  deletes?: string[];
}

const [AUDITS, KEYS, RUNS, WORK, SCHEDULES] = ['audits/*', 'keys/*', 'runs/*', 'work/*', 'schedules/*'] as const;
const PAGE_RESULTS = [runKeys.pages, runKeys.followUps].map((folder) => `runs/*/${folder}*`);
const STOP = 'work/*/stop.json';
const PAGE_FILES = [`runs/*/${runKeys.folder}*`, 'pages/*', STOP];
const SHARDS = 'work/*/shards/*';
const DIFFS = `runs/*/${runKeys.diff}`;
const SOURCE_FACTS = `runs/*/${runKeys.sources}`;
const RECORDING = `runs/*/${runKeys.recording}*`;
const EDITS = `runs/*/${runKeys.edits('*')}`;
const STARTING = [AUDITS, KEYS, WORK];

/** A new account allows a function no more than 3008 MB. */
export const FUNCTIONS = {
  'parse-args': { memoryMb: 512, seconds: 30 },
  'encode-json': { memoryMb: 1769, seconds: 120, reads: [RUNS] },
  'audit-page': {
    memoryMb: 2048,
    seconds: MAX_FUNCTION_SECONDS,
    reads: [...PAGE_FILES, SHARDS, 'work/*/request.json'],
    writes: [...PAGE_FILES, 'work/*/links/*'],
  },
  orchestrate: { memoryMb: 1024, seconds: MAX_FUNCTION_SECONDS, reads: [...STARTING, RUNS], writes: STARTING },
  http: {
    memoryMb: 1024,
    seconds: 29,
    reads: [...STARTING, RUNS],
    writes: [...STARTING, 'runs/*/rendered/*'],
    deletes: [...STARTING, RUNS],
  },
  schedule: { memoryMb: 512, seconds: 60, reads: [...STARTING, SCHEDULES, DIFFS], writes: [...STARTING, SCHEDULES] },
  'open-run': { memoryMb: 1769, seconds: 300, reads: [AUDITS, WORK], writes: [AUDITS, WORK, SOURCE_FACTS, RECORDING] },
  plan: { memoryMb: 3008, seconds: MAX_FUNCTION_SECONDS, reads: [WORK, EDITS], writes: [WORK] },
  'open-shard': { memoryMb: 512, seconds: 60, reads: [SHARDS, STOP] },
  'record-failure': { memoryMb: 512, seconds: 60, reads: [SHARDS], writes: [...PAGE_RESULTS, STOP] },
  'reduce-shard': { memoryMb: 1769, seconds: 300, reads: [WORK, ...PAGE_RESULTS], writes: [WORK] },
  finish: { memoryMb: 3008, seconds: MAX_FUNCTION_SECONDS, reads: [AUDITS, WORK, RUNS], writes: [WORK, RUNS] },
  'close-run': { memoryMb: 512, seconds: 60, reads: [AUDITS, WORK, DIFFS], writes: [AUDITS, WORK] },
} satisfies Record<string, FunctionSpec>;

export type FunctionName = keyof typeof FUNCTIONS;

/** The functions that connect to the audited site. Only they read secrets, and only they join a VPC. */
export const SITE_VISITORS: FunctionName[] = ['plan', 'audit-page'];
