// Finds the styles that Angular's `@Component({ … })` holds or names.
import type { StyleBlock } from '../css/style-blocks.ts';

const STRING = String.raw`\x60[^\x60]*\x60|'[^'\n]*'|"[^"\n]*"`;
const STYLES = new RegExp(String.raw`\b(styles|styleUrls?)\s*:\s*(\[(?:\s|,|${STRING})*\]|${STRING})`, 'dg');

export interface AngularComponent {
  blocks: StyleBlock[];
  /** The stylesheets that get the component's scope. */
  urls: string[];
}

function componentAt(offset: number, text: string): AngularComponent {
  const { blocks, urls }: AngularComponent = { blocks: [], urls: [] };
  const scope = /ViewEncapsulation\.(None|\w*ShadowDom)/.test(text) ? 'global' : 'scoped';
  for (const { 1: key, 2: value = '', indices } of text.matchAll(STYLES)) {
    for (const { 0: string, index } of value.matchAll(new RegExp(STRING, 'g'))) {
      const start = offset + (indices?.[2]?.[0] ?? 0) + index + 1;
      if (key === 'styles') blocks.push({ start, end: start + string.length - 2, syntax: 'scss', scope });
      else if (scope === 'scoped') urls.push(string.slice(1, -1));
    }
  }
  return { blocks, urls };
}

export function angularComponents(script: string): AngularComponent[] {
  const starts = [...script.matchAll(/@Component\(/g)].map(({ index }) => index);
  return starts.map((start, at) => componentAt(start, script.slice(start, starts[at + 1])));
}
