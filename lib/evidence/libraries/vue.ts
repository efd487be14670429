import { isInMethodBeside } from '../scripts/syntax.ts';
import type { Library } from './library.ts';

export const vue: Library = {
  // Vue 3 reaches the DOM through one object of operations, and Vue 2 through a virtual node's `elm`.
  originOf(element) {
    const isElm =
      element.type === 'MemberExpression' && element.property.type === 'Identifier' && element.property.name === 'elm';
    return isElm || isInMethodBeside(element, 'insertStaticContent') ? 'rendered' : undefined;
  },
  directiveOf({ name }) {
    if (!/^[:@#]|^(data-)?v-/.test(name)) return undefined;
    return /v-(for|if|else|html|text)\b/.test(name) ? ['reshapes'] : [];
  },
};
