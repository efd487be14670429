// Works out what each block of a source may emit, as a compiler would but with hardly any values: it takes every
// branch, and expands every mixin of the name that is included.
import type { ListedSelector } from '../../css/selector-list.ts';
import type { Library } from './library.ts';
import { LESS_EXTEND } from './references.ts';
import { interpolated, NO_VALUES, parameterValues, roundValues, type Values } from './sass-values.ts';
import { nestedPatterns, simpleSelectorsIn } from '../../css/selector-pattern.ts';
import { ancestorsOf, sassName, type SourceNode } from '../../css/source-tree.ts';

/** @limit pruning Expanding a source: {MAX_EXPANSION_STEPS} steps, then it is left and listed. */
export const MAX_EXPANSION_STEPS = 2_000_000;

export class ExpansionLimitError extends Error {}

interface FullSelector {
  pattern: string;
  /** The members of selector lists that it is made of: `.a .x` in `.a, .b { .x {} }` has `.a` and `.x`. */
  members: ListedSelector[];
}

export interface Emission extends FullSelector {
  /** The selector extends another, so it is also emitted in the other's rules. */
  isExtender: boolean;
}

/** What a block does, with all that is nested in it or included by it. */
export interface Effects {
  emissions: Emission[];
  /** The simple selectors and Less mixins that it declares. */
  names: Set<string>;
  /** What else it does, which would be lost with it. It completes "The block ...". */
  sideEffect?: string;
  /** Something in it takes `&` as one value, as `:not(&)` and `#{&}` do, so a shorter list would mean something else. */
  readsWholeList?: true;
}

interface Context {
  selectors: FullSelector[];
  isAtRoot: boolean;
  values: Values;
  /** The effects of the file's blocks that are being expanded, outermost first. */
  owners: Effects[];
  /** The mixins being expanded. Empty in the file's own text. */
  mixins: SourceNode[];
  /** The block that `@content` stands for, and where it was written. */
  content?: { include: SourceNode; context: Context };
}

/** The blocks around a Sass variable that do not contain its scope, so that the assignment outlives them. */
function blocksOutlivedBy(variable: SourceNode, { globalVariables }: Library): SourceNode[] {
  const name = sassName(variable.name);
  const ancestors = ancestorsOf(variable);
  if (ancestors.every(({ kind }) => kind === 'branch' || kind === 'loop') && globalVariables.has(name))
    return ancestors;
  const declares = ({ kind, text, children }: SourceNode): boolean =>
    (kind === 'loop' && text.includes(variable.name)) ||
    children.some((child) => child.kind === 'variable' && sassName(child.name) === name);
  return ancestors.slice(0, ancestors.findLastIndex(declares));
}

