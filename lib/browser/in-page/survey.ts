import { attributeOf, classesIn, type History, history } from './mutation-history.ts';
import { ask, askText } from './hook-channel.ts';
import { allTrees, read, selectAll } from './trees.ts';

/** The names in a document and its shadow roots. */
export interface Survey extends History {
  baseUrl: string;
  encoding: string;
  isQuirksMode: boolean;
  /** Each with the number of elements that have it. */
  classes: [string, number][];
  ids: string[];
  /** What sockets, event streams, workers and other windows have sent. */
  messages: string;
  forgotMessages: boolean;
}

export function survey(): Survey {
  const classes = new Map<string, number>();
  const ids = new Set<string>();
  for (const tree of allTrees()) {
    for (const element of selectAll(tree, '[class]')) {
      for (const name of new Set(classesIn(attributeOf(element, 'class'))))
        classes.set(name, (classes.get(name) ?? 0) + 1);
    }
    for (const element of selectAll(tree, '[id]')) ids.add(attributeOf(element, 'id') ?? '');
  }
  return {
    ...history(),
    baseUrl: read(Node, document, 'baseURI'),
    encoding: read(Document, document, 'characterSet'),
    isQuirksMode: read(Document, document, 'compatMode') === 'BackCompat',
    classes: [...classes],
    ids: [...ids],
    messages: askText('messages'),
    forgotMessages: ask('forgot-messages'),
  };
}

/** The document as it stands, and after it the content of each shadow root. */
export function renderedMarkup(): string {
  const root = read(Document, document, 'documentElement') as Element | null;
  return allTrees()
    .map((tree) => (tree instanceof ShadowRoot ? tree.innerHTML : root && read(Element, root, 'outerHTML')))
    .join('\n');
}
