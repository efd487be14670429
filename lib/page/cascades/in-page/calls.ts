import { parseCss } from './parse-css.ts';
import { findOwners } from './stylesheet-copies.ts';

export const CASCADE_CALLS = { findOwners, parseCss };

type Calls = typeof CASCADE_CALLS;

declare module '../../../browser/in-page/probe.ts' {
  interface Probe extends Calls {}
}
