// Turns the tallies of all pages into the report's declarations.
import type { DeclarationRef, ExplainedDeclaration } from '../../contracts/results/explanation.ts';
import { FATES } from '../../contracts/results/fate.ts';
import type { Notice } from '../../contracts/results/notice.ts';
import type { AskedVerdict } from '../../contracts/results/report.ts';
import { writtenParts } from '../../css/class-names.ts';
import { noEffectWords } from '../../css/no-effect/reasons.ts';
import { formatCount } from '../../text/figures.ts';
import type { ConcludedRun } from '../job.ts';
import { elementCountOf, fateOf } from './fates.ts';
import { type DeclarationTally, type ExplainSummary, MAX_DECLARATIONS } from './merge.ts';
import { declarationPlacer, type Placer } from './place-declarations.ts';

const byCount = (a: { count: number }, b: { count: number }): number => b.count - a.count;

const unprefixed = (property: string): string => property.toLowerCase().replace(/^-[a-z]+-/, '');

/** As the first of `-webkit-user-select: none; user-select: none`, and of `height: 100vh; height: 100dvh`. */
function isRespelledBy(own: DeclarationRef, rival: DeclarationRef): boolean {
  return (
    rival.stylesheet === own.stylesheet &&
    rival.selector === own.selector &&
    rival.line === own.line &&
    rival.column === own.column &&
    rival.atRules.length === own.atRules.length &&
    unprefixed(rival.property) === unprefixed(own.property) &&
    (rival.property !== own.property || rival.value !== own.value) &&
    !own.property.startsWith('--')
  );
}

const needsMoreSupport = (rival: DeclarationRef, own: DeclarationRef): boolean =>
  rival.atRules.some((atRule) => atRule.startsWith('@supports') && !own.atRules.includes(atRule));

/** Whether another browser may pass over something that beats it here. */
const isFallback = ({ ref, rivals }: DeclarationTally): boolean =>
  rivals.some(({ ref: rival }) => isRespelledBy(ref, rival) || needsMoreSupport(rival, ref));

function explained(tally: DeclarationTally, placed: Placer): ExplainedDeclaration {
  const { ref, winCount, overriddenCount, noEffectCount, untriedCount, pageCount, winsIn } = tally;
  return {
    ...placed(tally),
    winCount,
    overriddenCount,
    noEffectCount,
    untriedCount,
    noEffect: tally.noEffect
      .map(({ reason, count }) => ({ reason, message: noEffectWords(reason, ref.property), count }))
      .sort(byCount),
    ...(!tally.winsAtRest && winsIn !== undefined && { winsOnlyIn: winsIn }),
    ...(isFallback(tally) && { isFallback: true }),
    pageCount,
    overriddenBy: tally.rivals.map((rival) => ({ ...placed(rival), count: rival.count })).sort(byCount),
  };
}

const namesIn = (selector: string): string[] => writtenParts(selector).map(({ kind, name }) => `${kind} ${name}`);

/**
 * By their fate. In each, the rules that name what was asked for come before a reset's, plain properties before a
 * framework's many custom ones, then those on more elements, and then as they were written.
 */
function inReportOrder(declarations: ExplainedDeclaration[], asked: AskedVerdict): ExplainedDeclaration[] {
  const askedNames = new Set([...namesIn(asked.selector), ...(asked.builtNames ?? []).map((name) => `class ${name}`)]);
  const ranksOf = (each: ExplainedDeclaration): number[] => [
    FATES.indexOf(fateOf(each)),
    Number(each.property.startsWith('--')),
    Number(!namesIn(each.selector).some((name) => askedNames.has(name))),
    -elementCountOf(each),
    (each.original ?? each).line,
    each.line,
    each.column,
  ];
  return declarations
    .map((declaration) => ({ declaration, ranks: ranksOf(declaration) }))
    .sort((a, b) => a.ranks.reduce((order, rank, at) => order || rank - (b.ranks[at] ?? 0), 0))
    .map(({ declaration }) => declaration);
}

export async function concludeExplanation(
  { tallies, stylesheets }: ExplainSummary,
  counted: AskedVerdict[],
  run: Pick<ConcludedRun, 'store' | 'project'>,
): Promise<{ selectors: AskedVerdict[]; gaps: Notice[] }> {
  const placed = await declarationPlacer(stylesheets, run);
  const selectors = counted.map((asked, index) => {
    const declarations = (tallies[index] ?? []).slice(0, MAX_DECLARATIONS).map((tally) => explained(tally, placed));
    return { ...asked, declarations: inReportOrder(declarations, asked) };
  });
  const gaps = counted
    .filter((_, index) => (tallies[index]?.length ?? 0) > MAX_DECLARATIONS)
    .map(({ selector }): Notice => ({
      code: 'limit-exceeded',
      message: `More than ${formatCount(MAX_DECLARATIONS)} declarations apply to ${selector}, and the rest are left out. Ask for a narrower selector.`,
    }));
  return { selectors, gaps };
}
