// Judges keyframes, fonts and custom properties, by following references from all that is alive. Pages, shadow roots
// and stylesheets are not told apart: a name that is alive anywhere is alive everywhere.
//
//   .a:hover { animation: var(--motion) }         the rule is possible, and so is --motion
//   :root { --motion: wobble }                    wobble is possible: the weaker of --motion and `:root`
//   @keyframes wobble { to { top: var(--y) } }    --y is possible
import { append } from '../collections/maps.ts';
import type { DefinitionUse, DefinitionVerdict } from '../contracts/results/definition.ts';
import type { JudgedDefinition, JudgedRule, JudgedStylesheet } from '../contracts/results/report.ts';
import type { Stylesheet } from '../contracts/results/stylesheet.ts';
import { rankOfStrength, type Verdict } from '../contracts/results/verdict.ts';
import { ANY_NAME, definitionKey } from '../css/references.ts';

type Defining = Pick<Stylesheet, 'definitions' | 'references'>;

interface DefiningSheet extends Defining {
  judged: JudgedStylesheet;
}

/** What names these keys, at most as alive as `limit`. */
interface Link {
  keys: number[];
  limit: DefinitionVerdict | undefined;
}

const UNUSED: DefinitionVerdict = { status: 'unused', reason: null };
const IN_AT_RULE: DefinitionVerdict = { status: 'possible', reason: 'at-rule' };

/** A guess ranks below `unknown`, since `--drop guesses` must not take what an unknown rule needs. */
function rankOf({ status, evidence }: Pick<Verdict, 'status' | 'evidence'>): number {
  if (status !== 'possible') return { unused: 0, unknown: 2, used: 5 }[status];
  return evidence?.strength === 'guess' ? 1 : 2 + rankOfStrength(evidence?.strength);
}

function verdictByRule(rule: JudgedRule | undefined): DefinitionVerdict {
  const best = rule?.selectors.reduce((a, b) => (rankOf(b) > rankOf(a) ? b : a));
  if (!best) return { status: 'unknown', reason: 'rule' };
  const { status, selector, evidence } = best;
  return { status, reason: 'rule', selector, ...(evidence && { evidence }) };
}

/** By key. What nothing alive names has none. */
function verdictsByKey(sheets: DefiningSheet[], uses: DefinitionUse[]): Map<number, DefinitionVerdict> {
  const verdicts = new Map<number, DefinitionVerdict>();
  const linksByKey = new Map<number, Link[]>();
  const raised: number[] = [];
  function raise(keys: number[], verdict: DefinitionVerdict): void {
    for (const key of keys) {
      if (rankOf(verdict) <= rankOf(verdicts.get(key) ?? UNUSED)) continue;
      verdicts.set(key, verdict);
      raised.push(key);
    }
  }
  function link(from: number, to: Link): void {
    append(linksByKey, from, to);
  }

  for (const { judged, references } of sheets) {
    for (const { keys, rule, definition } of references) {
      const limit = rule === undefined ? undefined : verdictByRule(judged.rules[rule]);
      if (definition === undefined) raise(keys, limit ?? IN_AT_RULE);
      else link(definition, { keys, limit });
    }
  }
  for (const [key, { status, reason, evidence }] of uses) {
    raise([key], { status, reason, ...(evidence && { evidence }) });
  }
  const all = sheets.flatMap(({ definitions }) => definitions);
  for (const kind of ['keyframes', 'font-face'] as const) {
    const keys = all.flatMap((definition) => (definition.kind === kind ? [definition.key] : []));
    link(definitionKey(kind, ANY_NAME), { keys, limit: { status: 'possible', reason: 'markup' } });
  }
  // A key comes up again only with a higher rank, so this ends, cycles or not.
  for (const key of raised) {
    const verdict = verdicts.get(key) ?? UNUSED;
    for (const { keys, limit = verdict } of linksByKey.get(key) ?? []) {
      raise(keys, rankOf(limit) < rankOf(verdict) ? limit : verdict);
    }
  }
  return verdicts;
}

export function definitionVerdicts(
  stylesheets: JudgedStylesheet[],
  stored: Map<string, Defining>,
  uses: DefinitionUse[],
): JudgedDefinition[] {
  const sheets = stylesheets.map((judged) => ({ ...(stored.get(judged.id) as Defining), judged }));
  const verdicts = verdictsByKey(sheets, uses);
  return sheets.flatMap(({ judged, definitions }) =>
    definitions.map(({ key, kind, name, ...place }) => ({
      kind,
      name,
      ...(verdicts.get(key) ?? UNUSED),
      stylesheet: judged.id,
      ...place,
    })),
  );
}
