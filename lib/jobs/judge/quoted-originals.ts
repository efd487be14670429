// Adds to a judgement's quotes where the code was written.
import type { Judgement, StylesheetFindings } from '../../contracts/results/judgement.ts';
import type { Evidence } from '../../contracts/results/verdict.ts';
import type { GatherContext } from '../../page/gather/context.ts';
import { gatherOriginals } from '../../page/gather/evidence/script-maps.ts';
import type { FetchedFile } from '../../page/gather/files/files.ts';

function mapQuotes(judgement: Judgement, change: (evidence: Evidence) => Evidence): Judgement {
  const { stylesheets, lateStylesheets, hooks, definitionUses } = judgement;
  const ofHolder = <Holder extends { evidence?: Evidence }>(holder: Holder): Holder =>
    holder.evidence ? { ...holder, evidence: change(holder.evidence) } : holder;
  const ofSheet = (sheet: StylesheetFindings): StylesheetFindings => ({
    ...sheet,
    unmatched: sheet.unmatched.map(ofHolder),
  });
  return {
    ...judgement,
    stylesheets: stylesheets.map(ofSheet),
    ...(lateStylesheets && { lateStylesheets: lateStylesheets.map(ofSheet) }),
    hooks: hooks?.map(ofHolder),
    definitionUses: definitionUses.map(([key, use]) => [key, ofHolder(use)]),
  };
}

export async function withOriginals(
  judgement: Judgement,
  scripts: FetchedFile[],
  context: GatherContext,
): Promise<Judgement> {
  const quotes: Evidence[] = [];
  mapQuotes(judgement, (evidence) => {
    quotes.push(evidence);
    return evidence;
  });
  return mapQuotes(judgement, await gatherOriginals(quotes, scripts, context));
}
