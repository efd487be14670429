// Gives the declarations that pages have met their places in the sources.
import { append } from '../../collections/maps.ts';
import type { PlacedDeclaration } from '../../contracts/results/explanation.ts';
import { declarationFinder } from '../../places/declaration-places.ts';
import { type LocatedSheet, locateStored } from '../../places/locate-stored.ts';
import { readStylesheet } from '../../store/read-stored.ts';
import type { ConcludedRun } from '../job.ts';
import type { ExplainSummary, Seen } from './merge.ts';

export type Placer = (seen: Seen) => PlacedDeclaration;

export async function declarationPlacer(
  stylesheets: ExplainSummary['stylesheets'],
  { store, project }: Pick<ConcludedRun, 'store' | 'project'>,
): Promise<Placer> {
  const stored = [];
  for (const { id, first } of stylesheets)
    stored.push({ stored: await readStylesheet(store, id), firstPage: first.url });
  // All inline stylesheets have one name, and a URL may serve several texts.
  const byRulePlace = new Map<string, { sheet: LocatedSheet; pageIndex: number }[]>();
  for (const [at, sheet] of (await locateStored(stored, project)).entries()) {
    const holder = { sheet, pageIndex: stylesheets[at]?.first.index ?? 0 };
    for (const { line, column } of sheet.rules)
      append(byRulePlace, `${sheet.url ?? 'inline'}:${line}:${column}`, holder);
  }
  const declarationAt = declarationFinder();

  return ({ ref: { declarationLine: line, declarationColumn: column, ...ref }, first }) => {
    const found = (byRulePlace.get(`${ref.stylesheet}:${ref.line}:${ref.column}`) ?? []).flatMap(
      ({ sheet, pageIndex }) => {
        const place = pageIndex <= first.index ? declarationAt(sheet, { line, column }) : undefined;
        return place?.property.toLowerCase() === ref.property.toLowerCase() ? [place] : [];
      },
    );
    const [only, ...others] = found.length > 1 ? found.filter(({ value }) => value.includes(ref.value)) : found;
    const original = others.length === 0 ? only?.original() : undefined;
    return { ...ref, line, column, ...(original && { original }), firstPage: first.url };
  };
}
