// Finds where a built rule was written, without a source map. A wrong place is worse than none, so doubt gives none.
import type { Syntax } from '../css/source-tree.ts';
import type { WrittenRule } from '../css/written-rules.ts';

export interface SourceRule extends WrittenRule {
  file: string;
}

/** The rules of the project's sources, by their selectors. */
export type SourceRules = Map<string, SourceRule[]>;

const COMPONENT = /\.(vue|svelte|astro)$/i;
export const STYLE_SOURCE = /\.(p?css|postcss|scss|less|vue|svelte|astro)$/i;

/** The parsers are loaded only by a run that searches sources. */
async function writtenRules(text: string, syntax: Syntax): Promise<WrittenRule[]> {
  return (await import('../css/written-rules.ts')).writtenRules(text, syntax);
}

/** A component's text with all but its `<style>` blocks blanked, so that lines and columns stay. */
function stylesOf(component: string): string {
  const blank = (text: string): string => text.replace(/[^\n]/g, ' ');
  const parts = component.split(/(^<style\b[^<>]*>|<\/style>)/im);
  return parts.map((part, index) => (/^<style/i.test(parts[index - 1] ?? '') ? part : blank(part))).join('');
}

export async function sourceRulesIn(file: string, text: string): Promise<SourceRule[]> {
  const isLess = /\.less$/i.test(file) || (COMPONENT.test(file) && /<style[^<>]*lang=.less/.test(text));
  const syntax: Syntax = isLess ? 'less' : /\.css$/i.test(file) ? 'css' : 'scss';
  const rules = await writtenRules(COMPONENT.test(file) ? stylesOf(text) : text, syntax);
  return rules.map((rule) => ({ ...rule, file }));
}

export function indexSourceRules(rules: SourceRule[]): SourceRules {
  const index: SourceRules = new Map();
  for (const rule of rules) if (!index.get(rule.selectors)?.push(rule)) index.set(rule.selectors, [rule]);
  return index;
}

/** A library's `.btn` and the project's own `.btn` differ in what they declare. */
function couldBuild(source: SourceRule, built: WrittenRule): boolean {
  if ((source.conditions === '') !== (built.conditions === '')) return false;
  if (![...source.properties].every((name) => built.properties.has(name))) return false;
  return source.hasMixin || source.properties.size === built.properties.size;
}

function onlySourceOf(
  built: WrittenRule,
  index: SourceRules,
  isSource: (file: string) => boolean,
): SourceRule | undefined {
  const candidates = (index.get(built.selectors) ?? []).filter(
    (rule) => isSource(rule.file) && couldBuild(rule, built),
  );
  const exact = candidates.length > 1 ? candidates.filter((rule) => rule.conditions === built.conditions) : candidates;
  return exact.length === 1 ? exact[0] : undefined;
}

/** The source of each rule of a built stylesheet that has just one, by the rule's offset. */
export async function matchRules(
  builtText: string,
  index: SourceRules,
  isSource: (file: string) => boolean,
): Promise<Map<number, SourceRule>> {
  const claims = new Map<SourceRule, WrittenRule[]>();
  for (const built of await writtenRules(builtText, 'css')) {
    const source = onlySourceOf(built, index, isSource);
    if (source && !claims.get(source)?.push(built)) claims.set(source, [built]);
  }
  const matches = new Map<number, SourceRule>();
  for (const [source, claimants] of claims) {
    const [built, rival] =
      claimants.length > 1 ? claimants.filter((rule) => rule.conditions === source.conditions) : claimants;
    if (built && !rival) matches.set(built.offset, source);
  }
  return matches;
}
