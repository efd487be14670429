import type { Library } from './library.ts';

export const alpine: Library = {
  directiveOf({ name }) {
    if (!/^(data-)?x-/.test(name)) return undefined;
    return /x-(for|if|html|text|teleport)\b/.test(name) ? ['reshapes'] : [];
  },
};
