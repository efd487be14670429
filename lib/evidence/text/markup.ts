// Finds the tags in a piece of markup: a string, a template or a fragment. It may have holes, and tags and quotes that
// are never closed, which an HTML parser would drop.
import { FILLER, HOLES, MARKS } from '../pattern.ts';

const TAG = new RegExp(`<(/?)([a-zA-Z${HOLES.any}][\\w:.${HOLES.any}${FILLER}-]*)`, 'g');
const ATTRIBUTE = /[\s/="']*(?:([^\s=<>"']+)(?:\s*=\s*(?:"([^"]*)("?)|'([^']*)('?)|([^\s>]*)))?|>?)/dy;
/** In `<li{% if a %}class="b"`, what stands before the attribute's name. */
const LEADING_CODE = new RegExp(`^.*[${MARKS}](?=.)`);

const DESCRIBING_ATTRIBUTE = /^(href|src|srcset|alt|title|placeholder|aria-label|d|points)$/i;

/** Whether an attribute's value is prose, an address or a drawing. */
export const describes = (attribute: string): boolean => DESCRIBING_ATTRIBUTE.test(attribute);

export type Range = [from: number, to: number];

/** Names are in lower case. */
export interface Tag {
  name: string;
  isEndTag: boolean;
  from: number;
  to: number;
  /** A value that `isCutShort` has no closing quote. */
  attributes: { name: string; nameRange: Range; valueRange: Range | undefined; isCutShort: boolean }[];
}

/** The first tag at or after `from`. */
export function nextTag(text: string, from: number): Tag | undefined {
  TAG.lastIndex = from;
  const opening = TAG.exec(text);
  if (!opening) return undefined;
  const [, slash, name = ''] = opening;
  const attributes: Tag['attributes'] = [];
  for (let to = TAG.lastIndex; ;) {
    ATTRIBUTE.lastIndex = to;
    const found = ATTRIBUTE.exec(text);
    to += found?.[0].length ?? 0;
    const [, nameRange, double, , single, , unquoted] = found?.indices ?? [];
    if (!found || !nameRange)
      return { name: name.toLowerCase(), isEndTag: !!slash, from: opening.index, to, attributes };
    attributes.push({
      name: (found[1] ?? '').replace(LEADING_CODE, '').toLowerCase(),
      nameRange,
      valueRange: double ?? single ?? unquoted,
      isCutShort: found[3] === '' || found[5] === '',
    });
  }
}

export function* tagsIn(text: string): Generator<Tag> {
  for (let tag = nextTag(text, 0); tag; tag = nextTag(text, tag.to)) yield tag;
}

/** The content of an element that holds no markup, such as a `<style>`. One that is never closed runs to the end. */
export function rawTextOf(text: string, { name, to }: Tag): Range {
  const endTag = new RegExp(`</${name}|$`, 'gi');
  endTag.lastIndex = to;
  return [to, endTag.exec(text)?.index ?? text.length];
}

/** The content of each `<style>`. */
export function stylesIn(text: string): Range[] {
  const styles: Range[] = [];
  for (let tag = /<style/i.test(text) ? nextTag(text, 0) : undefined; tag;) {
    const content = tag.name === 'style' && !tag.isEndTag ? rawTextOf(text, tag) : undefined;
    if (content) styles.push(content);
    tag = nextTag(text, content?.[1] ?? tag.to);
  }
  return styles;
}

/** Puts spaces in place of some ranges, which are in order, so that offsets stay. */
export function withoutRanges(text: string, ranges: Range[]): string {
  let rest = '';
  for (const [from, to] of ranges) rest += text.slice(rest.length, from) + ' '.repeat(to - from);
  return rest + text.slice(rest.length);
}
