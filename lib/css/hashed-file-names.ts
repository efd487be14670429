// Tells whether two builds' stylesheets have the same name but for a content hash.
import { isRehashedUrl } from './edits/rehashed-urls.ts';

/** As webpack, Django and Rails write it: `app.3f2a9c1b`. */
const HEX_HASH = /(^|[._-])(?=[a-f]*\d|[a-f]{8})[\da-f]{6,}(?=\.|$)/;
/** As Vite and esbuild write it: `app-B7x_2mZa`. A capital or a digit tells it from a word. */
const BASE64_HASH = /[.-](?=.{1,7}[A-Z]|[a-zA-Z]{0,7}\d[a-z\d]*$)[\w-]{8}$/;
/** As ASP.NET writes it, or a bundler that is told a length: `app.5ipweew5fc`. Letters and digits take turns. */
const MIXED_HASH = /[.-](?=\w*(\d[a-z_]+\d+[a-z]|[a-z]\d+[a-z_]+\d))\w{5,}$/i;

/** A file's name without its content hash and `.min`. Empty if the name is nothing but a hash. */
export function stemOf(name: string): string {
  const bare = name.replace(/(\.min)?\.css$/i, '');
  const hash = [HEX_HASH, BASE64_HASH].find((each) => each.test(bare)) ?? MIXED_HASH;
  return bare.replace(hash, '').replace(/\.min$/, '');
}

/** 2 for the same name, 1 for the same but for a hash, 0 if a hash is known only by what differs between the two. */
export function likenessOf(first: string, second: string): number | undefined {
  if (first === second) return 2;
  if (stemOf(first) === stemOf(second)) return 1;
  const lacksKnownHash = [first, second].some((name) => name.replace(/(\.min)?\.css$/i, '') === stemOf(name));
  const [start, otherStart] = [first, second].map((name) => /^[^._-]+/.exec(name)?.[0]);
  if (lacksKnownHash && start === otherStart && isRehashedUrl(first, second)) return 0;
  // Of Vite's hashes, about one in fifty looks like a word.
  const [one, other] = [first, second].map((name) => /^(.+)[.-][\w-]{8}\.css$/.exec(name)?.[1]);
  return one !== undefined && one === other && [first, second].some((name) => stemOf(name) === one) ? 0 : undefined;
}

export const hasContentHash = (name: string): boolean => stemOf(name) !== name.replace(/(\.min)?\.css$/i, '');
