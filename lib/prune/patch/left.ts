// Says of each unused selector and definition that a patch leaves where it was written, and why it stays.
import type { JudgedDefinition, JudgedRule } from '../../contracts/results/report.ts';
import { definitionLabel } from '../../report/model/dead-definitions.ts';
import { isDeletable } from '../../verdicts/deletable.ts';
import type { AuditedSheet, SourceAnalysis } from './analyse-sources.ts';
import type { BuiltSelector } from './built-selectors.ts';
import { FIND_SOURCES, type Left, MASKED } from './patch.ts';
import type { PlannedSource } from './plan-deletions.ts';

type Cause = Omit<Left, 'selector'>;

const IN_MIXIN = 'is in a mixin or a placeholder, which other rules may use';
const NOT_SPELLED = 'builds the name from a variable, or does more than define it';

/** Undefined if the file that it was written in can be patched. */
function fileCause(
  original: JudgedRule['original'],
  { judged, stored }: AuditedSheet,
  analysis: SourceAnalysis,
): Cause | undefined {
  if (!original) {
    const place = judged.file ?? judged.url ?? 'An inline stylesheet';
    return { place, reason: stored.isMasked ? MASKED : `gives no source for it. ${FIND_SOURCES}` };
  }
  const file = analysis.fileNamed(original.file);
  const written = original.file ?? stored.sourceMap?.paths[original.source] ?? original.source;
  if (!file) return { place: written, reason: 'is named by the source map, and is not in the project' };
  const exclusion = analysis.exclusions.get(file);
  return exclusion && { place: file.name, reason: exclusion.reason };
}

export function leftIn(sheet: AuditedSheet, analysis: SourceAnalysis, plans: PlannedSource[]): Left[] {
  const rules = analysis.rules.get(sheet) ?? [];
  const isDeleted = (built: BuiltSelector): boolean => plans.some(({ deleted }) => deleted.has(built));

  function blockCause(built: BuiltSelector): Cause {
    const { original } = built.rule.judged;
    const file = analysis.fileNamed(original?.file);
    const holders = plans.filter(({ kept }) => kept.has(built));
    const holder = holders.find((plan) => plan.file === file) ?? holders[0];
    const { line = original?.line, ...obstacle } = holder?.kept.get(built) ?? {};
    return { place: `${(holder?.file ?? file)?.name}:${line}`, reason: IN_MIXIN, ...obstacle };
  }

  const deletedRules = rules.flatMap(({ rule }) => (rule.selectors.every(isDeleted) ? [rule.judged] : []));
  function isGone(definition: JudgedDefinition): boolean {
    const file = analysis.fileNamed(definition.original?.file);
    const labels = [...((file && analysis.definitionBlocks.get(file))?.values() ?? [])];
    if (file && !analysis.exclusions.has(file) && labels.includes(definitionLabel(definition))) return true;
    return deletedRules.some(({ start, end }) => start <= definition.start && definition.end <= end);
  }

  const selectors = rules
    .flatMap(({ rule }) => rule.selectors)
    .filter((built) => isDeletable(built.status) && !isDeleted(built))
    .map((built) => ({
      selector: built.selector,
      ...(fileCause(built.rule.judged.original, sheet, analysis) ?? blockCause(built)),
    }));
  const definitions = sheet.dropped
    .filter((definition) => !isGone(definition))
    .map(({ original, ...defined }): Left => ({
      selector: definitionLabel(defined),
      isDefinition: true,
      ...(fileCause(original, sheet, analysis) ?? {
        place: `${original?.file}:${original?.line}`,
        reason: NOT_SPELLED,
      }),
    }));
  return [...selectors, ...definitions];
}
