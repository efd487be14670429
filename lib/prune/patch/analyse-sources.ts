// Finds the sources of the audited stylesheets, and analyses those that a patch may touch.
import path from 'node:path';
import type { JudgedDefinition, JudgedRule, JudgedStylesheet } from '../../contracts/results/report.ts';
import type { Stylesheet } from '../../contracts/results/stylesheet.ts';
import { isDeletable } from '../../verdicts/deletable.ts';
import { type BuiltIndex, type BuiltRule, builtRulesOf, indexBuilt } from './built-selectors.ts';
import { CHANGED, changeShownBy, differsFromMaps } from './changed-source.ts';
import { definitionBlocks, type DefinitionBlocks, type Definitions } from './definition-blocks.ts';
import { type Entry, findEntries } from './entries.ts';
import { ExpansionLimitError, expandSource, MAX_EXPANSION_STEPS } from './expand.ts';
import { type Library, libraryOf } from './library.ts';
import { mapRules } from './mapped-rules.ts';
import { DEPENDENCY, isDependency, isOutside, MASKED, OUTSIDE } from './patch.ts';
import type { AnalysedSource } from './plan-deletions.ts';
import { realFile } from './project-files.ts';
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

function exclusionOf(file: SourceFile, { sheets, rules, digests }: Traces, entries: Entry[]): Exclusion | undefined {
  if (isDependency(file.name)) return left(DEPENDENCY);
  const hasUnused = rules.some(({ selectors }) => selectors.some(({ status }) => isDeletable(status)));
  if (isOutside(file.name)) return { reason: OUTSIDE, isRefusal: hasUnused };
  // Its selectors may be masked, and the lines of context in a patch could show the secret.
  if ([...sheets].some(({ stored }) => stored.isMasked)) return left(`is built into a stylesheet that ${MASKED}`);
  if (!file.syntax) return left('is no SCSS, Less or CSS file');
  if (file.fault) return left(file.fault);
  if (differsFromMaps(file, digests)) return refused(CHANGED);
  const unaudited = entries.find(({ sources, isAudited }) => !isAudited && sources.has(file));
  return unaudited && left(`is also built into ${unaudited.file.name}, whose stylesheet was not audited with a map`);
}

function analyse(file: SourceFile, traces: Traces, library: Library, built: BuiltIndex): AnalysedSource | Exclusion {
  try {
    const effects = expandSource(file.nodes, library);
    const isUnchanged = traces.digests.size > 0;
    const { blocksByRule, misplaced } = mapRules(traces.rules, { nodes: file.nodes, effects, isUnchanged }, library);
    const change = changeShownBy(misplaced);
    return change === undefined ? { file, effects, built, blocksByRule } : refused(change);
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

export function analyseSources(sheets: AuditedSheet[], definitions: Definitions, folder: string): SourceAnalysis {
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
  const rules = new Map(sheets.map((sheet) => [sheet, builtRulesOf(sheet.judged).map(place)]));
  const entries = findEntries(
    project,
    [...mappedFiles].map(([{ judged }, files]) => ({ url: judged.url, files: new Set(files.keys()) })),
  );
  const library = libraryOf([...project.values()]);

  const indexes = new Map<string, BuiltIndex>();
  /** A stylesheet without a map may have been built from any file. */
  function indexFor(traces: Traces): BuiltIndex {
    const fed = sheets.filter((sheet) => traces.sheets.has(sheet) || !sheet.stored.sourceMap);
    const key = fed.map(({ judged }) => judged.id).join();
    const index =
      indexes.get(key) ?? indexBuilt(fed.flatMap((sheet) => rules.get(sheet)?.map(({ rule }) => rule) ?? []));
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
    const outcome = exclusionOf(file, traces, entries) ?? analyse(file, traces, library, indexFor(traces));
    if ('reason' in outcome) analysis.exclusions.set(file, outcome);
    else {
      analysis.sources.push(outcome);
      analysis.definitionBlocks.set(file, definitionBlocks(file, definitions, library));
    }
  }
  return analysis;
}
