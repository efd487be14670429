// The rules and `style` attributes that may apply to a frame's matches, with their declarations as written. Pure.
import { groupBy } from '../../../collections/maps.ts';
import type { DeclarationRef } from '../../../contracts/results/explanation.ts';
import { STYLE_ATTRIBUTE } from '../../../contracts/results/style-attribute.ts';
import type { Longhand } from '../../../css/edits/browser-reading.ts';
import type { Declaration, Subject, WrittenDeclaration } from '../../../css/edits/declarations.ts';
import { cutDeclaration } from '../../../css/edits/flatten.ts';
import { splitAtPseudoElement } from '../../../css/query.ts';
import type { Resolved } from '../../../css/resolve.ts';
import { scanStylesheet } from '../../../css/scan.ts';
import { type Part, partsOf } from '../../../css/selector.ts';
import type { Names } from '../../../css/states/switchable-parts.ts';
import { pseudoElementOf } from '../../../css/states/selector-ways.ts';
import type { PlacedText } from '../../../page/cascades/page-stylesheets.ts';
import type { Match } from '../in-page/matched-elements.ts';

const ROLLS_BACK = /\brevert-(layer|rule)\b/i;
const VENDOR_PREFIX = /(^|[^\w-])-[a-z]+-/i;

/** One declaration, under one selector of its rule. */
export interface Entry {
  ref: DeclarationRef;
  /** The same under each selector of the rule. */
  source: object;
  /** None if the browser rejects it. */
  longhands: string[];
  /** A keyword with which it hands the value on to a weaker declaration. */
  rollback?: string;
  /** Absent in a `style` attribute. */
  rule?: Rule;
}

/** One selector of a rule. */
export interface Rule {
  subject: Subject;
  sheet: SheetInTrees;
  pseudoElement: string;
  /** Where its stylesheet is, seen from the element: around it for `::part()`, inside it for `:host` and `::slotted()`. */
  context: 'same' | 'outer' | 'inner';
  /** Such as `*::before`, which is not meant for any one pseudo-element. */
  isUniversal: boolean;
  entries: Entry[];
}

/** Its declarations stand within the at-rules that it is linked under. */
export interface SheetInTrees extends PlacedText {
  treeIndexes: number[];
}

function contextOf({ selector }: Resolved): Rule['context'] {
  const names = [...partsOf(selector.slice(-1))].flatMap(([{ kind, name }]) => (kind.startsWith('pseudo') ? name : []));
  if (names.includes('part')) return 'outer';
  return names.some((name) => /^(slotted|host|host-context)$/.test(name)) ? 'inner' : 'same';
}

const isBarePseudo = ({ kind, name, selectors }: Part): boolean =>
  kind.startsWith('pseudo') && !selectors && name !== 'scope';

/** A quick test that spares asking the browser about most rules. */
export function matchFilter(matches: Match[], names: Names): (subject: Subject) => boolean {
  const known = new Set(matches.flatMap((match) => match.names).map((name) => name.toLowerCase()));
  const tags = new Set(['*', '', ...matches.map(({ tag }) => tag.toLowerCase())]);
  const isKnown = ({ kind, name }: Part): boolean => (kind === 'class' ? known : tags).has(name.toLowerCase());
  function fits(parts: Part[]): boolean {
    const lacking = parts.filter((part) => (part.kind === 'class' || part.kind === 'tag') && !isKnown(part));
    // Asking the scripts is slow, and a class is staged only on the root or where another part picks the element out.
    const mayGain = tags.has('html') || parts.some((part) => !lacking.includes(part) && !isBarePseudo(part));
    return lacking.every(({ kind, name }) => mayGain && kind === 'class' && names.mayAdd(kind, name));
  }
  return ({ resolved }) =>
    resolved !== undefined && (fits(resolved.selector.at(-1)?.parts ?? []) || contextOf(resolved) !== 'same');
}

function entryOf(rule: Rule, written: WrittenDeclaration, longhands: Declaration[]): Entry {
  const { selector, atRules, stylesheet } = rule.subject;
  const { name: property, value, line: declarationLine, column: declarationColumn } = written;
  const isImportant = longhands.some((each) => each.isImportant);
  const place = { stylesheet, ...written.rule, declarationLine, declarationColumn };
  return {
    ref: { selector, atRules, property, value, isImportant, ...place },
    source: written,
    longhands: longhands.map((each) => each.property),
    rollback: ROLLS_BACK.exec(value)?.[0],
    rule,
  };
}

/**
 * In the order of the text. A rule with another nested between its declarations comes in two pieces, to keep that order.
 * What this browser rejects is left out if it is meant for another.
 */
export function rulesIn(sheet: SheetInTrees, isWanted: (subject: Subject) => boolean): Rule[] {
  // A browser spells no value for what is left of a shorthand with `var()` in a rule that a script made.
  const isMistake = ({ property, text }: Declaration): boolean =>
    text !== '' && !VENDOR_PREFIX.test(`${property} ${text}`);
  const rejected = new Set(sheet.rejected.filter(isMistake));
  const wanted = [sheet.declarations, [...rejected]].flatMap((all) =>
    all.filter(({ subject, written }) => written && isWanted(subject)),
  );
  const rules: Rule[] = [];
  let open = new Map<Subject, Rule>();
  for (const [written, declarations] of groupBy(wanted, (each) => each.written as WrittenDeclaration)) {
    const bySubject = groupBy(declarations, ({ subject }) => subject);
    if (![...bySubject.keys()].every((subject) => open.has(subject))) {
      open = new Map([...bySubject.keys()].map((subject) => [subject, emptyRule(subject, sheet)]));
      rules.push(...open.values());
    }
    for (const [subject, rule] of open) {
      const longhands = (bySubject.get(subject) ?? []).filter((each) => !rejected.has(each));
      rule.entries.push(entryOf(rule, written, longhands));
    }
  }
  return rules;
}

function emptyRule(subject: Subject, sheet: SheetInTrees): Rule {
  const resolved = subject.resolved as Resolved;
  const parts = splitAtPseudoElement(resolved.selector).element.at(-1)?.parts ?? [];
  const isUniversal = parts.every(({ kind, name }) => kind === 'tag' && name === '*');
  const pseudoElement = pseudoElementOf(resolved);
  return { subject, sheet, pseudoElement, context: contextOf(resolved), isUniversal, entries: [] };
}

/** The declarations in a `style` attribute, as written. */
export function splitStyle(style: string): string[] {
  const text = `a{${style}`;
  const { rules, declarations } = scanStylesheet(text);
  return declarations.filter(({ container }) => container === rules[0]).map(({ start, end }) => text.slice(start, end));
}

/** `longhands` are what the browser makes of the text. */
export function attributeEntry(text: string, longhands: Longhand[]): Entry[] {
  const { name: property, value } = cutDeclaration(text);
  if (longhands.length === 0 && (!property || VENDOR_PREFIX.test(text))) return [];
  const isImportant = longhands.some(([, , is]) => is);
  const place = { stylesheet: STYLE_ATTRIBUTE, line: 1, column: 1, declarationLine: 1, declarationColumn: 1 };
  const ref = { selector: STYLE_ATTRIBUTE, atRules: [], property, value, isImportant, ...place };
  return [{ ref, source: ref, longhands: longhands.map(([name]) => name), rollback: ROLLS_BACK.exec(value)?.[0] }];
}
