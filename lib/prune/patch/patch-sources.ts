// Patches the files that stylesheets were built from.
import { bytesWithoutCuts, toByteCuts } from '../source-bytes.ts';
import type { AuditedSheet, SourceAnalysis } from './analyse-sources.ts';
import type { BuiltSelector } from './built-selectors.ts';
import { checkCompiled, type CompileCheck } from './compile-check.ts';
import { importedBy } from './entries.ts';
import type { Left, Patch } from './patch.ts';
import { type AnalysedSource, type DeletionPlan, planAllDeletions } from './plan-deletions.ts';
import type { SourceFile } from './project.ts';
import { matchesPattern } from './selector-pattern.ts';
import { sourceCuts } from './source-cuts.ts';
import { allNodes } from './source-tree.ts';

type PlannedSource = AnalysedSource & DeletionPlan;

function leftIn(sheet: AuditedSheet, { rules, exclusions }: SourceAnalysis, plans: PlannedSource[]): Left[] {
  return (rules.get(sheet) ?? []).flatMap(({ rule, file }) => {
    const { original } = rule.judged;
    const exclusion = file && exclusions.get(file);
    function explain(built: BuiltSelector): Omit<Left, 'selector'> {
      if (!original) return { place: sheet.judged.url ?? 'An inline stylesheet', reason: 'gives no source for it' };
      const written = original.file ?? sheet.stored.sourceMap?.paths[original.source] ?? original.source;
      if (!file) return { place: written, reason: 'is named by the source map, and is not in the project' };
      if (exclusion) return { place: file.name, reason: exclusion.reason };
      const holders = plans.filter(({ kept }) => kept.has(built));
      const holder = holders.find((plan) => plan.file === file) ?? holders[0];
      const { line = original.line, ...obstacle } = holder?.kept.get(built) ?? {};
      const reason = 'is in a mixin or a placeholder, which other rules may use';
      return { place: `${(holder?.file ?? file).name}:${line}`, reason, ...obstacle };
    }
    return rule.selectors
      .filter((built) => built.status === 'unused' && !plans.some(({ deleted }) => deleted.has(built)))
      .map((built) => ({ selector: built.selector, ...explain(built) }));
  });
}

/** Whether a selector of a fresh build is unused. One that a later tool renames is known by the block that emits it. */
function unusedTest(plans: PlannedSource[]): (selector: string) => boolean {
  const indexes = [...new Set(plans.map(({ built }) => built))];
  const deletedPatterns = plans.flatMap(({ blocks, effects }) =>
    allNodes(blocks).flatMap((block) => (block.kind === 'rule' ? (effects.get(block)?.emissions ?? []) : [])),
  );
  return (selector) => {
    const known = indexes.map((index) => index.matching(selector)).filter((matches) => matches.length > 0);
    return known.length > 0
      ? known.some((matches) => matches.every(({ status }) => status === 'unused'))
      : deletedPatterns.some(({ pattern }) => matchesPattern(pattern, selector));
  };
}

async function checkEntries(
  { entries, project }: SourceAnalysis,
  plans: PlannedSource[],
  patched: Map<SourceFile, Buffer>,
): Promise<CompileCheck[]> {
  const checks: CompileCheck[] = [];
  for (const { file: entry } of entries) {
    const sources = importedBy(entry, project, true);
    const own = plans.filter(({ file }) => sources.has(file) && patched.has(file));
    if (own.length > 0)
      checks.push(await checkCompiled({ entry, sources: [...sources], patched, isUnused: unusedTest(own) }));
  }
  return checks;
}

/** `sheets` are those of the analysis whose unused selectors are to be accounted for. */
export async function patchSources(analysis: SourceAnalysis, sheets: AuditedSheet[]): Promise<Patch> {
  const references = [...analysis.project.values()].flatMap((file) => file.references);
  const patch: Patch = { edits: [], left: [], refusals: [], checks: [] };
  const patched = new Map<SourceFile, Buffer>();
  const plans = planAllDeletions(analysis.sources, references).filter((plan) => {
    const { name, text, bytes, encoding } = plan.file;
    const byteCuts = toByteCuts(text, bytes, encoding, sourceCuts(text, plan));
    if (!byteCuts)
      analysis.exclusions.set(plan.file, { reason: 'cannot be cut safely. Save it as UTF-8', isRefusal: false });
    else if (byteCuts.length > 0) {
      patch.edits.push({ name, bytes, byteCuts, selectorCount: plan.deleted.size });
      patched.set(plan.file, bytesWithoutCuts(bytes, byteCuts));
    }
    return byteCuts !== undefined;
  });
  for (const [{ name }, { reason, isRefusal }] of analysis.exclusions)
    if (isRefusal) patch.refusals.push({ name, reason });
  const isRefused = ({ place }: Left): boolean => patch.refusals.some(({ name }) => name === place);
  patch.left = sheets.flatMap((sheet) => leftIn(sheet, analysis, plans)).filter((each) => !isRefused(each));
  patch.checks = await checkEntries(analysis, plans, patched);
  return patch;
}
