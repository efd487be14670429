// Does what a bundler does with an `@import` of plain CSS, which Sass and Less leave as it is.
import { parseCss } from './parse-css.ts';

/** The address, and then a layer and conditions. */
const IMPORTED = /^(?:url\(\s*)?(["']?)(.+?)\1\s*(?:\)|(?<=["']))\s*(layer(?:\(([^)]*)\))?)?(.*)$/s;

export interface ImportedCss {
  text: string;
  /** What an address in that text names. */
  read: ReadImport;
}
export type ReadImport = (address: string) => ImportedCss | undefined;

/** An import that `read` does not know stays. One that leads back to a text on its own way gives nothing. */
export function withImportsInlined(css: string, read: ReadImport, outer: string[] = []): string {
  const root = parseCss(css);
  for (const node of root.nodes.filter((each) => each.type === 'atrule').filter(({ name }) => name === 'import')) {
    const [, , address = '', layer, layerName = '', conditions = ''] = IMPORTED.exec(node.params) ?? [];
    const imported = read(address);
    if (!imported) continue;
    let text = outer.includes(imported.text) ? '' : withImportsInlined(imported.text, imported.read, [...outer, css]);
    if (layer) text = `@layer ${layerName} {${text}}`;
    if (conditions.trim()) text = `@media ${conditions} {${text}}`;
    node.replaceWith(parseCss(text).nodes);
  }
  return root.toString();
}
