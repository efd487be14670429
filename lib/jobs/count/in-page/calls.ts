import { classesAround, findMatches, markMatches } from '../../../page/gather/in-page/matches.ts';

export const COUNT_CALLS = { classesAround, findMatches, markMatches };

type Calls = typeof COUNT_CALLS;

declare module '../../../browser/in-page/probe.ts' {
  interface Probe extends Calls {}
}
