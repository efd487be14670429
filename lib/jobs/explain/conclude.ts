// Turns the tallies of all pages into the report's declarations.
import type { DeclarationRef, ExplainedDeclaration, PlacedDeclaration } from '../../contracts/results/explanation.ts';
import type { DeclarationTally, ExplainSummary } from './merge.ts';

type Placer = (ref: DeclarationRef, firstPage: string) => PlacedDeclaration;

const byCount = (a: { count: number }, b: { count: number }): number => b.count - a.count;

function explained(tally: DeclarationTally, placed: Placer): ExplainedDeclaration {
  const { ref, first, winCount, overriddenCount, noEffectCount, untriedCount, pageCount, winsIn } = tally;
  return {
    ...placed(ref, first.url),
    winCount,
    overriddenCount,
    noEffectCount,
    untriedCount,
    noEffect: tally.noEffect.map(({ reason, count }) => ({ reason, message: reason, count })).sort(byCount),
    ...(!tally.winsAtRest && winsIn !== undefined && { winsOnlyIn: winsIn }),
    pageCount,
    overriddenBy: tally.rivals
      .map((rival) => ({ ...placed(rival.ref, rival.first.url), count: rival.count }))
      .sort(byCount),
  };
}

export function concludeExplanation({ tallies }: ExplainSummary): ExplainedDeclaration[][] {
  const placed: Placer = ({ declarationLine, declarationColumn, ...ref }, firstPage) => ({
    ...ref,
    line: declarationLine,
    column: declarationColumn,
    firstPage,
  });
  return tallies.map((list) => list.map((tally) => explained(tally, placed)));
}
