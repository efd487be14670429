// One element as plain data. It reads no layout and no computed style, which would slow the page.
import type { ElementState, StoredElement } from '../../contracts/recording.ts';
import { attributeNamesOf, attributeNodesOf, attributeOf, matches, namespaceOf, tagOf, textOf } from './dom.ts';

type Attributes = NonNullable<StoredElement['attributes']>;

const HTML = 'http://www.w3.org/1999/xhtml';
const FIELD_STATES: ElementState[] = ['invalid', 'user-invalid', 'out-of-range'];
const INPUT_WITHOUT_TEXT = /^(checkbox|radio|button|submit|reset|image|hidden)$/;

export const holdsText = (field: HTMLInputElement): boolean => !INPUT_WITHOUT_TEXT.test(field.type);

function attributesOf(element: Element): Attributes {
  return attributeNamesOf(element).map((name, at) => {
    const value = attributeOf(element, name);
    if (value !== null && !name.includes(':')) return [name, value];
    // Asking for an attribute's node is slow, and only these need it.
    const node = attributeNodesOf(element)[at] as Attr;
    return node.namespaceURI ? [name, node.value, node.namespaceURI] : [name, node.value];
  });
}

function statesOf(element: Element, tag: string, attributes: Attributes): ElementState[] {
  const states: ElementState[] = [];
  if (tag === 'input' || tag === 'textarea' || tag === 'select') {
    const field = element as HTMLInputElement;
    if (field.checked) states.push('checked');
    if (field.indeterminate) states.push('indeterminate');
    if (tag !== 'select' && holdsText(field) && field.value !== '') states.push('filled');
    for (const state of FIELD_STATES) if (matches(element, `:${state}`)) states.push(state);
  }
  if (tag === 'option' && (element as HTMLOptionElement).selected) states.push('selected');
  if (tag === 'dialog' && matches(element, ':modal')) states.push('modal');
  let isCustom = tag.includes('-');
  for (let at = 0; at < attributes.length; at++) {
    const name = attributes[at]?.[0];
    if (name === 'popover' && matches(element, ':popover-open')) states.push('popover-open');
    if (name === 'id' && location.hash !== '' && matches(element, ':target')) states.push('target');
    isCustom ||= name === 'is';
  }
  if (isCustom && matches(element, ':defined')) states.push('defined');
  return states;
}

/** More than their markup tells of these, or the recorder must meet each one. */
const PARTICULAR_TAG = /^(input|textarea|select|option|dialog|link|style|script|iframe)$|-/;
const PARTICULAR_ATTRIBUTE = /^(id|is|popover)$|[:A-Z]/;
const MAX_MARKUP_LENGTH = 1000;

/** Equal for elements with the same tag and attributes. */
export function markupOf(element: Element): string {
  let markup = `${namespaceOf(element) === HTML ? '' : namespaceOf(element)} ${tagOf(element)}`;
  const names = attributeNamesOf(element);
  for (let at = 0; at < names.length; at++) {
    const value = attributeOf(element, names[at] as string);
    markup += ` ${names[at]} ${value?.length} ${value}`;
  }
  return markup;
}

/** Whether the description also fits every other element with that markup. */
export function isTypical({ tag, namespace, attributes = [] }: StoredElement, markup: string): boolean {
  const isParticular = ([name]: Attributes[number]): boolean =>
    PARTICULAR_ATTRIBUTE.test(namespace === undefined ? name : name.toLowerCase());
  return markup.length <= MAX_MARKUP_LENGTH && !PARTICULAR_TAG.test(tag) && !attributes.some(isParticular);
}

export function describe(element: Element): StoredElement {
  const tag = tagOf(element);
  const namespace = namespaceOf(element);
  const attributes = attributesOf(element);
  const states = namespace === HTML ? statesOf(element, tag, attributes) : [];
  if (tag === 'link')
    for (const attribute of attributes) if (attribute[0] === 'href') attribute[1] = (element as HTMLLinkElement).href;
  return {
    tag,
    namespace: namespace === HTML ? undefined : (namespace ?? ''),
    attributes: attributes.length > 0 ? attributes : undefined,
    states: states.length > 0 ? states : undefined,
    css: tag === 'style' ? (textOf(element) ?? '') : undefined,
  };
}
