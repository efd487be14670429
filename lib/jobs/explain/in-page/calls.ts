import { describeMatches, matchCount } from './matched-elements.ts';
import { readTracers, startTracing, stopTracing } from './tracing.ts';

export const EXPLAIN_CALLS = { matchCount, describeMatches, startTracing, readTracers, stopTracing };

type Calls = typeof EXPLAIN_CALLS;

declare module '../../../browser/in-page/probe.ts' {
  interface Probe extends Calls {}
}
