// Adds what only the written stylesheets can say: the comments that keep a rule, and the definitions that other
// stylesheets of the project name. Both need each rule's place in the sources.
import type { DefinitionUse } from '../../contracts/results/definition.ts';
import type { JudgedStylesheet, Report } from '../../contracts/results/report.ts';
import type { Rule, Stylesheet } from '../../contracts/results/stylesheet.ts';
import { writtenClasses } from '../../css/class-names.ts';
import { keptFinder } from '../../css/keep-comments.ts';
import { needsKeeping } from '../../css/safelist.ts';
import { memoized } from '../../collections/maps.ts';
import { locateStylesheets, type Project } from '../../places/locate.ts';
import { usesByOtherStylesheets } from '../../places/other-stylesheets.ts';
import { readProjectFile } from '../../places/project-files.ts';
import { type ClassTally, NO_CLASS } from '../../verdicts/class-tally.ts';
import { SAFELISTED_DEFINITION } from '../../verdicts/definition-uses.ts';
import { definitionVerdicts } from '../../verdicts/definition-verdicts.ts';
import { stylesheetsWithout } from '../../verdicts/revise.ts';
import { isUnaudited } from '../../verdicts/unaudited.ts';

type Placed = Pick<Rule, 'start' | 'line' | 'column' | 'original'>;
type IsKept = (item: Placed) => boolean;

function keptIn({ text, keptStarts }: Stylesheet, finderOf: (file: string) => ReturnType<typeof keptFinder>): IsKept {
  const [inText, inMap] = [keptFinder(text), new Set(keptStarts)];
  return (item) =>
    inText(item) ||
    inMap.has(item.start) ||
    (item.original?.file !== undefined && finderOf(item.original.file)(item.original));
}

function withKeptRules(sheet: JudgedStylesheet, isKept: IsKept): JudgedStylesheet {
  const rules = sheet.rules.map((rule) => {
    if (!isKept(rule)) return rule;
    const selectors = rule.selectors.map((judged) => {
      const { evidence: _guess, ...rest } = judged;
      return needsKeeping(judged) ? ({ ...rest, status: 'possible', reason: 'safelist' } as const) : judged;
    });
    return { ...rule, selectors };
  });
  return { ...sheet, rules };
}

/** The stylesheets and their definitions, with their places and their verdicts. */
export async function withWrittenUses(
  unplaced: JudgedStylesheet[],
  stored: Map<string, Stylesheet>,
  usesOfPages: DefinitionUse[],
  project: Project | undefined,
): Promise<Required<Pick<Report, 'stylesheets' | 'definitions'>>> {
  const listed = { stylesheets: unplaced, definitions: definitionVerdicts(unplaced, stored, []) };
  const { stylesheets: located, definitions: placed = [] } = project
    ? await locateStylesheets(listed, async (id) => stored.get(id) as Stylesheet, project)
    : listed;
  const finderOf = memoized((file: string) => keptFinder(readProjectFile(file) ?? '', file));
  const sheets = located.map((judged) => {
    const sheet = stored.get(judged.id) as Stylesheet;
    const definitions = placed.filter(({ stylesheet }) => stylesheet === judged.id);
    const isKept = keptIn(sheet, finderOf);
    const sourceFiles = [...judged.rules, ...definitions].map(({ original }) => original?.file);
    return {
      judged: withKeptRules(judged, isKept),
      stored: sheet,
      files: new Set([judged.file, judged.builtFrom, ...sourceFiles]),
      keptKeys: sheet.definitions.filter((each, index) => isKept(definitions[index] ?? each)).map(({ key }) => key),
    };
  });
  const uses = [
    ...usesOfPages,
    ...sheets.flatMap(({ keptKeys }) => keptKeys.map((key): DefinitionUse => [key, SAFELISTED_DEFINITION])),
    ...(project ? await usesByOtherStylesheets(sheets, project) : []),
  ];
  const stylesheets = sheets.map(({ judged }) => judged);
  // Judged as in a whole run and marked afterwards, so that `--whole-site` can take the mark off again.
  const definitions = definitionVerdicts(stylesheetsWithout(stylesheets, isUnaudited), stored, uses).map(
    (judged, index) => {
      const original = placed[index]?.original;
      return original || judged.original ? { ...judged, original } : judged;
    },
  );
  return { stylesheets, definitions };
}

/** A class is possible if a rule that the user keeps could need it, or one that a recorded state's scripts keep. */
export function withKeptClasses(
  classes: Record<string, ClassTally>,
  stylesheets: JudgedStylesheet[],
): Record<string, ClassTally> {
  const keys = stylesheets
    .flatMap(({ rules }) => rules.flatMap(({ selectors }) => selectors))
    .flatMap(({ selector, reason }) => (reason === 'safelist' || reason === 'recorded' ? writtenClasses(selector) : []))
    .map((name) => `.${name}`);
  return {
    ...classes,
    ...Object.fromEntries(keys.map((key) => [key, { ...(classes[key] ?? NO_CLASS), isPossible: true }])),
  };
}
