// Finds where one rule is named by another, which then needs it to compile.
import { namesIn, patternOf, simpleSelectorsIn, withHoles } from '../../css/selector-pattern.ts';
import { allNodes, type SourceNode, type Syntax } from '../../css/source-tree.ts';

export interface Reference {
  /** A simple selector, such as `.btn`. It may have holes. */
  target: string;
  /** `call` is a Less rule that is used as a mixin or a map. */
  how: 'extend' | 'call';
  /** Undefined in a file that was not parsed. */
  node: SourceNode | undefined;
}

export const LESS_EXTEND = /:extend\(((?:[^()]|\([^()]*\))*)\)/g;
/** Tailwind's `@apply` and the `composes` of CSS modules name classes without their dot. */
const BORROWED_CLASSES = /(?:@apply\s|composes\s*:)([^;}\n]*)/g;
const LESS_CALL = /[.#][a-z_-][\w-]*\s*(?:[;([}]|!important)/i;

function extended(selectors: string, node: SourceNode | undefined): Reference[] {
  const targets = simpleSelectorsIn(patternOf(selectors.replace(/!optional|\sall\b/g, '')));
  return targets.map((target) => ({ target, how: 'extend', node }));
}

function called(text: string, node: SourceNode | undefined): Reference[] {
  return namesIn(text).map((target) => ({ target, how: 'call', node }));
}

const captured = (text: string, expression: RegExp): string[] =>
  Array.from(text.matchAll(expression), ([, inner = '']) => inner);

function borrowed(text: string, node: SourceNode | undefined): Reference[] {
  return captured(text, BORROWED_CLASSES).flatMap((names) => extended(` ${names}`.replace(/\s+\.?/g, ' .'), node));
}

export function referencesInTree(nodes: SourceNode[], syntax: Syntax): Reference[] {
  return allNodes(nodes).flatMap((node) => {
    const { kind, name, text } = node;
    if (kind === 'extend') return extended(text, node);
    if (kind === 'rule') return captured(text, LESS_EXTEND).flatMap((selectors) => extended(selectors, node));
    if (name === 'apply' || name === 'composes') return borrowed(`@apply ${text}`, node);
    if (syntax !== 'less' || kind === 'comment' || kind === 'mixin') return [];
    return kind === 'include' || LESS_CALL.test(text) ? called(text, node) : [];
  });
}

/** For what cannot be parsed, such as indented Sass or a component's `<style>`. It finds too many, not too few. */
export function referencesInText(text: string, mayBeLess: boolean): Reference[] {
  const selectors = [...captured(withHoles(text), /@extend\s([^;}\n]*)/g), ...captured(text, LESS_EXTEND)];
  const calls = mayBeLess ? text.split('\n').filter((line) => LESS_CALL.test(line)) : [];
  return [
    ...selectors.flatMap((each) => extended(each, undefined)),
    ...borrowed(text, undefined),
    ...calls.flatMap((line) => called(line, undefined)),
  ];
}
