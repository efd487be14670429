// Finds the sources of the audited stylesheets, and analyses those that a patch may touch.
import path from 'node:path';
import type { JudgedClass, JudgedDefinition, JudgedRule, JudgedStylesheet } from '../../contracts/results/report.ts';
import type { Stylesheet } from '../../contracts/results/stylesheet.ts';
import { isDeletable } from '../../verdicts/deletable.ts';
import { type BuiltIndex, type BuiltRule, builtRulesOf, indexBuilt } from './built-selectors.ts';
import { CHANGED, changeShownBy, differsFromMaps } from './changed-source.ts';
import { definitionBlocks, type DefinitionBlocks, type Definitions } from './definition-blocks.ts';
import { type Entry, findEntries, importedBy } from './entries.ts';
import { ExpansionLimitError, expandSource, MAX_EXPANSION_STEPS } from './expand.ts';
import { namesIn } from '../../css/selector-pattern.ts';
import { whyGenerated, isDependency, isOutside } from '../../discover/sources/generated-files.ts';
import { isModule, isScopedFile, writtenNamesIn } from './scopes.ts';
import { plainBuilt, type WrittenNames } from '../../places/plain-selectors.ts';
import { type Library, libraryOf } from './library.ts';
import { mapRules } from './mapped-rules.ts';
import { DEPENDENCY, FIND_SOURCES, MASKED, OUTSIDE } from './patch.ts';
import type { AnalysedSource } from './plan-deletions.ts';
import { realFile } from '../../discover/file-paths.ts';
import { type Project, readProject, type SourceFile } from './project.ts';

export interface AuditedSheet {
  judged: JudgedStylesheet;
  stored: Stylesheet;
  /** Its definitions that are to go. */
  dropped: JudgedDefinition[];
}

/** Why a whole file is not patched. */
interface Exclusion {
  reason: string;
  isRefusal: boolean;
}

/** A rule, with the file that it was written in if that exists. */
interface PlacedRule {
  rule: BuiltRule;
  file: SourceFile | undefined;
}

export interface SourceAnalysis {
  project: Project;
  entries: Entry[];
  rules: Map<AuditedSheet, PlacedRule[]>;
  sources: AnalysedSource[];
  exclusions: Map<SourceFile, Exclusion>;
  definitionBlocks: Map<SourceFile, DefinitionBlocks>;
  /** The file that a map names, if it exists. */
  fileNamed(name: string | undefined): SourceFile | undefined;
}

/** What the stylesheets that a file is built into say of it. */
interface Traces {
  sheets: Set<AuditedSheet>;
  rules: BuiltRule[];
  digests: Set<string>;
}

const left = (reason: string): Exclusion => ({ reason, isRefusal: false });
const refused = (reason: string): Exclusion => ({ reason, isRefusal: true });

function exclusionOf(
  file: SourceFile,
  { sheets, rules, digests }: Traces,
  entries: Entry[],
  folder: string,
): Exclusion | undefined {
  if (isDependency(file.name)) return left(DEPENDENCY);
  const hasUnused = rules.some(({ selectors }) => selectors.some(({ status }) => isDeletable(status)));
  if (isOutside(file.name)) return { reason: OUTSIDE, isRefusal: hasUnused };
  const generated = whyGenerated(folder, file.name);
  if (generated) return left(`${generated}. ${FIND_SOURCES}`);
  // Its selectors may be masked, and the lines of context in a patch could show the secret.
  if ([...sheets].some(({ stored }) => stored.isMasked)) return left(`is built into a stylesheet that ${MASKED}`);
  if (!file.syntax) return left('is no SCSS, Less or CSS file');
  if (file.fault) return left(file.fault);
  if (differsFromMaps(file, digests)) return refused(CHANGED);
  const isGuessed = ({ judged, selectors }: BuiltRule): boolean =>
    judged.original?.foundBy !== undefined && !selectors.some(({ isScoped }) => isScoped);
  // Its own rules would be marked, so these only look like them.
  if (isScopedFile(file) && !/global|::ng-deep/.test(file.text) && rules.length > 0 && rules.every(isGuessed))
    return left('is in no audited stylesheet');
  const unaudited = entries.find(({ sources, isAudited }) => !isAudited && sources.has(file));
  if (!unaudited) return undefined;
  const isBundled = unaudited.file.blocks.length > 0 || isModule(unaudited.file);
  const why = isBundled ? 'whose rules were found on no audited page' : 'whose stylesheet was not audited with a map';
  return left(`is also built into ${unaudited.file.name}, ${why}`);
}

/** A module's classes that are in use, though no rule with them is. Without a rule, `styles.card` would be undefined. */
function keysInUse(file: SourceFile, { rules }: Traces, liveClasses: Set<string>, names: WrittenNames): Set<string> {
  const selectors = isModule(file) ? rules.flatMap((rule) => rule.selectors) : [];
  const namesOf = (isDead: boolean): string[] =>
    selectors.flatMap(({ status, builtSpellings }) =>
      isDeletable(status) === isDead ? builtSpellings.flatMap(namesIn) : [],
    );
  const staying = new Set(namesOf(false));
  const keys = namesOf(true).filter((name) => liveClasses.has(name) && !staying.has(name));
  return new Set(keys.map((name) => plainBuilt(name, names)).flatMap(({ plain, scope }) => (scope ? [plain] : [])));
}

