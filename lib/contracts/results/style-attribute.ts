// The HTML report bundles this file, so it loads no zod.

/** The `selector` and the `stylesheet` of a declaration in an element's own `style`. */
export const STYLE_ATTRIBUTE = 'style attribute';
