import { parse, type Root } from 'postcss';

/** Left to itself, PostCSS would read the source map that a comment in the text names. */
export const parseCss = (css: string): Root => parse(css, { map: { prev: false } });
