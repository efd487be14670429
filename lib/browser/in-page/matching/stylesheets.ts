// Lists the stylesheets of a document and its shadow roots, and remembers where each one applies.
import { isStyleElement, isStylesheetLink, lostStylesheets } from './mutation-history.ts';
import { isA } from '../dom/node-types.ts';
import { allTrees, isShadowRoot, read, selectAll, type Tree } from '../dom/trees.ts';

/** A tree that a stylesheet applies to, and the parent of the element that brought it. */
export interface Place {
  tree: Tree;
  parent: Element | Tree;
}

/** `places` are indexes, good until the stylesheets are listed again. The first place is the document. */
export type FoundStylesheet = { places: number[] } & Source;
type Source = { devServerFile?: string; isConstructed?: true } & ({ href: string } | { text: string });

let places: Place[] = [];
let linked = new Map<string, CSSStyleSheet[]>();

/** With no indexes, every tree. */
export function placesAt(indexes: number[] | null): Place[] {
  return indexes?.flatMap((index) => places[index] ?? []) ?? allTrees().map((tree) => ({ tree, parent: tree }));
}

export function rulesOf(sheet: CSSStyleSheet | null): string[] {
  try {
    return [...(sheet?.cssRules ?? [])].map(({ cssText }) => cssText);
  } catch {
    // Another origin's rules are closed to the page's scripts too.
    return [];
  }
}

/** The rules that a script added to a stylesheet with this text, or changed in it. */
export function addedRules(sheet: CSSStyleSheet | null, text: string): string {
  const rules = rulesOf(sheet);
  if (rules.length === 0) return '';
  const pristine = new CSSStyleSheet();
  pristine.replaceSync(text);
  const known = new Set(rulesOf(pristine));
  return rules.filter((rule) => !known.has(rule) && !rule.startsWith('@import')).join('\n');
}

export function rulesAddedTo(href: string, text: string): string {
  return [...new Set(linked.get(href)?.map((sheet) => addedRules(sheet, text)))].join('\n').trim();
}

/** The text as `findStylesheets` would give it, had a script made a stylesheet of it. */
export function asConstructed(text: string): string {
  const sheet = new CSSStyleSheet();
  sheet.replaceSync(text);
  return rulesOf(sheet).join('\n');
}

export function adoptedBy(tree: Tree): CSSStyleSheet[] {
  // Firefox shows this list only to the page's own world.
  const unwrapped = (Reflect.get(tree, 'wrappedJSObject') as Tree | undefined) ?? tree;
  const sheets = read<Tree, 'adoptedStyleSheets'>(
    isShadowRoot(tree) ? ShadowRoot : Document,
    unwrapped,
    'adoptedStyleSheets',
  );
  return Array.from({ length: sheets.length }, (_, index) => sheets[index] as CSSStyleSheet);
}

/** Print, alternate and disabled ones too, and those that were there for a while. */
export function findStylesheets(): FoundStylesheet[] {
  places = [{ tree: document, parent: document }];
  linked = new Map();
  const found = new Map<string, FoundStylesheet>();
  const add = (source: Source, place: number): void => {
    if ('text' in source && source.text.trim() === '') return;
    const key = 'href' in source ? `@${source.href}` : ` ${source.text}`;
    if (!found.get(key)?.places.push(place)) found.set(key, { ...source, places: [place] });
  };
  const serialized = new Map<CSSStyleSheet, string>();

  for (const tree of allTrees()) {
    for (const element of selectAll(tree, 'link, style')) {
      const place = places.push({ tree, parent: element.parentElement ?? tree }) - 1;
      if (isStyleElement(element)) {
        const text = element.textContent;
        const devServerFile = element.getAttribute('data-vite-dev-id')?.replace(/\?.*/s, '');
        add({ text, ...(devServerFile && { devServerFile }) }, place);
        add({ text: addedRules(element.sheet, text) }, place);
      } else if (isStylesheetLink(element)) {
        const { href, sheet } = element;
        add(href.startsWith('blob:') ? { text: rulesOf(sheet).join('\n') } : { href }, place);
        if (sheet) linked.set(href, [...(linked.get(href) ?? []), sheet]);
      }
    }
    const place = places.push({ tree, parent: tree }) - 1;
    for (const sheet of adoptedBy(tree)) {
      const text = serialized.get(sheet) ?? rulesOf(sheet).join('\n');
      serialized.set(sheet, text);
      add({ text, isConstructed: true }, place);
    }
  }
  // These come from an `<?xml-stylesheet?>` or a `Link` header.
  for (const { href, ownerNode } of read(Document, document, 'styleSheets')) {
    if (href && !isA(Element, ownerNode)) add({ href }, 0);
  }
  for (const href of lostStylesheets.links) if (!href.startsWith('blob:')) add({ href }, 0);
  for (const text of lostStylesheets.texts) add({ text }, 0);
  return [...found.values()];
}
