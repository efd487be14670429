// Angular's compiled templates and renderer, and the directives of Angular and AngularJS in markup.
import { type AnyNode, isCall, isFunction, isInMethodBeside, nameOf, parentOf, stringOf } from '../scripts/syntax.ts';
import type { Library } from './library.ts';

const MAX_UPDATE_DEPTH = 6;

/** A template updates its bindings under `if (flags & 2)`. */
function isInUpdate(call: AnyNode): boolean {
  for (let [node, depth] = [parentOf(call), 0]; node && !isFunction(node) && depth < MAX_UPDATE_DEPTH; depth++) {
    const test = node.type === 'IfStatement' ? node.test : node.type === 'LogicalExpression' ? node.left : undefined;
    if (test?.type === 'BinaryExpression' && test.operator === '&') {
      return [test.left, test.right].some((side) => side.type === 'Literal' && side.value === 2);
    }
    node = parentOf(node);
  }
  return false;
}

export const angular: Library = {
  // `class="col{{ n }}"` becomes `interpolate('col', n, '')`, or `classMap(interpolate('col', n))`.
  piecesOf(call) {
    const isText = call.arguments.map((argument) => stringOf(argument) !== undefined);
    const start = isText.indexOf(false) - 1;
    if (start < 0 || !isText.slice(start).every((is, index) => is === (index % 2 === 0))) return undefined;
    const outer = parentOf(call);
    const isWhole = isText.at(-1) || (isCall(outer) && outer.callee !== call);
    return isWhole && isInUpdate(call) ? call.arguments.slice(start) : undefined;
  },
  originOf: (element) => (isInMethodBeside(element, 'selectRootElement') ? 'rendered' : undefined),
  isStylesheet(text) {
    const property = parentOf(parentOf(text));
    const component = nameOf(property) === 'styles' ? parentOf(property) : undefined;
    return component?.type === 'ObjectExpression' && component.properties.some((each) => nameOf(each) === 'decls');
  },
  directiveOf({ name }) {
    if (!/^[[(*]|^(data-)?ng[-:]/.test(name)) return undefined;
    return /^\*|\b(repeat|if|switch|include|view|bind|options)\b/.test(name) ? ['reshapes'] : [];
  },
};
