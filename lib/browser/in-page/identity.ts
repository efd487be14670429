import { read, selectAll } from './trees.ts';

/** The document's address and title, and a number that stands for its elements and their classes. */
export function identity(): { url: string; title: string; fingerprint: number } {
  let fingerprint = 0;
  for (const element of selectAll(document, 'body *')) {
    const text = read(Element, element, 'localName') + Element.prototype.getAttribute.call(element, 'class');
    for (let at = 0; at < text.length; at++) fingerprint = (Math.imul(fingerprint, 31) + text.charCodeAt(at)) | 0;
  }
  return { url: location.href, title: read(Document, document, 'title').slice(0, 300), fingerprint };
}
