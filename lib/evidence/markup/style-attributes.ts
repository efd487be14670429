// Finds the keyframes, fonts and custom properties that markup names outside its stylesheets.
import { Parser } from 'htmlparser2';
import { keysNamedIn, mayNameDefinitions } from '../../css/references.ts';

/** `font-family` is SVG's, and `face` is of `<font>`. */
const FONT_ATTRIBUTES = new Set(['font-family', 'face']);
/** The attributes that hold the values of an SVG animation, which may be one of `font-family`. */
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

/** Follows a parser's events. A page's `<style>` is judged as a stylesheet, unless it is inert. In a sprite every one counts. */
export class MarkupStylesReader {
  readonly #texts = new Set<string>();
  readonly #addresses = new Set<string>();
  #inertDepth: number;
  #style: string | undefined;

  constructor({ isSprite = false } = {}) {
    this.#inertDepth = isSprite ? 1 : 0;
  }

  get styles(): MarkupStyles {
    return {
      keys: [...new Set([...this.#texts].filter(mayNameDefinitions).flatMap(keysNamedIn))],
      spriteAddresses: [...this.#addresses].filter((address) => address !== ''),
    };
  }

  onopentag(tag: string, attributes: Record<string, string>): void {
    if (tag === 'template' || tag === 'noscript') this.#inertDepth++;
    if (tag === 'style' && this.#inertDepth > 0) this.#style = '';
    if (tag === 'use') this.#addresses.add((attributes.href ?? attributes['xlink:href'] ?? '').replace(/#.*/s, ''));
    for (const [name, value] of Object.entries(attributes))
      this.#texts.add(declarationOf(name, value, attributes) ?? '');
  }

  ontext(text: string): void {
    if (this.#style !== undefined) this.#style += text;
  }

  /** An HTML parser takes the CDATA section in a sprite's `<style>` for a comment. */
  oncomment(text: string): void {
    this.ontext(text.replace(/^\[CDATA\[|\]\]$/g, ''));
  }

  onclosetag(tag: string): void {
    if (tag === 'template' || tag === 'noscript') this.#inertDepth--;
    if (this.#style !== undefined) this.#texts.add(this.#style.replace(/<!\[CDATA\[|\]\]>/g, ''));
    this.#style = undefined;
  }
}

export function keysInSprite(svg: string): number[] {
  const reader = new MarkupStylesReader({ isSprite: true });
  new Parser(reader).end(svg);
  return reader.styles.keys;
}
