import { percentDecoded } from '../../urls/page-url.ts';
import { digest } from '../../text/digest.ts';

const MAX_STEM_LENGTH = 60;

/**
 * A file name that reads like the URL. The hash keeps alike URLs apart, also where case does not count, and keeps
 * any name from being one that Windows reserves.
 */
export function pictureName(url: string, labels: string[]): string {
  const { hostname, pathname, search, hash } = new URL(url);
  const host = /^(localhost|127\.0\.0\.1)$/.test(hostname) ? '' : hostname.replace(/^www\./, '');
  const words = percentDecoded(host + pathname.replace(/\.html?$/, '') + search + hash)
    .normalize('NFC')
    .toLowerCase()
    .match(/[\p{L}\p{N}]+/gu);
  // Fewer characters where each takes several of a name's 255 bytes.
  const letters = Array.from(words?.join('-') ?? 'index');
  const stem = letters
    .slice(0, letters.some((letter) => letter > '\x7f') ? MAX_STEM_LENGTH / 2 : MAX_STEM_LENGTH)
    .join('');
  return `${[stem, digest(url).slice(0, 10), ...labels].join('-')}.png`;
}
