import sax from 'sax';
import { decodeText, fileEncoding } from '../codecs/text.ts';

const CHUNK_LENGTH = 65_536;
/** @limit finding Sitemap's XML: {MAX_NESTING} levels, then `sitemap-unreadable`. */
const MAX_NESTING = 100;
const CDATA_OR_BARE_AMPERSAND = /<!\[CDATA\[.*?(?:\]\]>|$)|&(?!(?:amp|lt|gt|quot|apos|#\d+|#x[\da-f]+);)/gis;
const FILLED_LINE = /[^\s\u0085][^\n\r\u0085\u2028\u2029]*/g;
const XML_ENCODING = /^\s*<\?xml[^>]*encoding=["']([\w-]+)/;
const ROOT_ELEMENT = /<([\w.-]{1,50}:)?(urlset|sitemapindex|url|rss|feed|html|body|!doctype html)[\s>/]/i;
/** What an element's text is, by `parent>element`. The protocol allows RSS and Atom feeds too. */
const ENTRY_KINDS: Record<string, 'page' | 'sitemap'> = {
  'url>loc': 'page',
  'urlset>loc': 'page',
  'item>link': 'page',
  'sitemap>loc': 'sitemap',
};

/** For a `fault`, the text says what is wrong with the file. */
export interface SitemapEntry {
  kind: 'page' | 'sitemap' | 'fault';
  text: string;
}

/** The entries of an XML or plain-text sitemap, parsed as they are asked for. */
export function* sitemapEntries(bytes: Uint8Array): Generator<SitemapEntry, undefined> {
  if (fileEncoding(bytes) === 'utf-32') {
    yield { kind: 'fault', text: 'is UTF-32. Save it as UTF-8' };
    return;
  }
  const text = decodeText(bytes, XML_ENCODING.exec(String.fromCharCode(...bytes.subarray(0, 200)))?.[1]);
  const root = ROOT_ELEMENT.exec(text)?.[2]?.toLowerCase();
  if (root && /html|body/.test(root) && !/<(urlset|sitemapindex)[\s>]/i.test(text)) {
    yield { kind: 'fault', text: 'is an HTML page, not a sitemap' };
  } else if (root || text.trimStart().startsWith('<')) {
    yield* xmlEntries(text);
  } else {
    for (const [line] of text.matchAll(FILLED_LINE)) {
      if (!line.startsWith('#')) yield { kind: 'page', text: line.trim() };
    }
  }
}

function* xmlEntries(sloppy: string): Generator<SitemapEntry> {
  // The parser would take the character after a bare `&` for text, even the `<` of the closing tag.
  const xml = sloppy.replace(CDATA_OR_BARE_AMPERSAND, (found) => (found === '&' ? '&amp;' : found));
  const parser = sax.parser(false, { lowercase: true, position: false });
  const open: string[] = [];
  const entries: SitemapEntry[] = [];
  let current: SitemapEntry | undefined;

  function endEntry(): void {
    if (current?.text.trim()) entries.push({ kind: current.kind, text: current.text.trim() });
    current = undefined;
  }
  parser.onopentag = ({ name, attributes }) => {
    endEntry();
    const place = placeOf(open.at(-1) ?? '', name);
    const kind = ENTRY_KINDS[place];
    const { href, hreflang, rel = 'alternate' } = attributes;
    const isTranslation = hreflang !== undefined && /^url>(.+:)?link$/.test(place);
    if (kind) current = { kind, text: '' };
    else if ((place === 'entry>link' || isTranslation) && rel === 'alternate' && typeof href === 'string')
      current = { kind: 'page', text: href };
    open.push(name);
  };
  parser.ontext = parser.oncdata = (text) => {
    if (current) current.text += text;
  };
  parser.onclosetag = () => {
    endEntry();
    open.pop();
  };
  parser.onerror = () => parser.resume();

  for (let start = 0; start < xml.length && open.length <= MAX_NESTING; start += CHUNK_LENGTH) {
    parser.write(xml.slice(start, start + CHUNK_LENGTH));
    yield* entries.splice(0);
  }
  if (open.length > MAX_NESTING) yield { kind: 'fault', text: `nests more than ${MAX_NESTING} elements` };
  else if (open.some((name) => /(^|:)(urlset|sitemapindex|rss|feed)$/.test(name))) {
    yield { kind: 'fault', text: 'breaks off before its end' };
  }
}

/** `url>loc` for `<s:url><s:loc>` too. An `image:loc` in a `url` keeps its prefix, and so is no entry. */
function placeOf(parent: string, name: string): string {
  const prefix = parent.slice(0, parent.indexOf(':') + 1);
  return `${parent.slice(prefix.length)}>${name.startsWith(prefix) ? name.slice(prefix.length) : name}`;
}
