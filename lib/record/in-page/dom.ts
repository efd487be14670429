// Reads the DOM through what was there before the page ran. A page may replace methods, and `<input name=matches>` hides one.
import { apply } from '../../browser/in-page/hooks/built-ins.ts';

type Method = (...args: never[]) => unknown;

function reader<Owner extends object, Name extends keyof Owner>(owner: Owner, name: Name): (of: Owner) => Owner[Name] {
  const { get } = (Object.getOwnPropertyDescriptor(owner, name) ?? {}) as { get?: Method };
  return Function.prototype.call.bind(get ?? ((): void => {})) as (of: Owner) => Owner[Name];
}

export const nodeTypeOf = reader(Node.prototype, 'nodeType');
export const parentOf = reader(Node.prototype, 'parentNode');
export const firstChildOf = reader(Node.prototype, 'firstChild');
export const lastChildOf = reader(Node.prototype, 'lastChild');
export const nextSiblingOf = reader(Node.prototype, 'nextSibling');
export const previousSiblingOf = reader(Node.prototype, 'previousSibling');
export const textOf = reader(Node.prototype, 'textContent');
export const baseUrlOf = reader(Node.prototype, 'baseURI');
export const tagOf = reader(Element.prototype, 'localName');
export const namespaceOf = reader(Element.prototype, 'namespaceURI');
export const attributeNodesOf = reader(Element.prototype, 'attributes');
export const firstElementOf = reader(Element.prototype, 'firstElementChild');
export const openShadowRootOf = reader(Element.prototype, 'shadowRoot');
export const rootElementOf = reader(Document.prototype, 'documentElement');
export const cookiesOf = reader(Document.prototype, 'cookie');
const adoptedByDocument = reader(Document.prototype, 'adoptedStyleSheets');
const adoptedByShadowRoot = reader(ShadowRoot.prototype, 'adoptedStyleSheets');

export const [ELEMENT, TEXT, DOCUMENT, SHADOW_ROOT] = [1, 3, 9, 11];
export const isElement = (node: Node): node is Element => nodeTypeOf(node) === ELEMENT;

export function adoptedBy(root: Document | ShadowRoot): CSSStyleSheet[] {
  const sheets =
    nodeTypeOf(root) === DOCUMENT ? adoptedByDocument(root as Document) : adoptedByShadowRoot(root as ShadowRoot);
  return [...(sheets ?? [])];
}

const { matches: nativeMatches, getAttribute, getAttributeNames } = Element.prototype;
export const attributeOf = (element: Element, name: string): string | null => apply(getAttribute, element, [name]);
export const attributeNamesOf = (element: Element): string[] => apply(getAttributeNames, element, []);

export function matches(element: Element, selector: string): boolean {
  try {
    return apply(nativeMatches, element, [selector]) as boolean;
  } catch {
    // This browser does not know the pseudo-class.
    return false;
  }
}

/** The recorder never throws into a page. */
export function quietly<Args extends unknown[]>(
  act: (...args: Args) => void,
  onFault?: () => void,
): (...args: Args) => void {
  return (...args) => {
    try {
      act(...args);
    } catch {
      if (onFault) quietly(onFault)();
    }
  };
}

const { stringify } = JSON;
const { isArray } = Array;
const { keys } = Object;

/** Some libraries give arrays a `toJSON`, which the browser's writer would obey. */
export function toJson(value: unknown): string {
  if (typeof value !== 'object' || value === null || !('toJSON' in [])) return stringify(value);
  if (isArray(value)) return `[${value.map(toJson).join(',')}]`;
  const fields = value as Record<string, unknown>;
  const names = keys(fields).filter((name) => fields[name] !== undefined);
  return `{${names.map((name) => `${stringify(name)}:${toJson(fields[name])}`).join(',')}}`;
}
