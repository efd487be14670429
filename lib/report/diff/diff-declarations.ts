// What changed between two runs with `--explain`.
import { append } from '../../collections/maps.ts';
import type { DeclarationChange } from '../../contracts/results/diff.ts';
import type { ExplainedDeclaration } from '../../contracts/results/explanation.ts';
import type { Report } from '../../contracts/results/report.ts';
import { pairRehashed } from '../../css/hashed-names.ts';
import { selectorKey } from '../../css/selector-key.ts';
import { fateOf } from '../../jobs/explain/fates.ts';
import { placeOfDeclaration, writtenValue } from '../../jobs/explain/wording.ts';

type Pair = [before: ExplainedDeclaration | undefined, after: ExplainedDeclaration | undefined];

const ruleKeyOf = ({ atRules, selector }: ExplainedDeclaration): string => selectorKey(atRules, selector);

/** A declaration is known by its rule's selector, its property and its value. Like ones pair off, by fate first. */
function unlikePairs(before: ExplainedDeclaration[], after: ExplainedDeclaration[]): Pair[] {
  const [oldRules, newRules] = [new Set(before.map(ruleKeyOf)), new Set(after.map(ruleKeyOf))];
  const rehashed = pairRehashed(
    [...oldRules].filter((key) => !newRules.has(key)),
    [...newRules].filter((key) => !oldRules.has(key)),
  );
  const keyOf = (each: ExplainedDeclaration): string =>
    `${rehashed.get(ruleKeyOf(each)) ?? ruleKeyOf(each)} ${each.property}: ${writtenValue(each)}`;
  const unpaired = new Map<string, ExplainedDeclaration[]>();
  for (const each of before) append(unpaired, keyOf(each), each);
  const changed: ExplainedDeclaration[] = [];
  for (const each of after) {
    const like = unpaired.get(keyOf(each)) ?? [];
    const at = like.findIndex((old) => fateOf(old) === fateOf(each));
    if (at < 0) changed.push(each);
    else like.splice(at, 1);
  }
  const pairs = changed.map((each): Pair => [unpaired.get(keyOf(each))?.shift(), each]);
  return [...pairs, ...[...unpaired.values()].flat().map((each): Pair => [each, undefined])];
}

function changesOf(matchesOf: string, pairs: Pair[]): DeclarationChange[] {
  return pairs.flatMap(([before, after]) => {
    const latest = after ?? before;
    if (!latest) return [];
    const { selector, atRules, property } = latest;
    const written = { selector, atRules, property, value: writtenValue(latest), place: placeOfDeclaration(latest) };
    return { matchesOf, ...written, before: before ? fateOf(before) : null, after: after ? fateOf(after) : null };
  });
}

/** Undefined unless both runs explained one selector. */
export function diffDeclarations(before: Report, after: Report): DeclarationChange[] | undefined {
  const lists = after.selectors.flatMap(({ selector, declarations }) => {
    const earlier = before.selectors.find((each) => each.selector === selector)?.declarations;
    return earlier && declarations ? [changesOf(selector, unlikePairs(earlier, declarations))] : [];
  });
  return lists.length > 0 ? lists.flat() : undefined;
}
