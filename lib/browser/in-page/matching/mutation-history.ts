// Remembers what came and went in the document and its shadow roots, since a rule for a spinner is live though the
// spinner is gone.
import { attributeOf, classesIn } from '../dom/attributes.ts';
import { isA } from '../dom/node-types.ts';
import { onShadowRoot } from '../dom/shadow-roots.ts';
import { read, selectAll, shadowRootOf } from '../dom/trees.ts';

/**
 * @limit css Mutation history of a document: {MAX_NAMES} names and {MAX_STYLESHEETS} stylesheets, then
 * `limit-exceeded`.
 */
const MAX_NAMES = 100_000;
const MAX_STYLESHEETS = 200;

export interface History {
  /** Each as `class a`, `id a`, `tag a` or `attribute a`, in lower case. */
  changedNames: string[];
  lostElements: boolean;
  /** Whether more came and went than is kept. */
  hasTooManyNames: boolean;
  hasTooManyStylesheets: boolean;
}

const changedNames = new Set<string>();
let [lostElements, hasTooManyNames, hasTooManyStylesheets] = [false, false, false];
/** The addresses of linked stylesheets, and the text of inline ones, that were taken out. */
export const lostStylesheets = { links: new Set<string>(), texts: new Set<string>() };

export const isStylesheetLink = (node: Node): node is HTMLLinkElement =>
  isA(HTMLLinkElement, node) && node.relList.contains('stylesheet') && node.href !== '';

export const isStyleElement = (node: Node | null): node is HTMLStyleElement | SVGStyleElement =>
  (isA(HTMLStyleElement, node) || isA(SVGStyleElement, node)) &&
  /^(text\/css)?$/i.test(node.getAttribute('type') ?? '');

/** False if there was no room for it. */
const addWithin = (remembered: Set<string>, maxCount: number, value: string): boolean =>
  (remembered.size < maxCount ? remembered.add(value) : remembered).has(value);

function remember(kind: string, name: string | null): void {
  if (name && !addWithin(changedNames, MAX_NAMES, `${kind} ${name.toLowerCase()}`)) hasTooManyNames = true;
}

function rememberStylesheet(remembered: Set<string>, value: string | null): void {
  if (value && !addWithin(remembered, MAX_STYLESHEETS, value)) hasTooManyStylesheets = true;
}

/** Only the document's lost stylesheets are kept, since they are judged against it. */
function noteLoss(elements: Element[], isOfDocument: boolean): void {
  lostElements = true;
  for (const element of elements) {
    remember('tag', read(Element, element, 'localName'));
    remember('id', attributeOf(element, 'id'));
    for (const name of classesIn(attributeOf(element, 'class'))) remember('class', name);
    for (const name of Element.prototype.getAttributeNames.call(element)) remember('attribute', name);
    const root = shadowRootOf(element);
    if (root) noteLoss([...selectAll(root, '*')], false);
    if (!isOfDocument) continue;
    if (isStylesheetLink(element)) rememberStylesheet(lostStylesheets.links, element.href);
    else if (isStyleElement(element)) rememberStylesheet(lostStylesheets.texts, element.textContent);
  }
}

function noteAttribute(element: Element, name: string, before: string | null, isOfDocument: boolean): void {
  remember('attribute', name);
  if (name === 'id') for (const id of [before, attributeOf(element, name)]) remember('id', id);
  else if (name === 'class') {
    const [old, now] = [new Set(classesIn(before)), new Set(classesIn(attributeOf(element, name)))];
    for (const each of [...old, ...now]) if (old.has(each) !== now.has(each)) remember('class', each);
  } else if (name === 'href' && before && isOfDocument && isStylesheetLink(element)) {
    rememberStylesheet(lostStylesheets.links, URL.parse(before, element.baseURI)?.href ?? null);
  }
}

function note(records: MutationRecord[], isOfDocument: boolean): void {
  for (const record of records) {
    // The parser leaves a record for each node that it adds, so no more of one is read than is needed.
    const { attributeName } = record;
    if (attributeName !== null) noteAttribute(record.target as Element, attributeName, record.oldValue, isOfDocument);
    else if (record.removedNodes.length > 0) {
      const lost = [...record.removedNodes].filter((node) => isA(Element, node));
      for (const root of lost) noteLoss([root, ...Element.prototype.querySelectorAll.call(root, '*')], isOfDocument);
    }
  }
}

const WATCHED = { subtree: true, childList: true, attributes: true, attributeOldValue: true };
const documentObserver = new MutationObserver((records) => note(records, true));
const shadowObserver = new MutationObserver((records) => note(records, false));
documentObserver.observe(document, WATCHED);
onShadowRoot((root) => shadowObserver.observe(root, WATCHED));

function notePending(): void {
  note(documentObserver.takeRecords(), true);
  note(shadowObserver.takeRecords(), false);
}

/** Makes a change of our own, which says nothing about the page. */
export function unremembered(change: () => void): void {
  notePending();
  change();
  for (const observer of [documentObserver, shadowObserver]) observer.takeRecords();
}

export function history(): History {
  notePending();
  return { changedNames: [...changedNames], lostElements, hasTooManyNames, hasTooManyStylesheets };
}
