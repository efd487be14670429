import { attributeOf } from '../dom/attributes.ts';
import { hasLayout, inspected } from '../dom/inspected.ts';
import { isA } from '../dom/node-types.ts';
import { read, selectAll } from '../dom/trees.ts';

/** Asked of every element, where `read` takes several times as long. */
const { get: localNameOf } = Object.getOwnPropertyDescriptor(Element.prototype, 'localName') as {
  get: (this: Element) => string;
};

export function mixIn(fingerprint: number, text: string): number {
  let mixed = fingerprint;
  for (let at = 0; at < text.length; at++) mixed = (Math.imul(mixed, 31) + text.charCodeAt(at)) | 0;
  return mixed;
}

/** Scripts and styles are left out, since they often hold a token that is new with each load. */
function textOf(element: Element, codeAncestors: Set<Node>): string {
  if (!codeAncestors.has(element)) return read(Node, element, 'textContent') ?? '';
  if (/^(script|style)$/.test(read(Element, element, 'localName'))) return '';
  return [...read(Node, element, 'childNodes')]
    .map((node) => (isA(Element, node) ? textOf(node, codeAncestors) : isA(Text, node) ? node.data : ''))
    .join('');
}

function mixInElements(fingerprint: number, document: Document): number {
  const elements = selectAll(document, 'body, body *');
  let mixed = fingerprint;
  for (let index = 0, { length } = elements; index < length; index++) {
    const element = elements[index] as Element;
    mixed = mixIn(mixIn(mixed, localNameOf.call(element)), attributeOf(element, 'class') ?? '');
  }
  return mixed;
}

/** Where no script ran, only `/a` and `/a/` are left to tell apart, and looking at each element costs half a parse. */
function mixInElementCounts(fingerprint: number, document: Document): number {
  const elementCount = read(Document, document, 'body')?.getElementsByTagName('*').length ?? 0;
  return mixIn(fingerprint, `${elementCount} ${selectAll(document, '[class]').length}`);
}

/** The document's address and title, and a number that stands for its elements, their classes and their text. */
export function identity(): { url: string; title: string; fingerprint: number } {
  const { document, url } = inspected();
  const codeAncestors = new Set<Node>();
  for (const code of selectAll(document, 'script, style')) {
    for (let node: Node | null = code; node; node = read(Node, node, 'parentNode')) codeAncestors.add(node);
  }
  let fingerprint = 0;
  for (const body of selectAll(document, 'body')) fingerprint = mixIn(fingerprint, textOf(body, codeAncestors));
  fingerprint = (hasLayout() ? mixInElements : mixInElementCounts)(fingerprint, document);
  return {
    url,
    title: read(Document, document, 'title').replace(/(?<=^.{300}).+/s, '…'),
    fingerprint,
  };
}
