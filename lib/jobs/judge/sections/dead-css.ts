// What can go, where it was written, and what keeps the rest.
import type { JudgedRule, JudgedStylesheet, Report } from '../../../contracts/results/report.ts';
import { deadDefinitions } from '../../../report/model/dead-definitions.ts';
import { type DeadRule, deadRules, SHARED_LINE } from '../../../report/model/dead-rules.ts';
import { evidenceWording } from '../../../report/model/evidence-wording.ts';
import { code, type Inline, link, place, quiet, toned } from '../../../report/model/inline.ts';
import { builtPlace, formatPlace, originalPlace, selectorText, stylesheetName } from '../../../report/model/places.ts';
import { propertyLink } from '../../../report/model/property-sections.ts';
import { group, present, type Reader, type Section, table, text } from '../../../report/model/section.ts';
import { dependencyOf, type SourceTotal, sourceTotals } from '../../../report/model/source-totals.ts';
import { type EvidenceTotal, expressionOf, topEvidence } from '../../../report/model/top-evidence.ts';
import { countOf, formatBytes, formatCount } from '../../../text/figures.ts';
import { ruleShare, usageOf } from '../../../verdicts/shares.ts';
import { deadWord } from '../../../report/model/reach.ts';
import { isPartial } from '../../../verdicts/unaudited.ts';
import { capitalized } from '../../../text/capitalized.ts';

const SHOWN_OF_OWN = 5;
const SHOWN_OF_OTHERS = 3;
const MAX_LIST_LENGTH = 36;

/** The project's own, and under a title of their own its dependencies'. */
function ownAndDependencies<Item extends { isDependency: boolean }>(
  items: Item[],
  titles: [own: string, dependencies: string],
  tableOf: (items: Item[], listing: { title: string; shownCount: number }) => Section,
): Section {
  const [own, dependencies] = [items.filter((each) => !each.isDependency), items.filter((each) => each.isDependency)];
  return group(
    tableOf(own, { title: titles[0], shownCount: SHOWN_OF_OWN }),
    tableOf(dependencies, { title: titles[1], shownCount: SHOWN_OF_OTHERS }),
  );
}

function unusedRuleCount({ isAllUnused, usage: { unused, total } }: SourceTotal): Inline {
  if (!isAllUnused) return `${formatCount(unused.rules)} of ${countOf(total.rules, 'rule')}`;
  return toned('bad', total.rules === 1 ? 'its only rule' : `all ${countOf(total.rules, 'rule')}`);
}

function sourceTables(report: Report, { medium }: Reader): Section {
  const dead = capitalized(deadWord(report));
  const totals = sourceTotals(report.stylesheets).filter(({ usage }) => usage.unused.rules > 0);
  const tables = ownAndDependencies(totals, [`${dead} by source file`, `${dead} in dependencies`], (items, listing) =>
    table(items, {
      ...listing,
      columns: [
        {
          heading: 'Source',
          role: 'name',
          cell: ({ name, isRemainder }) => [
            link({ view: 'selectors', file: name }, place(name)),
            isRemainder ? quiet(' (unmapped part)') : '',
          ],
        },
        medium === 'viewer' && { heading: 'Use', isMinor: true, cell: ({ usage }) => ({ kind: 'bar', usage }) },
        { heading: isPartial(report) ? 'Rules' : 'Unused rules', role: 'number', cell: unusedRuleCount },
        { heading: 'Size', role: 'size', cell: ({ usage }) => formatBytes(usage.unused.bytes) },
      ],
    }),
  );
  const builtCount = usageOf(report.stylesheets).unused.rules;
  const writtenCount = totals.reduce((sum, { usage }) => sum + usage.unused.rules, 0);
  if (totals.length === 0 || writtenCount === builtCount) return tables;
  const copies = `These add up to ${formatCount(writtenCount)}, not ${formatCount(builtCount)}: the copies of a rule count once, as the most used.`;
  return group(tables, { kind: 'text', isAside: true, lines: [copies] });
}

/** A terminal tells a long list of selectors by its first, since one that is cut in the middle reads as another. */
function ruleName(rule: JudgedRule, { medium }: Reader): Inline {
  const [whole, [first, ...others]] = [selectorText(rule), rule.selectors];
  const isWhole = medium !== 'terminal' || others.length === 0 || whole.length <= MAX_LIST_LENGTH;
  return isWhole ? code(whole) : [code(first?.selector ?? ''), `, +${others.length}`];
}

