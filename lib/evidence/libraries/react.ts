import { nameOf } from '../scripts/syntax.ts';
import type { Library } from './library.ts';

export const react: Library = {
  members: { markup: 'dangerouslySetInnerHTML' },
  // A fiber keeps its element under this name, which minifiers leave.
  originOf: (element) =>
    element.type === 'MemberExpression' && nameOf(element) === 'stateNode' ? 'rendered' : undefined,
};
