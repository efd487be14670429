// Finds the styles that Angular's `@Component({ … })` holds or names.
import type { StyleBlock } from '../css/style-blocks.ts';

const STRING = String.raw`\x60[^\x60]*\x60|'[^'\n]*'|"[^"\n]*"`;
const STYLES = new RegExp(String.raw`\b(styles|styleUrls?)\s*:\s*(\[(?:\s|,|${STRING})*\]|${STRING})`, 'dg');

/** `urls` are the stylesheets that get the component's scope. */
export function angularStyles(script: string): { blocks: StyleBlock[]; urls: string[] } {
  const [blocks, urls]: [StyleBlock[], string[]] = [[], []];
  if (!script.includes('@Component(')) return { blocks, urls };
  const scope = /ViewEncapsulation\.(None|\w*ShadowDom)/.test(script) ? 'global' : 'scoped';
  for (const { 1: key, 2: value = '', indices } of script.matchAll(STYLES)) {
    for (const { 0: string, index } of value.matchAll(new RegExp(STRING, 'g'))) {
      const start = (indices?.[2]?.[0] ?? 0) + index + 1;
      if (key === 'styles') blocks.push({ start, end: start + string.length - 2, syntax: 'scss', scope });
      else if (scope === 'scoped') urls.push(string.slice(1, -1));
    }
  }
  return { blocks, urls };
}
