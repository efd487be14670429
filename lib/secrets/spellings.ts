import { writeJson } from '../codecs/index.ts';
import { percentDecoded } from '../urls/page-url.ts';

/** A shorter piece of base64 could turn up by chance in an embedded image. */
const MIN_BASE64_LENGTH = 12;
/** A run this long between a secret's punctuation gives it away, however the punctuation is escaped. */
const LONG_RUN = /[a-z\d]{12,}/gi;

const HTML_ESCAPES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;', "'": '&#39;' };

/** Base64 has three spellings of a text, by where it starts. The characters that its neighbours affect are left off. */
function base64Spellings(secret: string): string[] {
  return [0, 1, 2]
    .map((offset) => {
      const bytes = Buffer.from(' '.repeat(offset) + secret);
      return bytes.toString('base64').slice(Math.ceil((offset * 8) / 6), Math.floor((bytes.length * 8) / 6));
    })
    .filter(({ length }) => length >= MIN_BASE64_LENGTH);
}

/** The ways in which a page may write a secret: in a URL, a form, JSON, HTML or CSS, or as base64. */
export function spellingsOf(secret: string): string[] {
  return [...new Set([secret.toWellFormed(), percentDecoded(secret).toWellFormed()])].flatMap((text) => [
    text,
    encodeURI(text),
    encodeURIComponent(text),
    new URLSearchParams({ '': text }).toString().slice(1),
    writeJson(text).slice(1, -1),
    text.replaceAll('/', '\\/'),
    text.replaceAll('"', '&quot;'),
    text.replace(/[&<>"']/g, (character) => HTML_ESCAPES[character] ?? character),
    text.replace(/[^\w\P{ASCII}-]/gu, '\\$&').replace(/^\d/, '\\3$& '),
    ...base64Spellings(text),
    ...(text.match(LONG_RUN) ?? []),
  ]);
}
