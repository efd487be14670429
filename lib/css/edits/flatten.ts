// Flattens a stylesheet into the declarations that the browser accepts, each with its place in the text.
import { type Position, positionFinder } from '../positions.ts';
import { selectorText } from '../query.ts';
import { type Resolved, resolveSelectors, type Unresolved } from '../resolve.ts';
import {
  addressIn,
  type AtRule,
  type Container,
  type Declaration as ScannedDeclaration,
  type Scan,
  type ScannedRule,
  scanStylesheet,
  spellAtRule,
} from '../scan.ts';
import { takingTurns } from '../take-turns.ts';
import { Tokens, valueOf } from '../tokens.ts';
import { type AskBrowser, type BrowserReading, isGroupingRule, readInBrowser } from './browser-reading.ts';
import { canonicalAtRule, canonicalSelector, canonicalValue } from './canonical.ts';
import {
  type Declaration,
  keyOfAtRules,
  type Subject,
  type Surroundings,
  type WrittenDeclaration,
} from './declarations.ts';
import { groupBy, memoized } from '../../collections/maps.ts';
import { plainValue } from './plain-values.ts';

/** What a declaration straight in `@scope` applies to. */
const SCOPE_ROOT = ':where(:scope)';
/** Of browsers that are gone. */
const OBSOLETE = /-(ms|o)-|progid:|^[*_]|\\9/i;

export interface Import extends Surroundings {
  address: string;
  /** The layers that are named before it, and its own. */
  layerMentions: Declaration[];
  /** Stands for the file, if that is not known. */
  unread: Declaration;
}

export interface FlatStylesheet {
  imports: Import[];
  declarations: Declaration[];
  /** What this browser rejects, and another may take. */
  rejected: Declaration[];
}

export interface Origin extends Pick<Subject, 'stylesheet' | 'url'> {
  /** Tells its anonymous layers from those of other stylesheets. */
  textId: string;
}

type Node = Container | ScannedDeclaration;

interface Flattener extends FlatStylesheet {
  text: string;
  origin: Origin;
  reading: BrowserReading;
  children: Map<Container | undefined, Node[]>;
  resolved: Map<ScannedRule, (Resolved | Unresolved)[]>;
  positionOf(offset: number): Position;
  canonicalValue(value: string, property: string): string;
}

interface Context extends Surroundings {
  /** The key of the at-rules. */
  key: string;
  /** What the declarations here apply to. */
  subjects: Subject[];
  /** The preludes of the blocks around, without those of layers. */
  blocks: string[];
  isKept: boolean;
}

const TOP_LEVEL: Context = { key: '', atRules: [], layers: [], subjects: [], blocks: [], isKept: true };

/** Stands in for the rule that CSS implies around the declarations in a `@scope`. */
function rootRuleOf(scope: AtRule): ScannedRule {
  const [{ end, blockStart = end }, selectors] = [scope, [{ selector: SCOPE_ROOT }]];
  return { line: 1, column: 1, bytes: 0, atRules: [], selectors, start: blockStart, blockStart, end, container: scope };
}

/** `key` is the selector's own part of it. */
function subjectAt(
  { origin: { stylesheet, url }, positionOf }: Flattener,
  node: Node,
  context: Context,
  { key, selector, resolved, blocks }: Pick<Subject, 'key' | 'selector' | 'resolved' | 'blocks'>,
): Subject {
  const [{ atRules, layers }, { line, column }] = [context, positionOf(node.start)];
  return { key: context.key + key, selector, resolved, blocks, atRules, layers, stylesheet, url, line, column };
}

function definition(flattener: Flattener, rule: AtRule, context: Context, selector: string, text: string): Declaration {
  const subject = subjectAt(flattener, rule, context, { key: canonicalAtRule(selector), selector });
  return { subject, property: `@${rule.name}`, value: canonicalAtRule(text), text, isImportant: false };
}

const layerPath = ({ origin }: Flattener, name: string, { start }: AtRule): string[] =>
  name.trim() === '' ? [` ${origin.textId} ${start}`] : name.split('.').map((part) => part.trim());

function layerMention(flattener: Flattener, rule: AtRule, context: Context, name: string): Declaration {
  const layers = [...context.layers, ...layerPath(flattener, name, rule)];
  const text = `@layer ${name.trim()}`.trim();
  return definition(flattener, { ...rule, name: 'layer' }, { ...context, layers }, text, text);
}

/** `@import "a.css" layer(x) supports(top: 0) print` gives `@supports (top: 0)`, `@media print` and the layer `x`. */
function conditionsOfImport(prelude: string): { conditions: string[]; layer?: string } {
  const tokens = new Tokens(prelude);
  const found: { conditions: string[]; layer?: string } = { conditions: [] };
  tokens.skipBlanks();
  tokens.skipValue();
  for (tokens.skipBlanks(); /^(layer|supports)$/i.test(valueOf(tokens.current)); tokens.skipBlanks()) {
    const start = tokens.consumedTo;
    tokens.skipValue();
    const written = prelude.slice(start, tokens.consumedTo);
    if (/^layer/i.test(written)) found.layer = written.slice('layer('.length, -1);
    else found.conditions.push(`@supports ${written.slice('supports'.length)}`);
  }
  const media = prelude.slice(tokens.consumedTo).trim();
  if (media) found.conditions.push(`@media ${media}`);
  return found;
}

