import type { Library } from './library.ts';

export const htmx: Library = {
  directiveOf({ name }) {
    // The attribute `_` holds hyperscript.
    if (!/^(data-)?hx-|^_/.test(name)) return undefined;
    return /hx-(get|post|put|patch|delete|boost|swap)\b/.test(name) ? ['reshapes', 'takes-in-pages'] : [];
  },
};
