// For `--static`: parses HTML into a document that loads nothing and runs nothing, for the probe to inspect.
import { inspectInstead } from '../dom/inspected.ts';
import { selectAll, selectEverywhere } from '../dom/trees.ts';

const NOSCRIPT_MARK = 'data-check-css-noscript';
const NOSCRIPT_TAG = /<(\/?)noscript(?=[\s/>])/gi;

/**
 * A document without scripts parses `<noscript>` as markup, where a visitor's browser reads text. So a tag stands in
 * that is read as text: `<noframes>`, which may be in the head, or after it `<noembed>`, which opens the body.
 */
function withNoscriptStandIns(html: string): string {
  if (html.search(NOSCRIPT_TAG) < 0) return html;
  const headEnd = [...html.matchAll(/<\/head[\s>]/gi)].at(-1)?.index ?? Infinity;
  return html.replace(
    NOSCRIPT_TAG,
    (_, slash: string, index: number) => `<${slash}${index < headEnd ? 'noframes' : 'noembed'} ${NOSCRIPT_MARK}`,
  );
}

function restoreNoscript(standIn: Element): void {
  const noscript = Document.prototype.createElement.call(standIn.ownerDocument, 'noscript');
  standIn.removeAttribute(NOSCRIPT_MARK);
  for (const attribute of standIn.attributes) noscript.setAttributeNode(attribute.cloneNode() as Attr);
  noscript.append(...standIn.childNodes);
  standIn.replaceWith(noscript);
}

/** A closed shadow root could not be reached from its host. */
function withOpenShadowRoots(html: string): string {
  return html.replace(/(<template\s[^<>]*?shadowrootmode\s*=\s*["']?)closed/gi, '$1open');
}

interface PackedDocument {
  /** Its bytes, deflated, in base64. */
  packed: string;
  encoding: string;
  url: string;
  isXml: boolean;
}

/** The built-in is much faster, but older browsers lack it. */
function fromBase64(text: string): Uint8Array<ArrayBuffer> {
  const builtIn = Reflect.get(Uint8Array, 'fromBase64') as typeof fromBase64 | undefined;
  return builtIn?.(text) ?? Uint8Array.from(atob(text), (character) => character.charCodeAt(0));
}

async function unpack({ packed, encoding }: PackedDocument): Promise<string> {
  // Browsers show a page in one of a few unsafe encodings as one character.
  if (encoding === 'replacement') return '\uFFFD';
  const { readable, writable } = new DecompressionStream('deflate-raw');
  const [reader, writer, decoder] = [readable.getReader(), writable.getWriter(), new TextDecoder(encoding)];
  void writer.write(fromBase64(packed));
  void writer.close();
  let html = '';
  for (let part = await reader.read(); !part.done; part = await reader.read()) {
    html += decoder.decode(part.value, { stream: true });
  }
  return html + decoder.decode();
}

/** From now on the probe inspects this HTML instead of its own document. Returns the page's `refresh`, if any. */
export async function openServed(served: PackedDocument): Promise<{ refresh?: string; baseUrl: string }> {
  const { url, isXml } = served;
  const html = await unpack(served);
  const prepared = isXml ? html : withNoscriptStandIns(html);
  const mayHaveShadowRoots = /shadowrootmode/i.test(html);
  const parsed = isXml
    ? new DOMParser().parseFromString(html, 'application/xhtml+xml')
    : Document.parseHTMLUnsafe(mayHaveShadowRoots ? withOpenShadowRoots(prepared) : prepared);
  const base = selectAll(parsed, 'base[href]')[0]?.getAttribute('href') ?? '';
  const baseUrl = URL.canParse(base, url) ? new URL(base, url).href : url;
  inspectInstead({ document: parsed, url, baseUrl, mayHaveShadowRoots });
  if (prepared !== html) selectEverywhere(`[${NOSCRIPT_MARK}]`).forEach(restoreNoscript);
  const refresh = selectAll(parsed, 'meta[http-equiv=refresh i][content]')[0]?.getAttribute('content');
  return { refresh: refresh ?? undefined, baseUrl };
}
