// Turbo, and those that swap pages in the same way: Turbolinks, pjax and Unpoly.
import type { Library } from './library.ts';

export const turbo: Library = {
  directiveOf: ({ tag, name }) =>
    (tag === 'turbo-frame' && name === 'id') || /^(data-(turbo|pjax)|up-(follow|target|submit|layer))/.test(name)
      ? ['reshapes', 'takes-in-pages']
      : undefined,
};
