// Queries one frame for selectors: first as they are written, then relaxed for each reason.
import { type Finding, findingFor } from '../../contracts/results/verdict.ts';
import { hasItsNames, type Presence } from '../../css/names.ts';
import { exactQuery, hasVendorPrefix, type Query, validityTest } from '../../css/query.ts';
import { relax } from '../../css/relax.ts';
import type { Resolved, Unresolved } from '../../css/resolve.ts';
import type { Frame } from '../../browser/engine.ts';
import type { Batch } from '../../browser/in-page/matching/queries.ts';
import type { SurveyedFrame } from '../gather/survey.ts';
import type { Assumption } from '../../verdicts/reason-order.ts';

/** One selector in one frame. It is undecided, with no finding, until something gives it a way to match. */
export interface Check {
  resolved: Resolved | undefined;
  /** Valid only in another browser. */
  isForeign: boolean;
  finding: Finding | undefined;
}

/** Checks of one stylesheet, with the places where it applies. Null is every tree. */
export interface CheckBatch {
  places: number[] | null;
  checks: Check[];
}

/** Says of each selector whether the frame's browser cannot parse it. */
export async function findInvalid(selectors: (Resolved | Unresolved)[], frame: Frame): Promise<boolean[]> {
  const tests = selectors.map((each) => (typeof each === 'string' ? undefined : validityTest(each)));
  const distinct = [...new Set(tests)].filter((test) => test !== undefined);
  const invalid = new Set(distinct.length > 0 ? await frame.call('invalidSelectors', distinct) : []);
  return tests.map((test) => test !== undefined && invalid.has(test));
}

export function newCheck(resolved: Resolved | Unresolved, isInvalid = false): Check {
  if (typeof resolved === 'string') return { resolved: undefined, isForeign: false, finding: findingFor(resolved) };
  const isForeign = isInvalid && hasVendorPrefix(resolved);
  return { resolved, isForeign, finding: isInvalid && !isForeign ? findingFor('invalid') : undefined };
}

/** Most selectors need a class that the page neither has nor can get, so no query is spent on them. */
export function withoutImpossible(
  batches: CheckBatch[],
  frame: SurveyedFrame,
  mayAppear: Presence,
  anyOnRoot: boolean,
): CheckBatch[] {
  const { isPresent } = frame;
  const mayBePresent: Presence = (kind, name) => isPresent(kind, name) || mayAppear(kind, name);
  return batches.map(({ places, checks }) => ({
    places,
    checks: checks.filter(({ resolved }) => resolved && hasItsNames(resolved.selector, mayBePresent, anyOnRoot)),
  }));
}

/** Sends the queries of all undecided checks in one call, and gives each check its answer. */
async function runQueries<Question extends { queries: Query[] }, Answer>(
  batches: CheckBatch[],
  questionOf: (resolved: Resolved) => Question | undefined,
  send: (queries: Batch[]) => Promise<Answer[][]>,
  decide: (check: Check, answer: Answer | undefined, question: Question) => Finding | undefined,
): Promise<void> {
  const pending = batches.map(({ checks }) =>
    checks.flatMap((check) => {
      const question = check.resolved && !check.finding ? questionOf(check.resolved) : undefined;
      return question ? [{ check, question }] : [];
    }),
  );
  if (pending.every(({ length }) => length === 0)) return;
  const answers = await send(
    batches.map(({ places }, index) => ({
      places,
      entries: (pending[index] ?? []).map(({ question }) => question.queries),
    })),
  );
  for (const [batchIndex, entries] of pending.entries()) {
    for (const [index, { check, question }] of entries.entries())
      check.finding = decide(check, answers[batchIndex]?.[index], question);
  }
}

/** The survey has counted each class, which answers a selector such as `.btn` unless case or scope could matter. */
function checkLoneClasses(batches: CheckBatch[], { survey }: SurveyedFrame): void {
  if (survey.isQuirksMode || survey.hasShadowRoots) return;
  const counts = new Map(survey.classes);
  for (const check of batches.flatMap(({ checks }) => checks)) {
    if (check.finding || !check.resolved || check.resolved.scopes.length > 0) continue;
    const [compound, ...others] = check.resolved.selector;
    const [part, ...moreParts] = compound?.parts ?? [];
    const count = part?.kind === 'class' && others.length + moreParts.length === 0 ? counts.get(part.name) : undefined;
    if (count) check.finding = { status: 'used', count };
  }
}

function exactQuestion(resolved: Resolved, isPresent: Presence): { queries: Query[] } | undefined {
  const query = hasItsNames(resolved.selector, isPresent) ? exactQuery(resolved) : undefined;
  return query && { queries: [query] };
}

/** Decides the checks that match now. */
export function checkMatches(batches: CheckBatch[], frame: SurveyedFrame): Promise<void> {
  const { isPresent } = frame;
  checkLoneClasses(batches, frame);
  return runQueries(
    batches,
    (resolved) => exactQuestion(resolved, isPresent),
    (queries) => frame.frame.call('countMatches', queries),
    ({ isForeign }, count) => {
      if (count) return { status: 'used', count };
      return count === 0 || isForeign ? undefined : findingFor('invalid');
    },
  );
}

/** Decides the checks that match only in a copy that `<use>` draws. Such a copy is no element, and is not counted. */
export async function checkSvgCopies(
  batches: CheckBatch[],
  { frame, survey, isPresent }: SurveyedFrame,
): Promise<void> {
  if (!survey.hasSvgCopies) return;
  await runQueries(
    batches,
    (resolved) => exactQuestion(resolved, isPresent),
    (queries) => frame.call('allMatch', queries),
    (_, isMatch) => (isMatch ? findingFor('svg-copy') : undefined),
  );
}

/** Decides the checks that could match after the assumed changes. */
export function checkAssumption(
  batches: CheckBatch[],
  frame: SurveyedFrame,
  { reason, changes }: Assumption,
): Promise<void> {
  const { isPresent } = frame;
  return runQueries(
    batches,
    (resolved) => {
      const relaxed = relax(resolved, changes, isPresent);
      return relaxed && { queries: relaxed.needs, evidence: relaxed.evidence };
    },
    (queries) => frame.frame.call('allMatch', queries),
    ({ isForeign }, canMatch, { evidence }) => {
      if (!canMatch) return canMatch === false ? undefined : findingFor('invalid');
      if (evidence) return findingFor(reason, evidence);
      if (reason !== 'state') return findingFor('transient');
      return findingFor(isForeign ? 'other-browser' : reason);
    },
  );
}
