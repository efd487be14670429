// Patches the files that stylesheets were built from.
import { definitionLabel } from '../../report/model/dead-definitions.ts';
import { isDeletable } from '../../verdicts/deletable.ts';
import { bytesWithoutCuts, toByteCuts } from '../source-bytes.ts';
import type { AuditedSheet, SourceAnalysis } from './analyse-sources.ts';
import { checkCompiled, type CompileCheck } from './compile-check.ts';
import { withEmptiedParents } from './definition-blocks.ts';
import { importedBy, isCompiled } from './entries.ts';
import { leftIn } from './left.ts';
import type { Left, Patch } from './patch.ts';
import { planAllDeletions, type PlannedSource } from './plan-deletions.ts';
import type { SourceFile } from './project.ts';
import { matchesPattern } from '../../css/selector-pattern.ts';
import { sourceCuts } from './source-cuts.ts';
import { allNodes, type SourceNode } from '../../css/source-tree.ts';

/** Whether a selector of a fresh build is unused. One that a later tool renames is known by the block that emits it. */
function unusedTest(plans: PlannedSource[]): (selector: string) => boolean {
  const indexes = [...new Set(plans.map(({ built }) => built))];
  const deletedPatterns = plans.flatMap(({ blocks, effects }) =>
    allNodes(blocks).flatMap((block) => (block.kind === 'rule' ? (effects.get(block)?.emissions ?? []) : [])),
  );
  return (selector) => {
    const known = indexes.map((index) => index.matching(selector)).filter((matches) => matches.length > 0);
    return known.length > 0
      ? known.some((matches) => matches.every(({ status }) => isDeletable(status)))
      : deletedPatterns.some(({ pattern }) => matchesPattern(pattern, selector));
  };
}

async function checkEntries(
  { entries, project }: SourceAnalysis,
  plans: PlannedSource[],
  patched: Map<SourceFile, Buffer>,
  droppedLabels: Set<string>,
): Promise<CompileCheck[]> {
  const checks: CompileCheck[] = [];
  for (const { file: entry } of entries) {
    const sources = importedBy(entry, project, true);
    const own = plans.filter(({ file }) => sources.has(file) && patched.has(file));
    if (own.length > 0 && isCompiled(entry))
      checks.push(
        await checkCompiled({ entry, sources: [...sources], patched, isUnused: unusedTest(own), droppedLabels }),
      );
  }
  return checks;
}

/** `sheets` are those of the analysis whose unused selectors are to be accounted for. */
export async function patchSources(analysis: SourceAnalysis, sheets: AuditedSheet[]): Promise<Patch> {
  const references = [...analysis.project.values()].flatMap((file) => file.references);
  const patch: Patch = { edits: [], left: [], refusals: [], checks: [] };
  const patched = new Map<SourceFile, Buffer>();
  const plans = planAllDeletions(analysis.sources, references).filter((plan) => {
    const { name, decoded, bytes, encoding } = plan.file;
    const definitions = analysis.definitionBlocks.get(plan.file) ?? new Map<SourceNode, string>();
    const blocks = withEmptiedParents(plan.blocks, definitions, plan.effects, references);
    // Git takes UTF-16 for binary, and has no lines in it.
    const byteCuts = encoding.startsWith('utf-16')
      ? undefined
      : toByteCuts(decoded, bytes, encoding, sourceCuts(plan.file, { ...plan, blocks }));
    if (!byteCuts)
      analysis.exclusions.set(plan.file, { reason: 'cannot be cut safely. Save it as UTF-8', isRefusal: false });
    else if (byteCuts.length > 0) {
      patch.edits.push({ name, bytes, byteCuts, selectorCount: plan.deleted.size, definitionCount: definitions.size });
      patched.set(plan.file, bytesWithoutCuts(bytes, byteCuts));
    }
    return byteCuts !== undefined;
  });
  for (const [{ name }, { reason, isRefusal }] of analysis.exclusions)
    if (isRefusal) patch.refusals.push({ name, reason });
  const isRefused = ({ place }: Left): boolean => patch.refusals.some(({ name }) => name === place);
  patch.left = sheets.flatMap((sheet) => leftIn(sheet, analysis, plans)).filter((each) => !isRefused(each));
  const dropped = [...analysis.rules.keys()].flatMap((sheet) => sheet.dropped);
  patch.checks = await checkEntries(analysis, plans, patched, new Set(dropped.map(definitionLabel)));
  return patch;
}
