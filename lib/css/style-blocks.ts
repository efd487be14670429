// Finds the `<style>` blocks of a Vue, Svelte or Astro component.

export interface StyleBlock {
  /** The offsets of the text between the tags. */
  start: number;
  end: number;
  /** `sass` is the indented syntax, and `other` is a language such as Stylus. */
  syntax: 'css' | 'scss' | 'less' | 'sass' | 'other';
  scope: 'scoped' | 'module' | 'global';
}

const ATTRIBUTES = String.raw`(?:"[^"]*"|'[^']*'|\{(?:[^{}]|\{[^{}]*\})*\}|[^<>"'{])*`;
/** What may spell a `<style>` and be none: Astro's front matter, comments and scripts. Then the tags that matter. */
const TOKEN = new RegExp(
  [
    String.raw`^\s*---[^]*?\n---`,
    String.raw`<!--[^]*?(?:-->|$)|\{\s*/\*[^]*?(?:\*/|$)`,
    String.raw`<(?<raw>script|style)(?=[\s>])(?<attributes>${ATTRIBUTES})(?<!/)>(?<body>[^]*?)(?:</\k<raw>\s*>|$)`,
    String.raw`<(?<slash>/?)(?<holder>template|svelte:head|svg)(?=[\s>])${ATTRIBUTES}(?<!/)>`,
  ].join('|'),
  'dg',
);
const ATTRIBUTE = /([^\s=]+)(?:\s*=\s*(?:"([^"]*)"|'([^']*)'|(\{.*?\}+|\S+)))?/gs;
const SYNTAXES = new Map<string, StyleBlock['syntax']>([
  ...['css', 'postcss', 'pcss'].map((lang) => [lang, 'css'] as const),
  ...(['scss', 'sass', 'less'] as const).map((lang) => [lang, lang] as const),
]);

export const isComponent = (file: string): boolean => /\.(vue|svelte|astro)$/i.test(file);

function scopeOf(file: string, attributes: Map<string, string>, isNested: boolean): StyleBlock['scope'] {
  if (/\.vue$/i.test(file)) return attributes.has('module') ? 'module' : attributes.has('scoped') ? 'scoped' : 'global';
  // Svelte leaves a `<style>` inside an element as it is.
  if (isNested && /\.svelte$/i.test(file)) return 'global';
  return ['global', 'is:global', 'is:inline'].some((name) => attributes.has(name)) ? 'global' : 'scoped';
}

/** In the order of the text. The file's name tells the framework, and so what a plain `<style>` means. */
export function styleBlocks(text: string, file: string): StyleBlock[] {
  const blocks: StyleBlock[] = [];
  let depth = 0;
  for (const { groups = {}, indices, index } of text.matchAll(TOKEN)) {
    if (groups.holder) depth = Math.max(0, depth + (groups.slash ? -1 : 1));
    const [start, end] = indices?.groups?.body ?? [];
    const isInString = /["'`]/.test(text[index - 1] ?? '');
    if (groups.raw !== 'style' || start === undefined || end === undefined || isInString) continue;
    const attributes = new Map(
      [...(groups.attributes ?? '').matchAll(ATTRIBUTE)].map(([, name = '', ...values]) => [name, values.join('')]),
    );
    const lang = attributes.get('lang') ?? attributes.get('type')?.replace('text/', '') ?? 'css';
    const syntax = SYNTAXES.get(lang.toLowerCase()) ?? 'other';
    blocks.push({ start, end, syntax, scope: scopeOf(file, attributes, depth > 0) });
  }
  return blocks;
}

/** A part of a text, with spaces for all that stands before it, so that offsets, lines and columns stay. */
export function inPlace(text: string, { start, end }: Pick<StyleBlock, 'start' | 'end'>): string {
  return text.slice(0, start).replace(/[^\r\n]/g, ' ') + text.slice(start, end);
}
