// Reads what a stored run knows of its custom properties into one index. It needs only the stylesheets' texts, which
// every release has stored.
import type { Judgement } from '../../contracts/results/judgement.ts';
import type { JudgedDefinition, JudgedStylesheet } from '../../contracts/results/report.ts';
import type { StoredRun } from '../../contracts/results/stored-run.ts';
import { type CustomPropertyUse, findCustomPropertyUses } from '../../css/custom-property-uses.ts';
import { definitionKey } from '../../css/references.ts';
import { contextOf } from '../../css/selector-key.ts';
import { ruleShare, shareOf } from '../../verdicts/shares.ts';
import { placeOf, selectorText } from './places.ts';
import type { IndexedUse, OutsideUse, PropertyIndex } from './property-facts.ts';
import { dependencyOf } from './source-totals.ts';

/** An embedded image is a value too. */
const MAX_TEXT_LENGTH = 500;
/** @limit reports Listed uses of a custom property outside CSS: {MAX_OUTSIDE_USES}. */
const MAX_OUTSIDE_USES = 20;

interface Surroundings {
  sheet: JudgedStylesheet;
  /** For each rule, the index of its first selector among all of the report's. */
  firstSelectors: number[];
  definitionsByStart: Map<number, JudgedDefinition>;
}

function indexed(use: CustomPropertyUse, { sheet, firstSelectors, definitionsByStart }: Surroundings): IndexedUse {
  const { text, sets, reads, fallbacks } = use;
  const rule = sheet.rules[use.rule ?? -1];
  const holder = definitionsByStart.get(use.atRuleStart ?? -1);
  // A declaration that only reads has no place of its own in a source, so it takes that of what it stands in.
  const original = definitionsByStart.get(use.start)?.original ?? rule?.original ?? holder?.original;
  const placed = { line: use.line, column: use.column, original };
  const first = firstSelectors[use.rule ?? -1] ?? 0;
  const parents = rule ? contextOf(rule, sheet.rules).slice(rule.atRules.length) : [];
  return {
    text: text.length > MAX_TEXT_LENGTH ? `${text.slice(0, MAX_TEXT_LENGTH).toWellFormed()}…` : text,
    ...(sets !== undefined && { sets }),
    reads,
    fallbacks,
    ...(rule && { selector: selectorText(rule) }),
    context: [...use.atRules, ...parents],
    place: placeOf(placed, sheet),
    isDependency: dependencyOf(placed, sheet) !== undefined,
    share: rule ? ruleShare(rule) : holder ? shareOf(holder) : 'possible',
    matchedSelectors: rule?.selectors.flatMap(({ count }, at) => (count > 0 ? first + at : [])) ?? [],
    pageCount: rule?.selectors.reduce((max, { pageCount }) => Math.max(max, pageCount), 0) ?? 0,
  };
}

export interface PropertyIndexer {
  index: PropertyIndex;
  /** Adds what a page names outside its stylesheets. */
  addPage(url: string, judgement: Judgement): void;
}

/** `askedNames` are looked for in the pages even if no stylesheet has them. */
export async function propertyIndexer(run: StoredRun, askedNames: string[] = []): Promise<PropertyIndexer> {
  const { selectors, stylesheets, definitions = [] } = run.report;
  const definitionsBySheet = new Map(stylesheets.map(({ id }) => [id, new Map<number, JudgedDefinition>()]));
  for (const definition of definitions)
    definitionsBySheet.get(definition.stylesheet)?.set(definition.start, definition);
  const uses: IndexedUse[] = [];
  let selectorCount = selectors.length;
  for (const sheet of stylesheets) {
    const firstSelectors = sheet.rules.map(({ selectors: { length } }) => (selectorCount += length) - length);
    const definitionsByStart = definitionsBySheet.get(sheet.id) ?? new Map<number, JudgedDefinition>();
    for (const use of findCustomPropertyUses((await run.stylesheet(sheet.id)).text))
      uses.push(indexed(use, { sheet, firstSelectors, definitionsByStart }));
  }

  const names = new Set([...askedNames, ...uses.flatMap(({ sets = [], reads }) => [sets, reads].flat())]);
  const namesByKey = new Map([...names].map((name) => [definitionKey('custom-property', name), name]));
  const outside: OutsideUse[] = [];
  const outsideByName = new Map<string, OutsideUse[]>();
  function addPage(url: string, { definitionUses }: Judgement): void {
    for (const [key, { reason, evidence }] of definitionUses) {
      const name = namesByKey.get(key);
      if (name === undefined) continue;
      const known = outsideByName.get(name) ?? [];
      const same = known.find(
        (use) =>
          use.reason === reason && use.evidence?.file === evidence?.file && use.evidence?.line === evidence?.line,
      );
      if (same) same.pageCount++;
      else if (known.length < MAX_OUTSIDE_USES) {
        const use = { name, reason, ...(evidence && { evidence }), firstPage: url, pageCount: 1 };
        outsideByName.set(name, [...known, use]);
        outside.push(use);
      }
    }
  }
  return { index: { uses, outside }, addPage };
}
