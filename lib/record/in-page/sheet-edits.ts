// The rules that only a stylesheet's object knows, since scripts put them there.

/** For a `<style>` or `<link>` that scripts have edited, the rules that are still as its text has them. */
const writtenRules = new WeakMap<CSSStyleSheet, Set<CSSRule>>();

export const isBlobSheet = (sheet: CSSStyleSheet): boolean => sheet.href?.startsWith('blob:') === true;
export const isEdited = (sheet: CSSStyleSheet): boolean => writtenRules.has(sheet);

/** `group` is the rule, such as `@media`, that is about to be edited. */
export function noteEdit(sheet: CSSStyleSheet, group?: CSSRule): void {
  if (!sheet.ownerNode || isBlobSheet(sheet)) return;
  if (!isEdited(sheet)) writtenRules.set(sheet, new Set(sheet.cssRules));
  for (let rule = group ?? null; rule; rule = rule.parentRule) writtenRules.get(sheet)?.delete(rule);
}

export function scriptedCssOf(sheet: CSSStyleSheet): string {
  const written = writtenRules.get(sheet);
  return [...sheet.cssRules]
    .filter((rule) => !written?.has(rule))
    .map(({ cssText }) => cssText)
    .join('\n');
}