function addImport(flattener: Flattener, rule: AtRule): void {
  const address = addressIn(rule.prelude);
  if (!address) return;
  const { conditions, layer } = conditionsOfImport(rule.prelude);
  const context = { ...TOP_LEVEL, atRules: conditions, key: keyOfAtRules(conditions) };
  const own = layer === undefined ? [] : [layerMention(flattener, rule, context, layer)];
  const text = `@import url("${address}")`;
  flattener.imports.push({
    address,
    atRules: [...conditions, ...own.map((mention) => mention.text)],
    layers: own.flatMap(({ subject }) => subject.layers),
    layerMentions: [...flattener.declarations.splice(0), ...own],
    unread: definition(flattener, rule, TOP_LEVEL, text.replace(/\?.*"/s, '?…"'), text),
  });
}

function addDefinition(flattener: Flattener, rule: AtRule, context: Context): void {
  const spelled = context.isKept ? flattener.reading.spellingOf(rule) : '';
  if (rule.name === 'layer') {
    for (const name of spelled ? spelled.slice('@layer'.length, -1).split(',') : [])
      flattener.declarations.push(layerMention(flattener, rule, context, name));
    return;
  }
  const isInStyleRule = (node?: Container): boolean => !!node && ('selectors' in node || isInStyleRule(node.container));
  if (!spelled || isInStyleRule(rule.container)) return;
  // The browser spells no value for what is left of a shorthand with `var()`, and all of `all` at great length.
  const written = flattener.text.slice(rule.start, rule.end);
  const text = /: ;/.test(spelled) || /[{;\s]all\s*:/i.test(written) ? written : spelled;
  const family = rule.name === 'font-face' ? /font-family: "?([^;"]+)/.exec(spelled)?.[1] : undefined;
  const selector = family ? `@font-face ${family}` : spellAtRule(rule).replace(/^(@function [^(]+).*/, '$1');
  flattener.declarations.push(definition(flattener, rule, context, selector, text));
}

/** Takes the text of one declaration. Without a colon it has no name. */
export function cutDeclaration(text: string): Pick<WrittenDeclaration, 'name' | 'value'> {
  const colon = text.indexOf(':');
  const name = text.slice(0, Math.max(colon, 0)).trim();
  const value = text.slice(colon + 1).replace(/(!\s*important\s*)?;?$/i, '');
  return { name: name.startsWith('--') ? name : name.toLowerCase(), value: value.trim() };
}

function writtenAt({ text, positionOf }: Flattener, node: ScannedDeclaration): WrittenDeclaration {
  let rule = node.container;
  while (rule && 'name' in rule && rule.name !== 'scope') rule = rule.container;
  const { name, value } = cutDeclaration(text.slice(node.start, node.end));
  const { line, column } = positionOf(node.start);
  return { name, value, line, column, rule: positionOf((rule ?? node).start) };
}

function addDeclaration(flattener: Flattener, node: ScannedDeclaration, { subjects, isKept }: Context): void {
  const own = writtenAt(flattener, node);
  const [{ name, value }, written] = [own, isKept ? own : undefined];
  const add = (list: Declaration[], property: string, text: string, isImportant: boolean, spelling = text): void => {
    const canonical = flattener.canonicalValue(spelling, property);
    for (const subject of subjects) list.push({ subject, property, value: canonical, text, isImportant, written });
  };
  const longhands = flattener.reading.longhandsOf(node);
  if (longhands.length === 0 && name && !OBSOLETE.test(flattener.text.slice(node.start, node.end)))
    add(flattener.rejected, name, value, false);
  for (const [property, told, isImportant] of longhands) {
    const list = isKept ? flattener.declarations : flattener.rejected;
    // `margin: var(--a)` and `margin-inline: var(--a)` may give one longhand different parts of `--a`.
    if (told === '' && !property.startsWith('--')) add(list, property, value, isImportant, `${name} ${value}`);
    else add(list, property, told, isImportant);
  }
}

function subjectsOf(flattener: Flattener, rule: ScannedRule, context: Context, place: Node = rule): Subject[] {
  const isNested = rule.parent !== undefined;
  return rule.selectors.flatMap(({ selector: written }, index) => {
    if (!context.isKept && OBSOLETE.test(written)) return [];
    const found = flattener.resolved.get(rule)?.[index];
    const resolved = typeof found === 'object' ? found : undefined;
    const full = resolved
      ? selectorText(resolved.selector)
      : `${context.subjects.map(({ key }) => key).join()} ${written}`;
    // Where `:scope` or `&` is written, and where it is implied, the elements are the same but not the specificity.
    const identity = canonicalSelector(resolved?.scopes.length ? `${full} ${written}` : full);
    const selector = (resolved && isNested ? full : written).replace(/\s+/g, ' ');
    return [
      subjectAt(flattener, place, context, { key: identity, selector, resolved, blocks: [...context.blocks, written] }),
    ];
  });
}

function contextInside(flattener: Flattener, rule: AtRule, outer: Context): Context {
  const own = spellAtRule(rule);
  const ownBlocks = rule.name === 'layer' ? [] : [own];
  const context = {
    ...outer,
    blocks: [...outer.blocks, ...ownBlocks],
    key: outer.key + canonicalAtRule(own),
    atRules: [...outer.atRules, own],
    layers: rule.name === 'layer' ? [...outer.layers, ...layerPath(flattener, rule.prelude, rule)] : outer.layers,
    isKept: flattener.reading.keeps(rule),
  };
  const [root] = rule.name === 'scope' ? (flattener.children.get(rule) ?? []) : [];
  if (root && 'selectors' in root) return { ...context, subjects: subjectsOf(flattener, root, context, rule) };
  const subjects = outer.subjects.map(({ key, selector, resolved, blocks = [] }) =>
    subjectAt(flattener, rule, context, {
      key: key.slice(outer.key.length),
      selector,
      resolved,
      blocks: [...blocks, ...ownBlocks],
    }),
  );
  return { ...context, subjects };
}

function visit(flattener: Flattener, node: Node, outer: Context): void {
  let context: Context;
  if ('selectors' in node) {
    const isKept = flattener.reading.keeps(node);
    const blocks = [...outer.blocks, node.selectors.map(({ selector }) => selector).join()];
    context = { ...outer, isKept, blocks, subjects: subjectsOf(flattener, node, { ...outer, isKept }) };
  } else if (!('name' in node)) return addDeclaration(flattener, node, outer);
  else if (!isGroupingRule(node)) return addDefinition(flattener, node, outer);
  else {
    context = contextInside(flattener, node, outer);
    if (node.name === 'layer' && context.isKept)
      flattener.declarations.push(layerMention(flattener, node, outer, node.prelude));
  }
  for (const child of flattener.children.get(node) ?? []) visit(flattener, child, context);
}

function treeOf(scan: Scan): Pick<Flattener, 'children' | 'resolved'> {
  const rules = [...scan.rules, ...scan.atRules.filter(({ name }) => name === 'scope').map(rootRuleOf)];
  const members = resolveSelectors({ ...scan, rules }).values();
  const resolved = new Map(rules.map((rule) => [rule, rule.selectors.map(() => members.next().value ?? 'invalid')]));
  const nodes = [...rules, ...scan.atRules, ...scan.declarations].sort((a, b) => a.start - b.start);
  return { resolved, children: groupBy(nodes, ({ container }) => container) };
}

/** Throws a `StylesheetLimitError` if it is too deep or too complex. */
export async function flattenStylesheet(
  text: string,
  origin: Origin,
  ask: AskBrowser,
  signal?: AbortSignal,
): Promise<FlatStylesheet> {
  const pause = takingTurns(signal);
  const scan = scanStylesheet(text);
  await pause();
  const reading = await readInBrowser(text, scan, ask);
  const values = new Map<string, string>();
  const flattener: Flattener = {
    imports: [],
    declarations: [],
    rejected: [],
    text,
    origin,
    reading,
    ...treeOf(scan),
    positionOf: positionFinder(text),
    canonicalValue(value, property) {
      const key = `${property}:${value}`;
      if (!values.has(key)) values.set(key, canonicalValue(plainValue(property, value), property));
      return values.get(key) ?? '';
    },
  };
  let mayImport = true;
  for (const node of flattener.children.get(undefined) ?? []) {
    await pause();
    if (mayImport && 'name' in node && node.name === 'import') addImport(flattener, node);
    else visit(flattener, node, TOP_LEVEL);
    if (mayImport) mayImport = !endsImports(flattener, node as Container);
  }
  const { imports, declarations, rejected } = flattener;
  return { imports, declarations, rejected };
}

/** The same text under another name, which spares parsing it again. */
export function withOrigin(flat: FlatStylesheet, { stylesheet, url }: Origin): FlatStylesheet {
  const subjectFor = memoized((subject: Subject): Subject => ({ ...subject, stylesheet, url }));
  const moved = (declaration: Declaration): Declaration => ({
    ...declaration,
    subject: subjectFor(declaration.subject),
  });
  return {
    imports: flat.imports.map((each) => ({
      ...each,
      layerMentions: each.layerMentions.map(moved),
      unread: moved(each.unread),
    })),
    declarations: flat.declarations.map(moved),
    rejected: flat.rejected.map(moved),
  };
}

/** Only `@layer` statements may stand before an `@import`, and none between two. What is rejected does not count. */
function endsImports({ reading, imports }: Flattener, node: Container): boolean {
  if ('selectors' in node || isGroupingRule(node)) return reading.keeps(node);
  return reading.spellingOf(node) !== '' && (node.name !== 'layer' || imports.length > 0);
}
