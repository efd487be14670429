// Flattens a stylesheet into declarations, one for each selector and property. Merging or splitting rules, as
// minifiers do, then makes no difference.
import { positionFinder } from '../positions.ts';
import { selectorText } from '../query.ts';
import { type Resolved, resolveSelectors } from '../resolve.ts';
import { addressIn, type AtRule, type Container, GROUPING_RULES, scanStylesheet, spellAtRule } from '../scan.ts';
import { selectorIdentity } from '../selector-identity.ts';
import { Tokens, TokenType, valueOf } from '../tokens.ts';
import { canonicalAtRule, canonicalValue } from './canonical.ts';

/** One selector of a rule, or an at-rule that defines something, such as `@keyframes spin`. */
export interface Subject {
  /** The same wherever the same selector stands under the same at-rules. */
  key: string;
  selector: string;
  /** Absent for an at-rule, and for a selector that cannot be read. */
  resolved?: Resolved;
  /** Outermost first. */
  atRules: string[];
  stylesheet: string;
  line: number;
}

export interface Declaration {
  subject: Subject;
  /** For an at-rule that defines something, its name, such as `@keyframes`. */
  property: string;
  /** In its canonical spelling. */
  value: string;
  /** As written. For an at-rule, all of it. */
  text: string;
}

export interface Import {
  address: string;
  /** What its `layer`, `supports()` and media list come to. */
  atRules: string[];
}

export interface FlatStylesheet {
  imports: Import[];
  declarations: Declaration[];
}

export const keyOfAtRules = (atRules: string[]): string => atRules.map(canonicalAtRule).join('');

