// Asks one frame about selectors: first as they are, then with more and more taken out.
import type { Evidence, Finding } from '../../contracts/verdict.ts';
import { hasItsNames, type Presence } from '../../css/names.ts';
import { exactQuery, hasVendorPrefix, type Query, validityTest } from '../../css/query.ts';
import { type Changes, relax } from '../../css/relax.ts';
import type { Resolved, Unresolved } from '../../css/resolve.ts';
import { isAddedByBrowser } from '../../css/visitors.ts';
import type { Frame } from '../../browser/engine.ts';
import type { Batch } from '../../browser/in-page/queries.ts';
import type { SurveyedFrame } from '../gather/survey.ts';

export interface Stage {
  reason: string;
  changes: Changes<Evidence | null>;
}

export const SAFELISTED: Finding = { status: 'possible', count: 0, reason: 'safelist' };

const never = (): undefined => undefined;
export const STATE_STAGE: Stage = {
  reason: 'state',
  changes: { adds: (kind, name) => (isAddedByBrowser(kind, name) ? null : undefined), removes: never, does: never },
};

/** A selector on its way to a finding. It has none as long as nothing gives it a way to match. */
export interface Case {
  resolved: Resolved | undefined;
  /** Valid only in another browser. */
  isForeign: boolean;
  finding: Finding | undefined;
}

/** Cases that apply in the same places. Null is every tree. */
export interface Docket {
  places: number[] | null;
  cases: Case[];
}

function unknown(reason: string): Finding {
  return { status: 'unknown', count: 0, reason };
}

/** Says of each selector whether the frame's browser refuses it. */
export async function refusals(selectors: (Resolved | Unresolved)[], frame: Frame): Promise<boolean[]> {
  const tests = selectors.map((each) => (typeof each === 'string' ? undefined : validityTest(each)));
  const distinct = [...new Set(tests)].filter((test) => test !== undefined);
  const refused = new Set(distinct.length > 0 ? await frame.call('invalidSelectors', distinct) : []);
  return tests.map((test) => test !== undefined && refused.has(test));
}

export function openCase(resolved: Resolved | Unresolved, isRefused = false): Case {
  if (typeof resolved === 'string') return { resolved: undefined, isForeign: false, finding: unknown(resolved) };
  const isForeign = isRefused && hasVendorPrefix(resolved);
  return { resolved, isForeign, finding: isRefused && !isForeign ? unknown('invalid') : undefined };
}

/** Most selectors need a class that the page neither has nor can get, and are not worth a question. */
export function withoutHopeless(
  dockets: Docket[],
  frame: SurveyedFrame,
  mayAppear: Presence,
  anyOnRoot: boolean,
): Docket[] {
  const { isPresent } = frame;
  const mayBePresent: Presence = (kind, name) => isPresent(kind, name) || mayAppear(kind, name);
  return dockets.map(({ places, cases }) => ({
    places,
    cases: cases.filter(({ resolved }) => resolved && hasItsNames(resolved.selector, mayBePresent, anyOnRoot)),
  }));
}

/** Sends the open cases that have a question in one go, and hands each its answer. */
async function ask<Question extends { queries: Query[] }, Answer>(
  dockets: Docket[],
  questionOf: (resolved: Resolved) => Question | undefined,
  send: (batches: Batch[]) => Promise<Answer[][]>,
  decide: (open: Case, answer: Answer | undefined, question: Question) => Finding | undefined,
): Promise<void> {
  const asked = dockets.map(({ cases }) =>
    cases.flatMap((open) => {
      const question = open.resolved && !open.finding ? questionOf(open.resolved) : undefined;
      return question ? [{ open, question }] : [];
    }),
  );
  if (asked.every(({ length }) => length === 0)) return;
  const answers = await send(
    dockets.map(({ places }, index) => ({
      places,
      entries: (asked[index] ?? []).map(({ question }) => question.queries),
    })),
  );
  for (const [docket, entries] of asked.entries()) {
    for (const [index, { open, question }] of entries.entries())
      open.finding = decide(open, answers[docket]?.[index], question);
  }
}

/** Closes the cases that match now. */
export function countCases(dockets: Docket[], frame: SurveyedFrame): Promise<void> {
  const { isPresent } = frame;
  return ask(
    dockets,
    (resolved) => {
      const query = hasItsNames(resolved.selector, isPresent) ? exactQuery(resolved) : undefined;
      return query && { queries: [query] };
    },
    (batches) => frame.frame.call('countMatches', batches),
    ({ isForeign }, count) => {
      if (count) return { status: 'used', count };
      return count === 0 || isForeign ? undefined : unknown('invalid');
    },
  );
}

/** Closes the cases that could match after the changes of a stage. */
export function relaxCases(dockets: Docket[], frame: SurveyedFrame, { reason, changes }: Stage): Promise<void> {
  const { isPresent } = frame;
  return ask(
    dockets,
    (resolved) => {
      const relaxed = relax(resolved, changes, isPresent);
      return relaxed && { queries: relaxed.needs, evidence: relaxed.cause };
    },
    (batches) => frame.frame.call('allMatch', batches),
    ({ isForeign }, canMatch, { evidence }) => {
      if (!canMatch) return canMatch === false ? undefined : unknown('invalid');
      if (evidence) return { status: 'possible', count: 0, reason, evidence };
      if (reason !== 'state') return { status: 'possible', count: 0, reason: 'transient' };
      return { status: 'possible', count: 0, reason: isForeign ? 'other-browser' : reason };
    },
  );
}