function ruleTables(title: string, rules: DeadRule[], reader: Reader): Section {
  return ownAndDependencies(rules, [title, `${title} of dependencies`], (items, listing) =>
    table(items, {
      ...listing,
      columns: [
        {
          heading: 'Rule',
          role: 'name',
          cell: ({ rule, sheetIndex, ruleIndex }) =>
            link({ view: 'stylesheet', id: sheetIndex, rule: ruleIndex }, ruleName(rule, reader)),
        },
        {
          heading: 'Place',
          cell: (dead) => [
            place(formatPlace(dead.place)),
            dead.isOnSharedLine ? { kind: 'footnote', text: SHARED_LINE } : '',
          ],
        },
        { heading: 'Size', role: 'size', cell: ({ rule }) => formatBytes(rule.bytes) },
      ],
      detail: ({ rule: { atRules } }) =>
        reader.medium === 'viewer' && atRules.length > 0 ? quiet(code(atRules.join(' '))) : undefined,
    }),
  );
}

/** How to get source places, if some of the project's dead rules are known only by their place in a build's output. */
function mapAdvice(stylesheets: JudgedStylesheet[]): Section {
  const [first, ...others] = stylesheets.filter((sheet) => {
    const isOwnAndLost = (rule: JudgedRule): boolean =>
      !rule.original && ruleShare(rule) === 'unused' && dependencyOf(rule, sheet) === undefined;
    // A development server names a stylesheet's first file, but not those that it imports.
    if (sheet.builtFrom !== undefined) return sheet.file === undefined && sheet.rules.some(isOwnAndLost);
    return sheet.url !== null && !sheet.rules.some(({ original }) => original) && sheet.rules.some(isOwnAndLost);
  });
  if (!first) return text();
  const more = others.length > 0 ? ` and ${countOf(others.length, 'other')}` : '';
  return {
    kind: 'text',
    isAside: true,
    lines: [
      ['If ', place(stylesheetName(first)), `${more} ${others.length > 0 ? 'are' : 'is'} built from other files,`],
      'serve a source map (as from sass --source-map), or pass --source DIR.',
    ],
  };
}

function definitionTable(report: Report): Section {
  return table(deadDefinitions(report), {
    title: isPartial(report)
      ? 'Keyframes, fonts and custom properties not seen in use'
      : 'Unused keyframes, fonts and custom properties',
    shownCount: SHOWN_OF_OTHERS,
    columns: [
      {
        heading: 'Name',
        role: 'name',
        cell: ({ label }) => (label.startsWith('--') ? propertyLink(label) : code(label)),
      },
      { heading: 'Place', cell: ({ places }) => place(places) },
      { heading: 'Size', role: 'size', cell: ({ bytes }) => formatBytes(bytes) },
    ],
  });
}

function evidenceTable({ stylesheets, pages }: Report): Section {
  const placeOf = ({ evidence }: EvidenceTotal): string => builtPlace(evidence, pages[0]?.finalUrl);
  return table(topEvidence(stylesheets), {
    title: 'Code that keeps the most CSS alive',
    shownCount: SHOWN_OF_OTHERS,
    columns: [
      {
        heading: 'Expression',
        cell: (total) => link({ view: 'selectors', evidence: expressionOf(total.evidence) }, place(placeOf(total))),
      },
      {
        heading: 'What it does',
        isMinor: true,
        cell: (total) => evidenceWording(total).claim,
      },
      { heading: 'Rules', role: 'number', cell: ({ rules }) => formatCount(rules) },
      { heading: 'Size', role: 'size', cell: ({ bytes }) => formatBytes(bytes) },
    ],
    sentence: (total) => [
      place(placeOf(total)),
      ` keeps ${countOf(total.rules, 'rule')}, by ${evidenceWording(total).means}`,
    ],
    detail: ({ evidence }) => {
      const original = originalPlace(evidence);
      return [code(evidence.text.trim()), original === undefined ? '' : quiet(' in ', place(original))];
    },
    notes: [
      ['If one never adds a class, set its line aside: ', code('--ignore-evidence FILE:LINE')],
      'In a minified file, one line may be all of the code.',
    ],
  });
}

/** Takes the report as if it were whole, so that what was not seen in use is listed apart from the guesses. */
export function deadCssSections(report: Report, reader: Reader): Section[] {
  const { stylesheets } = report;
  return present(
    sourceTables(report, reader),
    group(
      ruleTables(
        isPartial(report) ? 'Largest unseen rules' : 'Largest unused rules',
        deadRules(stylesheets, 'unused'),
        reader,
      ),
      mapAdvice(stylesheets),
    ),
    reader.all && ruleTables('Probably unused rules', deadRules(stylesheets, 'probablyUnused'), reader),
    definitionTable(report),
    evidenceTable(report),
  );
}
