// Gives each selector of a stylesheet its full meaning: what `&` and `:scope` stand for, and the scopes around it.
import { searchDepthOf, sizeOf } from './complexity.ts';
import { type AtRule, type Container, type Scan, StylesheetLimitError } from './scan.ts';
import { splitSelectorList } from './selector-list.ts';
import { excludingParts, parseSelector, type Part, partsOf, type Selector } from './selector.ts';
import { startOf, Tokens, TokenType } from './tokens.ts';

/**
 * Each `&` repeats its parent, so a few nested lines can stand for millions of parts.
 * @limit css Selector: {MAX_SELECTOR_PARTS} parts with `&` expanded, and {MAX_SEARCH_DEPTH} levels like `:is(a b) c`,
 * then it is `unknown`.
 */
export const MAX_SELECTOR_PARTS = 5000;
/** A browser tries every ancestor again for each `:is(a b) c` inside another, so the time multiplies. */
export const MAX_SEARCH_DEPTH = 6;
/** @limit css Stylesheet's selectors: {MAX_STYLESHEET_PARTS} parts, then `limit-exceeded`. */
const MAX_STYLESHEET_PARTS = 5_000_000;

export interface Scope {
  /** Undefined where the scope is the parent of the `<style>` or `<link>`. */
  start: Selector[] | undefined;
  end: Selector[];
}

export interface Resolved {
  /** The selector as written, before `&` and `:scope` are replaced. */
  written: Selector;
  selector: Selector;
  /** Outermost first. */
  scopes: Scope[];
}

/** Why a selector cannot be judged. */
export type Unresolved = 'invalid' | 'too-complex';

interface Context {
  nesting: Part;
  /** What `&` stands for, if it can be written in its place. */
  soleParent?: Selector;
  scope: Part;
  /** What a selector is relative to if it contains neither `&` nor `:scope`. */
  anchor: 'nesting' | 'scope' | undefined;
  scopes: Scope[];
  hasDefaultNamespace?: boolean;
}

const placeholder = (name: 'is' | 'scope', selectors: Selector[]): Part => ({
  kind: 'pseudo-class',
  name,
  text: '',
  selectors,
});
const parseConstant = (list: string): Selector[] => list.split(',').map((text) => parseSelector(text) ?? []);

const ROOT = placeholder('is', parseConstant(':root,:host'));
const ANYWHERE = parseConstant('*,:host');
const TOP_LEVEL: Context = { nesting: ROOT, scope: ROOT, anchor: undefined, scopes: [] };

/**
 * `:is()` ignores another browser's pseudo-classes and never matches a pseudo-element, so unwrapping a parent that has
 * one would change the meaning.
 */
const needsIs = ([{ kind, name }]: [Part, boolean]): boolean =>
  kind === 'pseudo-element' || (kind === 'pseudo-class' && name.startsWith('-'));

/** Rewrites `:is(a b) c` as `a b c`, which means the same and needs no nested search. */
function flatten(selector: Selector, { nesting, soleParent = [] }: Context): Selector {
  const [[first, ...rest], last] = [selector, soleParent.at(-1)];
  if (!last || first?.parts[0] !== nesting) return selector;
  const merged = first.parts.length > 1 ? { ...last, parts: [...last.parts, ...first.parts.slice(1)] } : last;
  return [...soleParent.slice(0, -1), merged, ...rest];
}

const isScope = ({ kind, name }: Part): boolean => kind === 'pseudo-class' && name === 'scope';

function substitute(selector: Selector, context: Context): Selector {
  const replace = (part: Part): Part => {
    if (part.kind === 'nesting') return context.nesting;
    if (isScope(part)) return context.scope;
    return part.selectors ? { ...part, selectors: part.selectors.map((inner) => substitute(inner, context)) } : part;
  };
  return selector.map(({ combinator, parts }) => ({ combinator, parts: parts.map(replace) }));
}

/** A query knows no namespace, and `a:not(svg|a)` is not `a:not(*|a)`. A default namespace is that of each bare tag. */
function excludesByNamespace(selector: Selector, { hasDefaultNamespace }: Context): boolean {
  const hasPrefix = ({ text }: Part): boolean => text.startsWith('*|');
  const mixesNamespaces = hasDefaultNamespace && [...partsOf(selector)].some(([part]) => hasPrefix(part));
  return [...excludingParts(selector)].some(
    (part) => part.isWidened || (mixesNamespaces && part.kind === 'tag' && !hasPrefix(part)),
  );
}

/**
 * Resolves one selector against the rules around it. Inside `.a, .b { }`:
 *
 *   &:hover   becomes   :is(.a,.b):hover
 *   > p       becomes   :is(.a,.b) > p
 */
