// Finds the keyframes, fonts and custom properties that markup names outside its stylesheets.
import { Parser } from 'htmlparser2';
import { keysNamedIn, mayNameDefinitions } from '../../css/references.ts';

/** SVG has `font-family`, and animates it with the last three. `face` is of `<font>`. */
const FONT_ATTRIBUTES = new Set(['font-family', 'face']);
const ANIMATED_VALUES = new Set(['from', 'to', 'values']);

export interface MarkupStyles {
  keys: number[];
  /** The addresses of `<use>` elements. What they draw inherits the page's variables and sees its fonts. */
  spriteAddresses: string[];
}

function declarationOf(name: string, value: string, attributes: Record<string, string>): string | undefined {
  if (name === 'style') return value;
  const isFont = FONT_ATTRIBUTES.has(name) || (attributes.attributename === 'font-family' && ANIMATED_VALUES.has(name));
  if (isFont) return `font-family:${value.replaceAll(';', ',')}`;
  return /var\(/i.test(value) ? value : undefined;
}

/** A page's `<style>` is judged as a stylesheet, unless it is inert. In a sprite every one counts. */
export function readMarkupStyles(html: string, isSprite = false): MarkupStyles {
  const [texts, addresses] = [new Set<string>(), new Set<string>()];
  let inertDepth = isSprite ? 1 : 0;
  let style: string | undefined;
  const parser = new Parser({
    onopentag(tag, attributes) {
      if (tag === 'template' || tag === 'noscript') inertDepth++;
      if (tag === 'style' && inertDepth > 0) style = '';
      if (tag === 'use') addresses.add((attributes.href ?? attributes['xlink:href'] ?? '').replace(/#.*/s, ''));
      for (const [name, value] of Object.entries(attributes)) texts.add(declarationOf(name, value, attributes) ?? '');
    },
    ontext(text) {
      if (style !== undefined) style += text;
    },
    oncomment(text) {
      // An HTML parser takes the CDATA section in a sprite's `<style>` for a comment.
      if (style !== undefined) style += text.replace(/^\[CDATA\[|\]\]$/g, '');
    },
    onclosetag(tag) {
      if (tag === 'template' || tag === 'noscript') inertDepth--;
      if (style !== undefined) texts.add(style.replace(/<!\[CDATA\[|\]\]>/g, ''));
      style = undefined;
    },
  });
  if (/--\w|var\(|animation|font|<use/i.test(html)) parser.end(html);
  addresses.delete('');
  return {
    keys: [...new Set([...texts].filter(mayNameDefinitions).flatMap(keysNamedIn))],
    spriteAddresses: [...addresses],
  };
}
