/** Reads through the prototype, since `<input name=getAttribute>` hides the method on its form. */
export const attributeOf = (element: Element, name: string): string | null =>
  Element.prototype.getAttribute.call(element, name);

/** The names in the value of a `class` or `part` attribute. */
export const classesIn = (value: string | null): string[] => value?.match(/[^ \t\n\f\r]+/g) ?? [];
