// Parses SCSS, Less and CSS into one kind of tree, so that the rest of the patch knows no dialect's syntax.
import { type AtRule, type ChildNode, parse as parseCss, type Root, type Rule } from 'postcss';
import less from 'postcss-less';
import scss from 'postcss-scss';
import { positionFinder } from './positions.ts';
import { type ListedSelector, splitSelectorList } from './selector-list.ts';
import { inPlace, type StyleBlock } from './style-blocks.ts';

export type Syntax = 'scss' | 'less' | 'css';

/** A file of any other kind, such as one for PostCSS, is most likely to parse as SCSS. */
export const syntaxOfFile = (file: string): Syntax =>
  /\.less$/i.test(file) ? 'less' : /\.css$/i.test(file) ? 'css' : 'scss';

export const isModuleFile = (file: string): boolean => /\.module\.\w+$/i.test(file);

/** `condition` is `@media` and its like, `branch` is `@if` or `@else`, and `group` is `@layer` or `@scope`. */
type Kind =
  | 'rule'
  | 'declaration'
  | 'variable'
  | 'comment'
  | 'message'
  | 'mixin'
  | 'function'
  | 'include'
  | 'content'
  | 'extend'
  | 'import'
  | 'condition'
  | 'branch'
  | 'loop'
  | 'at-root'
  | 'group'
  | 'other';

export interface SourceNode {
  kind: Kind;
  /** A property, a variable, a mixin or a function, or else the at-rule's keyword. */
  name: string;
  /** The selector, value or prelude, without comments. */
  text: string;
  /** A rule's selectors. Their offsets are into `text`. */
  members: ListedSelector[];
  start: number;
  end: number;
  line: number;
  column: number;
  parent: SourceNode | undefined;
  children: SourceNode[];
}

type Meaning = Pick<SourceNode, 'kind' | 'name' | 'text'>;

const AT_RULE_KINDS = new Map(
  (
    [
      ['condition', 'media supports container starting-style'],
      ['group', 'layer scope'],
      ['branch', 'if else elseif'],
      ['loop', 'each for while'],
      ['import', 'import use forward'],
      ['message', 'warn debug error return'],
      ['declaration', 'apply'],
      ['content', 'content'],
      ['extend', 'extend'],
      ['at-root', 'at-root'],
      ['mixin', 'mixin'],
      ['function', 'function'],
      ['include', 'include'],
    ] as const
  ).flatMap(([kind, keywords]) => keywords.split(' ').map((keyword): [string, Kind] => [keyword, kind])),
);

const LESS_MIXIN = /^([.#][\w-]+)\s*\(/;
const LESS_GUARD = /\s+when\s*(\(|not\b)[^]*/;

/** Sass takes `_` and `-` in a name for the same. A module's namespace is dropped: `theme.add_gap` is `add-gap`. */
export function sassName(text: string): string {
  return (/^(?:[\w-]+\.)?(\$?[^\s(){};:]*)/.exec(text)?.[1] ?? '').replaceAll('_', '-');
}

function meaningOfRule({ selector }: Rule, syntax: Syntax): Meaning {
  // Sass nests properties: `font: { family: serif }`.
  if (selector.endsWith(':')) return { kind: 'declaration', name: selector, text: '' };
  if (syntax !== 'less') return { kind: 'rule', name: '', text: selector };
  const mixinName = LESS_MIXIN.exec(selector)?.[1];
  if (mixinName) return { kind: 'mixin', name: mixinName, text: selector };
  return { kind: 'rule', name: '', text: selector.replace(LESS_GUARD, '') };
}

function meaningOfAtRule(node: AtRule, written: string): Meaning {
  const { name, params: text } = node;
  if ('variable' in node || name.endsWith(':')) return { kind: 'variable', name: `@${name}`, text };
  if ('mixin' in node) {
    const path = written.replace(/[(;!][^]*/, '').match(/[.#][^\s.#>]+/g);
    return { kind: 'include', name: path?.at(-1) ?? '', text: written };
  }
  const kind = AT_RULE_KINDS.get(name) ?? 'other';
  if (kind === 'at-root' && text !== '') return { kind: text.startsWith('(') ? 'other' : 'rule', name, text };
  return { kind, name: ['mixin', 'function', 'include'].includes(kind) ? sassName(text) : name, text };
}

function meaningOf(node: ChildNode, written: () => string, syntax: Syntax): Meaning {
  if (node.type === 'comment') return { kind: 'comment', name: '', text: written() };
  if (node.type === 'rule') return meaningOfRule(node, syntax);
  if (node.type === 'atrule') return meaningOfAtRule(node, 'mixin' in node ? written() : '');
  const { prop: name, value: text } = node;
  if (syntax === 'less' && text.startsWith('extend(')) return { kind: 'extend', name, text: text.slice(7, -1) };
  if (syntax === 'less' && /^[.#]/.test(name)) return { kind: 'other', name, text: written() };
  return { kind: syntax === 'scss' && /^([\w-]+\.)?\$/.test(name) ? 'variable' : 'declaration', name, text };
}

/** Throws if the text does not parse. It must have no byte-order mark. */
export function parseSource(text: string, syntax: Syntax): SourceNode[] {
  const parse = { scss: scss.parse, less: less.parse, css: parseCss }[syntax];
  // Without this, PostCSS would read the file that a `sourceMappingURL` comment names.
  const root = parse(text, { map: { prev: false } }) as Root;
  const positionOf = positionFinder(text);
  function convert(node: ChildNode, parent: SourceNode | undefined): SourceNode {
    const start = node.source?.start?.offset ?? 0;
    const end = node.source?.end?.offset ?? start;
    const meaning = meaningOf(node, () => text.slice(start, end), syntax);
    const members = meaning.kind === 'rule' ? splitSelectorList(meaning.text).filter(({ selector }) => selector) : [];
    const converted: SourceNode = { ...meaning, members, start, end, ...positionOf(start), parent, children: [] };
    if ('nodes' in node) converted.children = (node.nodes ?? []).map((child) => convert(child, converted));
    return converted;
  }
  return root.nodes.map((node) => convert(node, undefined));
}

/** A block's nodes, at their places in the whole file. Indented Sass and Stylus give none. Throws as `parseSource` does. */
export function parseBlock(text: string, block: StyleBlock): SourceNode[] {
  return block.syntax === 'sass' || block.syntax === 'other' ? [] : parseSource(inPlace(text, block), block.syntax);
}

/** The nodes and all that is nested in them, in the order of the text. */
export function allNodes(nodes: readonly SourceNode[]): SourceNode[] {
  return nodes.flatMap((node) => [node, ...allNodes(node.children)]);
}

/** Innermost first. */
export function ancestorsOf({ parent }: SourceNode): SourceNode[] {
  return parent ? [parent, ...ancestorsOf(parent)] : [];
}
