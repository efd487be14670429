// The keyframes, fonts and custom properties that nothing alive names.
import type { DefinitionKind } from '../../contracts/results/definition.ts';
import type { JudgedDefinition, Report } from '../../contracts/results/report.ts';
import { andMore } from '../../text/first-of.ts';
import { formatPlace, placeOf } from './places.ts';

export interface DeadDefinition {
  /** As `definitionLabel` gives it. */
  label: string;
  /** Of all its places together. */
  bytes: number;
  /** `src/_theme.scss:3 and 1 more` */
  places: string;
}

const PREFIXES: Record<DefinitionKind, string> = {
  keyframes: '@keyframes ',
  'font-face': '@font-face ',
  'custom-property': '',
};

/** `@keyframes spin`, `@font-face Text Face` or `--ink`. */
export const definitionLabel = ({ kind, name }: Pick<JudgedDefinition, 'kind' | 'name'>): string =>
  PREFIXES[kind] + name;

/** One for each name, the largest first. */
export function deadDefinitions({
  definitions = [],
  stylesheets,
}: Pick<Report, 'definitions' | 'stylesheets'>): DeadDefinition[] {
  const sheets = new Map(stylesheets.map((sheet) => [sheet.id, sheet]));
  const byLabel = new Map<string, { bytes: number; first: string; count: number }>();
  for (const definition of definitions) {
    const sheet = sheets.get(definition.stylesheet);
    if (definition.status !== 'unused' || !sheet) continue;
    const label = definitionLabel(definition);
    const { bytes = 0, count = 0, first = formatPlace(placeOf(definition, sheet)) } = byLabel.get(label) ?? {};
    byLabel.set(label, { bytes: bytes + definition.bytes, count: count + 1, first });
  }
  return [...byLabel]
    .map(([label, { bytes, count, first }]) => ({
      label,
      bytes,
      places: count > 1 ? `${first} ${andMore(count - 1)}` : first,
    }))
    .sort((a, b) => b.bytes - a.bytes);
}
