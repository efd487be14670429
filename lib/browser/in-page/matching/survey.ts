import { attributeOf } from '../dom/attributes.ts';
import { classIndexes } from './class-index.ts';
import { type History, history } from './mutation-history.ts';
import { ask, askText } from '../hook-channel.ts';
import { hasSvgCopies } from './svg-copies.ts';
import { allTrees, isShadowRoot, read, selectAll } from '../dom/trees.ts';

/** The names in a document and its shadow roots. */
export interface Survey extends History {
  baseUrl: string;
  encoding: string;
  isQuirksMode: boolean;
  hasShadowRoots: boolean;
  hasSvgCopies: boolean;
  /** Each with the number of elements that have it. */
  classes: [string, number][];
  ids: string[];
  /** What sockets, event streams, workers and other windows have sent. */
  messages: string;
  hasTooManyMessages: boolean;
}

export function survey(): Survey {
  const classes = new Map<string, number>();
  const ids = new Set<string>();
  const [trees, indexOf] = [allTrees(), classIndexes()];
  for (const tree of trees) {
    for (const { names, elements } of indexOf(tree).groups) {
      for (const name of names) classes.set(name, (classes.get(name) ?? 0) + elements.length);
    }
    for (const element of selectAll(tree, '[id]')) ids.add(attributeOf(element, 'id') ?? '');
  }
  return {
    ...history(),
    baseUrl: read(Node, document, 'baseURI'),
    encoding: read(Document, document, 'characterSet'),
    isQuirksMode: read(Document, document, 'compatMode') === 'BackCompat',
    hasShadowRoots: trees.length > 1,
    hasSvgCopies: trees.some(hasSvgCopies),
    classes: [...classes],
    ids: [...ids],
    messages: askText('messages'),
    hasTooManyMessages: ask('has-too-many-messages'),
  };
}

/** The document as it stands, and after it the content of each shadow root. */
export function renderedMarkup(): string {
  const root = read(Document, document, 'documentElement') as Element | null;
  return allTrees()
    .map((tree) => (isShadowRoot(tree) ? tree.innerHTML : root && read(Element, root, 'outerHTML')))
    .join('\n');
}