function analyse(
  file: SourceFile,
  traces: Traces,
  library: Library,
  built: BuiltIndex,
  keys: Set<string>,
): AnalysedSource | Exclusion {
  try {
    const effects = expandSource(file.nodes, library);
    const isUnchanged = traces.digests.size > 0;
    const { blocksByRule, misplaced } = mapRules(traces.rules, { nodes: file.nodes, effects, isUnchanged }, library);
    const change = changeShownBy(misplaced);
    return change === undefined ? { file, effects, built, blocksByRule, keys } : refused(change);
  } catch (thrown) {
    if (!(thrown instanceof ExpansionLimitError)) throw thrown;
    return left(`takes more than ${MAX_EXPANSION_STEPS} steps to expand`);
  }
}

/** The files that a stylesheet's map names for its rules and definitions, each with its name in the map. */
type MappedFiles = Map<AuditedSheet, Map<SourceFile, string>>;

function tracesOf(rules: SourceAnalysis['rules'], mappedFiles: MappedFiles, entries: Entry[]): Map<SourceFile, Traces> {
  const tracesByFile = new Map<SourceFile, Traces>();
  function trace(file: SourceFile, sheet: AuditedSheet): Traces {
    const traces = tracesByFile.get(file) ?? { sheets: new Set(), rules: [], digests: new Set() };
    tracesByFile.set(file, traces);
    traces.sheets.add(sheet);
    return traces;
  }
  for (const [sheet, placed] of rules) {
    for (const { rule, file } of placed) if (file) trace(file, sheet).rules.push(rule);
    for (const [file, source] of mappedFiles.get(sheet) ?? []) {
      const [{ digests }, digest] = [trace(file, sheet), sheet.stored.sourceDigests?.[source]];
      if (digest) digests.add(digest);
    }
    // A map leaves out a file that only includes mixins, and one whose rules lost their mappings.
    const mapped = [...(mappedFiles.get(sheet)?.keys() ?? [])];
    for (const { sources, isAudited } of entries) {
      if (!isAudited || mapped.length === 0 || !mapped.every((file) => sources.has(file))) continue;
      for (const file of sources) trace(file, sheet);
    }
  }
  return tracesByFile;
}

export function analyseSources(
  sheets: AuditedSheet[],
  definitions: Definitions,
  folder: string,
  classes: JudgedClass[],
): SourceAnalysis {
  const originalsIn = ({ judged, dropped }: AuditedSheet): NonNullable<JudgedRule['original']>[] =>
    [...judged.rules, ...dropped].flatMap(({ original }) => original ?? []);
  const names = new Set(sheets.flatMap(originalsIn).flatMap(({ file }) => file ?? []));
  const paths = new Map([...names].map((name) => [name, realFile(path.resolve(folder, name))]));
  const found = [...paths.values()].filter((file) => file !== undefined);
  const project: Project = found.length > 0 ? readProject(folder, found) : new Map();
  const fileNamed: SourceAnalysis['fileNamed'] = (name = '') => project.get(paths.get(name) ?? '');
  const place = (rule: BuiltRule): PlacedRule => ({ rule, file: fileNamed(rule.judged.original?.file) });
  const mappedFiles: MappedFiles = new Map(sheets.map((sheet) => [sheet, new Map()]));
  for (const [sheet, files] of mappedFiles) {
    for (const { file: name, source } of originalsIn(sheet)) {
      const file = fileNamed(name);
      if (file) files.set(file, source);
    }
  }
  const writtenNames = writtenNamesIn([...project.values()]);
  const rules = new Map(sheets.map((sheet) => [sheet, builtRulesOf(sheet.judged, writtenNames).map(place)]));
  const liveClasses = new Set(classes.flatMap(({ name, status }) => (isDeletable(status) ? [] : [`.${name}`])));
  const entries = findEntries(
    project,
    [...mappedFiles].map(([{ judged }, files]) => ({ url: judged.url, files: new Set(files.keys()) })),
  );
  const library = libraryOf([...project.values()]);

  const indexes = new Map<string, BuiltIndex>();
  const hasScopes = [...rules.values()].flat().some(({ rule }) => rule.selectors.some(({ isScoped }) => isScoped));
  /** A stylesheet without a map may have been built from any file. What is scoped to an unrelated file is left out. */
  function indexFor(file: SourceFile, traces: Traces): BuiltIndex {
    const fed = sheets.filter((sheet) => traces.sheets.has(sheet) || !sheet.stored.sourceMap);
    const related = importedBy(file, project, true);
    for (const { sources } of entries) if (sources.has(file)) for (const source of sources) related.add(source);
    const isScoped = isScopedFile(file);
    const mayBeOwn = ({ rule, file: home }: PlacedRule): boolean =>
      !home || related.has(home) || !rule.selectors.every((selector) => selector.isScoped);
    const key = [hasScopes && file.path, isScoped, ...fed.map(({ judged }) => judged.id)].join();
    const ownIn = (sheet: AuditedSheet): BuiltRule[] =>
      (rules.get(sheet) ?? []).filter(mayBeOwn).map(({ rule }) => rule);
    const index = indexes.get(key) ?? indexBuilt(fed.flatMap(ownIn), isScoped);
    indexes.set(key, index);
    return index;
  }

  const analysis: SourceAnalysis = {
    project,
    entries,
    rules,
    sources: [],
    exclusions: new Map(),
    definitionBlocks: new Map(),
    fileNamed,
  };
  for (const [file, traces] of tracesOf(rules, mappedFiles, entries)) {
    const outcome =
      exclusionOf(file, traces, entries, folder) ??
      analyse(file, traces, library, indexFor(file, traces), keysInUse(file, traces, liveClasses, writtenNames));
    if ('reason' in outcome) analysis.exclusions.set(file, outcome);
    else {
      analysis.sources.push(outcome);
      analysis.definitionBlocks.set(file, definitionBlocks(file, definitions, library));
    }
  }
  return analysis;
}
