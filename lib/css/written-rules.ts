// The rules of a stylesheet as a person wrote it, in CSS, SCSS or Less, in a form that a build leaves unchanged.
import type { AtRule, ChildNode, Root, Rule } from 'postcss';
import { splitSelectorList } from './selector-list.ts';

export type Syntax = 'css' | 'scss' | 'less';

/** Nested lists multiply. A rule with more selectors than this is left out. */
const MAX_SELECTORS = 500;
/** At-rules whose contents are no rules where they stand. */
const NOT_RULES = /^(mixin|function|(-\w+-)?keyframes|font-face)$/i;
/** What frameworks add to each selector of a component's styles. */
const SCOPING = /\[(data-v-|data-astro-cid-|_ngcontent-)[\w-]+\]|:where\(\.(svelte|astro)-\w+\)|\.svelte-\w+/g;

export interface WrittenRule {
  offset: number;
  line: number;
  column: number;
  /** The whole selector list, with nesting resolved and spelling evened out. */
  selectors: string;
  /** The enclosing at-rules, evened out likewise. */
  conditions: string;
  /** The first word of each property, such as `margin`, since a minifier merges longhands. */
  properties: Set<string>;
  /** Whether it calls a mixin, which may add any property. */
  hasMixin: boolean;
}

/** `A > b::before[x="1"]` becomes `A>b:before[x=1]`, and Vite's `._card_vlob7_1` becomes `.card`. */
function evenedOut(text: string): string {
  return text
    .replace(SCOPING, '')
    .replace(/\._([\w-]+)_[a-z\d]{3,5}_\d+\b/g, '.$1')
    .replace(/\s+/g, ' ')
    .replace(/ ?([>+~,=]) ?|([(:]) | (\))|["']/g, '$1$2$3')
    .replace(/\*?::?/g, ':');
}

/** `.a, .b` with `&-x, i` inside gives `.a-x, .a i, .b-x, .b i`. */
function resolved(parents: string[], list: string): string[] {
  const own = splitSelectorList(list).map(({ selector }) => selector);
  if (parents.length === 0) return own;
  return parents.flatMap((parent) =>
    own.map((selector) => (selector.includes('&') ? selector.split('&').join(parent) : `${parent} ${selector}`)),
  );
}

const isMixinCall = (node: ChildNode): boolean =>
  node.type === 'atrule' && (/^(include|apply)$/.test(node.name) || 'mixin' in node);

function writtenRule(block: Rule | AtRule, selectors: string[], conditions: string[]): WrittenRule {
  const { offset = 0, line = 1, column = 1 } = block.source?.start ?? {};
  const nodes = block.nodes ?? [];
  const names = nodes.flatMap((node) => (node.type === 'decl' && !/^[$@]/.test(node.prop) ? [node.prop] : []));
  return {
    offset,
    line,
    column,
    selectors: selectors.map(evenedOut).sort().join(),
    conditions: conditions.map((condition) => evenedOut(condition).replaceAll(' ', '')).join(),
    properties: new Set(
      names.map((name) =>
        name
          .toLowerCase()
          .replace(/^-\w+-/, '')
          .replace(/(?<=\w)-.*/, ''),
      ),
    ),
    hasMixin: nodes.some(isMixinCall),
  };
}

function* rulesIn(nodes: ChildNode[], parents: string[], conditions: string[]): Generator<WrittenRule> {
  for (const node of nodes) {
    if (node.type === 'rule') {
      const selectors = resolved(parents, node.selector);
      if (selectors.length > MAX_SELECTORS) continue;
      yield writtenRule(node, selectors, conditions);
      yield* rulesIn(node.nodes, selectors, conditions);
    } else if (node.type === 'atrule' && node.nodes && !NOT_RULES.test(node.name)) {
      const inner = [...conditions, `@${node.name}${node.params}`];
      // `.a { @media print { top: 0 } }` is built into a rule of its own.
      if (parents.length > 0) yield writtenRule(node, parents, inner);
      yield* rulesIn(node.nodes, parents, inner);
    }
  }
}

async function parse(text: string, syntax: Syntax): Promise<Root> {
  const { default: parser } = await {
    css: () => import('postcss'),
    scss: () => import('postcss-scss'),
    less: () => import('postcss-less'),
  }[syntax]();
  // PostCSS would read the file that a `sourceMappingURL` comment names.
  return parser.parse(text, { map: false }) as Root;
}

/** No rules if the text cannot be parsed. */
export async function writtenRules(text: string, syntax: Syntax): Promise<WrittenRule[]> {
  return parse(text, syntax)
    .then(({ nodes }) => [...rulesIn(nodes, [], [])])
    .catch(() => []);
}
