// What a stylesheet comes to: one declaration for each selector and longhand. Merging or splitting rules, as minifiers
// do, then makes no difference.
import type { Position } from '../positions.ts';
import { type Resolved, resolveList } from '../resolve.ts';
import { canonicalAtRule } from './canonical.ts';

/** One selector of a rule, or an at-rule that defines something, such as `@keyframes spin`. */
export interface Subject {
  /** The same wherever the same selector stands under the same at-rules. */
  key: string;
  selector: string;
  /** Absent for an at-rule, and for a selector that cannot be read. */
  resolved?: Resolved;
  /** Outermost first. */
  atRules: string[];
  /** The path of its layer: `['a', 'b']` in `@layer a.b`. An anonymous layer has a name that starts with a space. */
  layers: string[];
  /** The preludes of the blocks around its declarations in its own file, as written, without layers and other selectors. */
  blocks?: string[];
  stylesheet: string;
  /** Absent for the text of a `<style>`. */
  url?: string;
  line: number;
  column: number;
}

/** A declaration as its author wrote it. Its longhands share this, for all selectors of the rule. */
export interface WrittenDeclaration extends Position {
  name: string;
  /** Without `!important`. */
  value: string;
  /** Where its style rule starts. */
  rule: Position;
}

export interface Declaration {
  subject: Subject;
  /** A longhand, `all`, or the kind of a definition, such as `@keyframes`. Each mention of a layer is a `@layer`. */
  property: string;
  /** In its canonical spelling. */
  value: string;
  /** As the browser spells it, or as written where it does not tell. For an at-rule, all of it. */
  text: string;
  isImportant: boolean;
  /** Absent for an at-rule, and in a rule that the browser rejects. */
  written?: WrittenDeclaration;
}

/** The at-rules and the layer that a stylesheet is linked or imported under. */
export type Surroundings = Pick<Subject, 'atRules' | 'layers'>;

export const keyOfAtRules = (atRules: string[]): string => atRules.map(canonicalAtRule).join('');

/** For a rule that stands in no stylesheet, such as what `style` attributes set. */
export function plainSubject(selector: string): Subject {
  const [first] = resolveList(selector);
  const resolved = typeof first === 'object' ? first : undefined;
  return { key: selector, selector, resolved, atRules: [], stylesheet: '', layers: [], line: 1, column: 1 };
}

export function keyframesNameOf({ selector }: Subject): string | undefined {
  return /^@(?:-webkit-)?keyframes ["']?(.*?)["']?$/.exec(selector)?.[1];
}

/** By name, each `@keyframes` within its conditions. The last one whose conditions hold is in force. */
export function keyframesTexts(declarations: Declaration[]): Map<string, string> {
  const texts = new Map<string, string>();
  // One with a vendor's prefix never replaces one without.
  for (const kind of ['@-webkit-keyframes', '@keyframes']) {
    for (const { subject, text } of declarations.filter(({ property }) => property === kind)) {
      const name = keyframesNameOf(subject) ?? '';
      const conditions = subject.atRules.filter((atRule) => /^@(media|supports)/.test(atRule));
      texts.set(name, (texts.get(name) ?? '') + conditions.reduceRight((inner, each) => `${each}{${inner}}`, text));
    }
  }
  return texts;
}

export function within({ atRules, layers }: Surroundings, declarations: Declaration[]): Declaration[] {
  if (atRules.length === 0) return declarations;
  const context = keyOfAtRules(atRules);
  const placed = new Map(
    [...new Set(declarations.map(({ subject }) => subject))].map((subject) => [
      subject,
      {
        ...subject,
        key: context + subject.key,
        atRules: [...atRules, ...subject.atRules],
        layers: [...layers, ...subject.layers],
      },
    ]),
  );
  return declarations.map((each) => ({ ...each, subject: placed.get(each.subject) ?? each.subject }));
}