function resolveIn(context: Context, text: string): Resolved | Unresolved {
  const written = parseSelector(text);
  const { anchor, scopes } = context;
  if (!written || (!anchor && written[0]?.combinator)) return 'invalid';
  const selector = /&|:scope|\\/i.test(text) ? substitute(written, context) : [...written];
  const [first] = selector;
  const namesAnchor = ([part]: [Part, boolean]): boolean =>
    part.kind === 'nesting' || (anchor === 'scope' && isScope(part));
  if (anchor && first && (first.combinator || ![...partsOf(written)].some(namesAnchor))) {
    selector.splice(
      0,
      1,
      { combinator: '', parts: [context[anchor]] },
      { ...first, combinator: first.combinator || ' ' },
    );
  }
  if (sizeOf(selector) > MAX_SELECTOR_PARTS) return 'too-complex';
  if ((anchor || text.includes('|')) && excludesByNamespace(selector, context)) return 'too-complex';
  const flat = context.soleParent ? flatten(selector, context) : selector;
  return searchDepthOf(flat) > MAX_SEARCH_DEPTH ? 'too-complex' : { written, selector: flat, scopes };
}

/** Resolves each member of a selector list. Without a context it is a top-level list, such as one passed with `-s`. */
export function resolveList(list: string, context = TOP_LEVEL): (Resolved | Unresolved)[] {
  return splitSelectorList(list).map(({ selector }) => resolveIn(context, selector));
}

function allResolved(members: (Resolved | Unresolved)[]): Selector[] | Unresolved {
  const selectors: Selector[] = [];
  for (const member of members) {
    if (typeof member === 'string') return member;
    selectors.push(member.selector);
  }
  return selectors;
}

/** The two selector lists of `(.card) to (.content)`. */
export function scopeLists(prelude: string): { start?: string; end?: string } {
  const tokens = new Tokens(prelude);
  const lists: { start?: string; end?: string } = {};
  let next: 'start' | 'end' = 'start';
  while (!tokens.at(TokenType.EOF)) {
    const [isList, from] = [tokens.at(TokenType.OpenParen), startOf(tokens.current) + 1];
    if (tokens.at(TokenType.Ident)) next = 'end';
    tokens.skipValue();
    if (isList) lists[next] = prelude.slice(from, tokens.consumedTo - 1);
  }
  return lists;
}

function enterScope(outer: Context, { prelude }: AtRule): Context | Unresolved {
  const lists = scopeLists(prelude);
  const start = lists.start === undefined ? undefined : allResolved(resolveList(lists.start, outer));
  if (typeof start === 'string') return start;
  const root = placeholder('scope', start ?? ANYWHERE);
  const inner: Context = { ...outer, soleParent: undefined, nesting: root, scope: root, anchor: 'scope', scopes: [] };
  const end = lists.end === undefined ? [] : allResolved(resolveList(lists.end, inner));
  if (typeof end === 'string') return end;
  const hasWidenedLimit = end.some((limit) => [...partsOf(limit)].some(([{ isWidened }]) => isWidened));
  return hasWidenedLimit ? 'too-complex' : { ...inner, scopes: [...outer.scopes, { start, end }] };
}

function enterRule(outer: Context, members: (Resolved | Unresolved)[]): Context | Unresolved {
  const list = allResolved(members);
  if (typeof list === 'string') return list;
  const soleParent = list.length === 1 ? list.find((only) => ![...partsOf(only)].some(needsIs)) : undefined;
  return { ...outer, nesting: placeholder('is', list), soleParent, anchor: 'nesting' };
}

/** Resolves every selector of the stylesheet, in the order of the text. */
export function resolveSelectors({ rules, atRules }: Scan): (Resolved | Unresolved)[] {
  const hasDefaultNamespace = atRules.some(
    ({ name, prelude }) => name === 'namespace' && /^(url\(|["'])/i.test(prelude),
  );
  const topLevel = { ...TOP_LEVEL, hasDefaultNamespace };
  const contexts = new Map<Container, Context | Unresolved>();
  const parents = new Set(rules.map(({ parent }) => parent));
  function contextInside(container: Container | undefined): Context | Unresolved {
    if (!container) return topLevel;
    let context = contexts.get(container) ?? contextInside(container.container);
    if (!contexts.has(container) && typeof context !== 'string' && 'name' in container && container.name === 'scope') {
      context = enterScope(context, container);
    }
    contexts.set(container, context);
    return context;
  }

  let partCount = 0;
  return rules.flatMap((rule, index) => {
    const context = contextInside(rule.container);
    if (typeof context === 'string') return rule.selectors.map(() => context);
    const members = rule.selectors.map(({ selector }) => resolveIn(context, selector));
    for (const member of members) partCount += typeof member === 'string' ? 0 : sizeOf(member.selector);
    if (partCount > MAX_STYLESHEET_PARTS) {
      throw new StylesheetLimitError(`has selectors of more than ${MAX_STYLESHEET_PARTS} parts in all`);
    }
    if (parents.has(index)) contexts.set(rule, enterRule(context, members));
    return members;
  });
}
