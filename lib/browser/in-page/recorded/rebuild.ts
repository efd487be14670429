// Builds a recorded state in the empty document that the tab shows. Nothing is parsed as HTML.
import type { RecordedElement, RecordedState } from '../../../contracts/recording.ts';
import { allAnimations, rememberClosedRoot, type Tree } from '../dom/trees.ts';
import { unremembered } from '../matching/mutation-history.ts';
import { restoreFieldState, restoreShownState } from './element-states.ts';

const HTML = 'http://www.w3.org/1999/xhtml';

let built: [Element, RecordedElement][] = [];

/** The parser accepts names that the DOM's functions refuse. No selector of a stylesheet is likely to need them. */
function tolerating<Value>(change: () => Value): Value | undefined {
  try {
    return change();
  } catch {
    return undefined;
  }
}

function elementOf({ tag, namespace = HTML, attributes = [], css }: RecordedElement): Element {
  const element =
    tolerating(() => (namespace === HTML ? document.createElement(tag) : document.createElementNS(namespace, tag))) ??
    document.createElement('span');
  const { setAttribute, setAttributeNS } = Element.prototype;
  for (const [name, value, space] of attributes)
    tolerating(() =>
      space ? setAttributeNS.call(element, space, name, value) : setAttribute.call(element, name, value),
    );
  if (css === undefined) return element;
  if (element instanceof HTMLLinkElement) element.href = URL.createObjectURL(new Blob([css], { type: 'text/css' }));
  else if (tag === 'style') element.textContent = css;
  return element;
}

/** `baseUrl` goes into a `<base>`. The stylesheets are still on their way when this returns. */
export function buildState({ url, baseUrl, nodes, sheets = [], adopted }: RecordedState): void {
  const constructed = sheets.map((text) => {
    const sheet = new CSSStyleSheet();
    sheet.replaceSync(text);
    return sheet;
  });
  const adopt = (tree: Tree, indexes: number[] = []): void =>
    void (tree.adoptedStyleSheets = indexes.flatMap((index) => constructed[index] ?? []));
  const append = (parent: Node | undefined, child: Node): unknown =>
    parent && Node.prototype.appendChild.call(parent instanceof HTMLTemplateElement ? parent.content : parent, child);

  history.replaceState(null, '', url);
  const base = Object.assign(document.createElement('base'), { href: baseUrl ?? url });
  // Images are requested as they are made, before the state's own elements are in the document.
  unremembered(() => document.head.append(base));
  built = [];
  const made: (Node | undefined)[] = [];
  for (const [index, node] of nodes.entries()) {
    const parent = made[node.parent ?? -1];
    if ('text' in node) append(parent, document.createTextNode(node.text));
    else if ('shadow' in node) {
      const root = tolerating(() => Element.prototype.attachShadow.call(parent, { mode: node.shadow }));
      if (root) adopt(root, node.adopted);
      if (root?.mode === 'closed') rememberClosedRoot(root);
      made[index] = root;
    } else {
      const element = (made[index] = elementOf(node));
      built.push([element, node]);
      append(parent, element);
    }
  }
  for (const [element, { states }] of built) tolerating(() => restoreFieldState(element, states ?? []));

  const root = made[0] as Element;
  const [ownBase, head] = ['base[href]', 'head'].map((selector) => root.querySelector(selector));
  if (ownBase) ownBase.setAttribute('href', base.href);
  else if (baseUrl) (head ?? root).prepend(base);
  unremembered(() => document.documentElement.replaceWith(root));
  adopt(document, adopted);
}

/** Fonts and background images are requested only once something is laid out with them. */
export function layOut(): void {
  Element.prototype.getBoundingClientRect.call(document.documentElement);
}

function addRules(element: Element, css: string): void {
  const { sheet } = element as Partial<LinkStyle>;
  const added = new CSSStyleSheet();
  added.replaceSync(css);
  for (const { cssText } of added.cssRules) tolerating(() => sheet?.insertRule(cssText, sheet.cssRules.length));
}

/** Restores what needs the stylesheets, and ends the transitions that their arrival has started. */
export function finishState(): void {
  unremembered(() => {
    for (const [element, { addedCss }] of built) if (addedCss) addRules(element, addedCss);
    // Opening a dialog moves the focus, so that comes last.
    for (const state of ['target', 'modal', 'popover-open', 'focus'] as const) {
      for (const [element, { states }] of built)
        if (states?.includes(state)) tolerating(() => restoreShownState(element, state));
    }
  });
  built = [];
  for (const animation of allAnimations()) tolerating(() => animation.finish());
}
