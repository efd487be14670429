// `prune --drop definitions`.
import { CheckCssError } from '../contracts/errors.ts';
import type { JudgedDefinition, Report } from '../contracts/results/report.ts';
import { deletableDefinitions } from '../verdicts/deletable.ts';

/** The definitions that may go, in all stylesheets. */
export function unusedDefinitions({ definitions, stylesheets }: Report): JudgedDefinition[] {
  if (definitions || stylesheets.length === 0) return deletableDefinitions(definitions ?? []);
  const message = 'The run is from a release that did not judge keyframes, fonts and custom properties. Audit again.';
  throw new CheckCssError('invalid-request', message);
}
