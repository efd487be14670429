import { read, selectAll } from './trees.ts';

/** Scripts and styles are left out, since they often hold a token that is new with each load. */
function ownText(element: Element): string {
  if (/^(script|style)$/.test(read(Element, element, 'localName'))) return '';
  return [...read(Node, element, 'childNodes')].map((node) => (node instanceof Text ? node.data : '')).join('');
}

/** The document's address and title, and a number that stands for its elements, their classes and their text. */
export function identity(): { url: string; title: string; fingerprint: number } {
  let fingerprint = 0;
  for (const element of selectAll(document, 'body, body *')) {
    const text =
      read(Element, element, 'localName') + Element.prototype.getAttribute.call(element, 'class') + ownText(element);
    for (let at = 0; at < text.length; at++) fingerprint = (Math.imul(fingerprint, 31) + text.charCodeAt(at)) | 0;
  }
  return { url: location.href, title: read(Document, document, 'title').slice(0, 300), fingerprint };
}
