// Says which keyframes, fonts and custom properties a page names outside its stylesheets. What stylesheets name
// depends on the verdicts of all pages, so lib/verdicts/definition-verdicts.ts decides that.
import type { DefinitionFinding, DefinitionUse } from '../contracts/results/definition.ts';
import type { Definition } from '../contracts/results/stylesheet.ts';
import type { Evidence } from '../contracts/results/verdict.ts';
import { safelistedNames } from '../css/safelist.ts';
import { strongerFinding } from './stronger-finding.ts';

/**
 * Markup that is audited apart may be put into another page, so names that this page does not define are kept too.
 * @limit css Definitions that a page's markup uses from other pages: the first {MAX_UNDEFINED_NAMES} count.
 */
const MAX_UNDEFINED_NAMES = 2000;
/** Browsers ask for these by name, for form controls and for text without a font. */
const DEFAULT_FONTS =
  /^(arial|helvetica( neue)?|times( new roman)?|courier( new)?|consolas|menlo|segoe ui|(sans-)?serif|monospace|system-ui|-apple-system)$/i;

const IN_MARKUP: DefinitionFinding = { status: 'used', count: 0, reason: 'markup' };
const IN_BROWSER: DefinitionFinding = { status: 'possible', count: 0, reason: 'browser' };
export const SAFELISTED_DEFINITION: DefinitionFinding = { status: 'possible', count: 0, reason: 'safelist' };

export interface Mentions {
  /** The keys that markup names. */
  markup: number[];
  script: (name: string) => Evidence | undefined;
  source: ((name: string) => Evidence | undefined) | undefined;
  /** The address of a stylesheet that did not arrive, and so may name anything. */
  unreached?: string;
}

function inUnreached(file: string): DefinitionFinding {
  const evidence = { file, line: 1, text: '(it did not load in the audit)', strength: 'guess' } as const;
  return { status: 'possible', count: 0, reason: 'late-stylesheet', evidence };
}

export function definitionUses(definitions: Definition[], mentions: Mentions, safelist: string[]): DefinitionUse[] {
  const byKey = new Map(definitions.map((definition) => [definition.key, definition]));
  const safelisted = safelistedNames(safelist, [...new Set(definitions.map(({ name }) => name))]);
  const uses = new Map<number, DefinitionFinding>();
  let undefinedCount = 0;
  for (const key of mentions.markup) {
    if (byKey.has(key) || undefinedCount++ < MAX_UNDEFINED_NAMES) uses.set(key, IN_MARKUP);
  }
  for (const [key, { kind, name }] of byKey) {
    if (uses.has(key)) continue;
    const findings = (['script', 'source'] as const).flatMap((reason): DefinitionFinding[] => {
      const evidence = mentions[reason]?.(name);
      return evidence ? [{ status: 'possible', count: 0, reason, evidence }] : [];
    });
    if (mentions.unreached !== undefined) findings.push(inUnreached(mentions.unreached));
    if (safelisted.has(name)) findings.push(SAFELISTED_DEFINITION);
    if (kind === 'font-face' && DEFAULT_FONTS.test(name)) findings.push(IN_BROWSER);
    if (findings.length > 0) uses.set(key, findings.reduce(strongerFinding));
  }
  return [...uses];
}

/** The strongest finding for each key. */
export function mergeDefinitionUses(uses: DefinitionUse[]): DefinitionUse[] {
  const merged = new Map<number, DefinitionFinding>();
  for (const [key, finding] of uses) merged.set(key, strongerFinding(merged.get(key) ?? finding, finding));
  return [...merged].sort(([a], [b]) => a - b);
}