export function keyframesNameOf({ selector }: Subject): string | undefined {
  return /^@(?:-webkit-)?keyframes ["']?(.*?)["']?$/.exec(selector)?.[1];
}

/** By name, the text of each `@keyframes` in force. One with a vendor's prefix never replaces one without. */
export function keyframesTexts(declarations: Declaration[]): Map<string, string> {
  const ofKind = (kind: string): [string, string][] =>
    declarations
      .filter(({ property }) => property === kind)
      .map(({ subject, text }) => [keyframesNameOf(subject) ?? '', text]);
  return new Map([...ofKind('@-webkit-keyframes'), ...ofKind('@keyframes')]);
}

function importOf({ prelude }: AtRule): Import[] {
  const address = addressIn(prelude);
  if (!address) return [];
  const tokens = new Tokens(prelude);
  const atRules: string[] = [];
  tokens.skipValue();
  for (tokens.skipBlanks(); /^(layer|supports)$/i.test(valueOf(tokens.current)); tokens.skipBlanks()) {
    const start = tokens.consumedTo;
    tokens.skipValue();
    const written = prelude.slice(start, tokens.consumedTo);
    atRules.push(`@${written.replace(/^layer\((.*)\)$/is, 'layer $1').replace(/^supports/i, 'supports ')}`);
  }
  const media = prelude.slice(tokens.consumedTo).trim();
  return [{ address, atRules: media ? [...atRules, `@media ${media}`] : atRules }];
}

/** The `name: value` pairs in a stretch of a block that holds no nested rule. */
function* pairsIn(text: string): Generator<[property: string, value: string]> {
  const tokens = new Tokens(text);
  for (tokens.skipBlanks(); !tokens.at(TokenType.EOF); tokens.skipBlanks()) {
    const start = tokens.consumedTo;
    let colon: number | undefined;
    while (!tokens.at(TokenType.Semicolon) && !tokens.at(TokenType.CloseCurly) && !tokens.at(TokenType.EOF)) {
      if (tokens.at(TokenType.Colon)) colon ??= tokens.consumedTo;
      tokens.skipValue();
    }
    if (colon !== undefined) {
      const name = text
        .slice(start, colon)
        .replace(/\/\*.*?\*\//gs, '')
        .trim();
      yield [name.startsWith('--') ? name : name.toLowerCase(), text.slice(colon + 1, tokens.consumedTo).trim()];
    }
    tokens.take();
  }
}

/** `stylesheet` is what to call it. Throws a `StylesheetLimitError` if it is too deep or too complex. */
export function flattenStylesheet(text: string, stylesheet: string): FlatStylesheet {
  const scan = scanStylesheet(text);
  const resolvedSelectors = resolveSelectors(scan).values();
  const nodes = [...scan.rules, ...scan.atRules].sort((a, b) => a.start - b.start);
  const children = new Map<Container | undefined, Container[]>();
  for (const node of nodes) if (!children.get(node.container)?.push(node)) children.set(node.container, [node]);
  const flat: FlatStylesheet = { imports: [], declarations: [] };
  const values = new Map<string, string>();
  let mayImport = true;
  const positionOf = positionFinder(text);

  function declare(subjects: Subject[], stretch: string): void {
    for (const [property, written] of pairsIn(stretch)) {
      const value = values.get(`${property}:${written}`) ?? canonicalValue(written, property);
      values.set(`${property}:${written}`, value);
      for (const subject of subjects) flat.declarations.push({ subject, property, value, text: written });
    }
  }

  function define(rule: AtRule, atRules: string[]): void {
    const whole = text.slice(rule.start, rule.end);
    const family =
      rule.name === 'font-face' ? /font-family\s*:\s*["']?([^;}"']+)/i.exec(whole)?.[1]?.trim() : undefined;
    const selector = family ? `@font-face ${family}` : spellAtRule(rule);
    const key = keyOfAtRules([...atRules, selector]);
    const subject = { key, selector, atRules, stylesheet, line: positionOf(rule.start).line };
    flat.declarations.push({ subject, property: `@${rule.name}`, value: canonicalAtRule(whole), text: whole });
  }

  function visitBlock(block: Container, subjects: Subject[], atRules: string[]): void {
    let from = (block.blockStart ?? block.end) + 1;
    for (const child of children.get(block) ?? []) {
      declare(subjects, text.slice(from, child.start));
      visit(child, subjects, atRules);
      from = child.end;
    }
    declare(subjects, text.slice(from, block.end));
  }

  function visit(node: Container, outer: Subject[], atRules: string[]): void {
    if ('selectors' in node) {
      const context = keyOfAtRules(atRules);
      const subjects = node.selectors.map(({ selector: written }): Subject => {
        const found = resolvedSelectors.next().value;
        const resolved = typeof found === 'object' ? found : undefined;
        const selector = resolved && outer.length > 0 ? selectorText(resolved.selector) : written;
        const key = context + (resolved ? selectorIdentity(selectorText(resolved.selector)) : written);
        return {
          key,
          selector: selector.replace(/\s+/g, ' '),
          resolved,
          atRules,
          stylesheet,
          line: node.line,
        };
      });
      return visitBlock(node, subjects, atRules);
    }
    if (node.name === 'layer') define({ ...node, end: node.blockStart ?? node.end }, atRules);
    if (node.blockStart !== undefined && GROUPING_RULES.has(node.name)) {
      const own = spellAtRule(node);
      const place = { atRules: [...atRules, own], line: positionOf(node.start).line };
      const subjects = outer.map((each) => ({ ...each, ...place, key: each.key + keyOfAtRules([own]) }));
      visitBlock(node, subjects, place.atRules);
    } else if (node.name === 'import' && mayImport) flat.imports.push(...importOf(node));
    else if (!/^(charset|import|layer)$/.test(node.name)) define(node, atRules);
  }

  for (const node of children.get(undefined) ?? []) {
    mayImport &&= node.blockStart === undefined;
    visit(node, [], []);
  }
  return flat;
}

/** The declarations of a stylesheet that is linked or imported under these at-rules. */
export function withinAtRules(atRules: string[], declarations: Declaration[]): Declaration[] {
  if (atRules.length === 0) return declarations;
  const context = keyOfAtRules(atRules);
  return declarations.map(({ subject, ...declaration }) => ({
    ...declaration,
    subject: { ...subject, key: context + subject.key, atRules: [...atRules, ...subject.atRules] },
  }));
}
