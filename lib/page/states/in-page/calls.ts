import { muteResize } from './mute-resize.ts';
import { inlineReaders, numberElements, numbersMatching } from './numbering.ts';
import { matchesIfRearranged, namesOfElements } from './rearranging.ts';
import { applySettings, awaitRendering, endTransitions, sizeElements } from './staging.ts';

export const STATE_CALLS = {
  numberElements,
  numbersMatching,
  inlineReaders,
  namesOfElements,
  matchesIfRearranged,
  applySettings,
  sizeElements,
  endTransitions,
  awaitRendering,
  muteResize,
};

type Calls = typeof STATE_CALLS;

declare module '../../../browser/in-page/probe.ts' {
  interface Probe extends Calls {}
}
