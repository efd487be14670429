import { findMatches, markMatches } from './matches.ts';

export const COUNT_CALLS = { findMatches, markMatches };

type Calls = typeof COUNT_CALLS;

declare module '../../../browser/in-page/probe.ts' {
  interface Probe extends Calls {}
}