function readsWholeList({ kind, text }: SourceNode): boolean {
  return kind === 'rule' ? /[({][^]*&/.test(text) : kind !== 'extend' && kind !== 'comment' && text.includes('&');
}

export function expandSource(nodes: SourceNode[], library: Library): Map<SourceNode, Effects> {
  const effects = new Map<SourceNode, Effects>();
  let stepCount = 0;
  function step(): void {
    if (++stepCount > MAX_EXPANSION_STEPS) throw new ExpansionLimitError();
  }

  // Mixins that call each other emit one selector thousands of times, and each would be looked up in the build.
  const memberIds = new Map<ListedSelector, number>();
  const emittedKeys = new Map<Effects, Set<string>>();
  function idOf(member: ListedSelector): number {
    const id = memberIds.get(member) ?? memberIds.size;
    memberIds.set(member, id);
    return id;
  }

  function emit({ selectors, owners }: Context, isExtender: boolean): void {
    for (const selector of selectors) {
      step();
      const emission = { ...selector, isExtender };
      const key = `${isExtender} ${selector.members.map(idOf).join()} ${selector.pattern}`;
      for (const owner of owners) {
        const keys = emittedKeys.get(owner) ?? new Set<string>();
        if (!keys.has(key)) owner.emissions.push(emission);
        emittedKeys.set(owner, keys.add(key));
      }
    }
  }

  function affect(owners: (Effects | undefined)[], sideEffect: string): void {
    for (const owner of owners) if (owner) owner.sideEffect ??= sideEffect;
  }

  function declare({ owners }: Context, names: string[]): void {
    for (const owner of owners) for (const name of names) owner.names.add(name);
  }

  function expandRule(rule: SourceNode, context: Context): void {
    const selectors: FullSelector[] = [];
    const isAtRoot = context.isAtRoot || rule.name === 'at-root';
    const onlyParent = context.selectors.length === 1 ? context.selectors[0]?.pattern : undefined;
    for (const member of rule.members) {
      const selector = interpolated(member.selector.replace(LESS_EXTEND, ''), context.values, onlyParent);
      for (const { pattern, parents } of nestedPatterns(selector, context.selectors, isAtRoot)) {
        step();
        selectors.push({ pattern, members: [...parents.flatMap(({ members }) => members), member] });
        declare(context, simpleSelectorsIn(pattern));
      }
    }
    const inner = { ...context, selectors, isAtRoot: false };
    if (rule.text.includes(':extend(')) emit(inner, true);
    expandChildren(rule, inner);
  }

  function expandInclude(include: SourceNode, context: Context): void {
    const mixins = library.mixins.get(include.name);
    if (!mixins) return affect(context.owners, `includes ${include.name}, which was not found`);
    if (/^[.#][^]*[^@]\{/.test(include.text)) return affect(context.owners, `passes rules to ${include.name}`);
    for (const mixin of mixins) {
      // A mixin that calls itself in the same rule, as loops in Less do, emits nothing new.
      if (context.mixins.includes(mixin)) {
        if (ancestorsOf(include).some((each) => each.kind === 'rule' && each.start > mixin.start)) {
          affect(context.owners, `includes ${include.name}, which nests itself`);
        }
        // With other arguments it would, so it is expanded once more without any.
        if (context.mixins.indexOf(mixin) < context.mixins.lastIndexOf(mixin)) continue;
      }
      const values = context.mixins.includes(mixin) ? NO_VALUES : parameterValues(mixin, include, context.values);
      expandChildren(mixin, { ...context, values, mixins: [...context.mixins, mixin], content: { include, context } });
    }
  }

  function expandVariable(variable: SourceNode, { owners }: Context): void {
    if (variable.name.startsWith('@')) return;
    const sideEffect = `sets ${variable.name} for other rules`;
    const outlived = blocksOutlivedBy(variable, library);
    const isGlobal = variable.text.includes('!global') || !variable.name.startsWith('$');
    const leavesMixin = outlived.some(({ kind }) => kind === 'mixin');
    affect(isGlobal || leavesMixin ? owners : outlived.map((block) => effects.get(block)), sideEffect);
  }

  function expandChildren({ children }: SourceNode, context: Context): void {
    if (children.some(({ kind }) => kind === 'declaration')) {
      if (context.selectors.length === 0) affect(context.owners, 'has declarations outside any rule');
      emit(context, false);
    } else if (children.some(({ kind, text }) => kind === 'comment' && text.startsWith('/*'))) emit(context, false);
    for (const child of children) expand(child, context);
  }

  function expand(node: SourceNode, outer: Context): void {
    step();
    let context = outer;
    if (outer.mixins.length === 0) {
      const own = effects.get(node) ?? { emissions: [], names: new Set() };
      effects.set(node, own);
      context = { ...outer, owners: [...outer.owners, own] };
    }
    const setter = node.kind === 'comment' ? undefined : library.setterCalledIn(node.text);
    if (setter) affect(context.owners, `calls ${setter}(), which sets a variable for other rules`);
    if (readsWholeList(node)) for (const owner of context.owners) owner.readsWholeList = true;
    switch (node.kind) {
      case 'rule':
        return expandRule(node, context);
      case 'include':
        return expandInclude(node, context);
      case 'variable':
        return expandVariable(node, context);
      case 'extend':
        return emit(context, true);
      case 'mixin':
        return declare(context, [node.name]);
      case 'content': {
        if (!context.content) return;
        const { mixins, content, values } = context.content.context;
        return expandChildren(context.content.include, { ...context, mixins, content, values });
      }
      case 'at-root':
        return expandChildren(node, { ...context, isAtRoot: true });
      case 'condition':
      case 'branch':
        return expandChildren(node, context);
      case 'loop':
        for (const values of roundValues(node, context.values)) expandChildren(node, { ...context, values });
        return;
      case 'group':
        affect(context.owners, `holds @${node.name}`);
        return expandChildren(node, context);
      case 'import':
      case 'other':
        return affect(context.owners, `holds @${node.name}`);
      case 'comment':
        if (node.text.startsWith('/*!')) affect(context.owners, 'holds a licence comment');
    }
  }

  for (const node of nodes) expand(node, { selectors: [], isAtRoot: false, values: NO_VALUES, owners: [], mixins: [] });
  return effects;
}
