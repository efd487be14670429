// Takes out of a state all that may not be stored. Names stay, since selectors ask for them.
import { memoized } from '../../collections/maps.ts';
import { attributeOf, type Part, type StoredElement, type StoredState } from '../../contracts/recording.ts';
import { pageUrl } from '../../urls/page-url.ts';
import { isScriptUrl, schemeOf } from '../../urls/scheme.ts';
import { MASKED } from '../../urls/url-tokens.ts';
import {
  isLongAndRandom,
  maskAddresses,
  maskRandomInLink,
  maskRandomParameters,
  maskTypedParameters,
} from './addresses.ts';
import { isNamedToken, type Known, type Masks, masksOf, MIN_TYPED_LENGTH } from './masks.ts';

/** @limit recording `data:` URL: {MAX_DATA_URL_LENGTH} characters, then it is emptied. */
const MAX_DATA_URL_LENGTH = 100_000;

const HANDLER = /^on(?!(ce|e|ly|line)$)[a-z]+$/;
const CODE = /^(srcdoc|nonce|@.*|(x-on|v-on|hx-on|wire)[:-].*|x-(init|data|effect)|ng-(click|init))$/;
const ADDRESS = /^((xlink:)?href|src|srcset|imagesrcset|action|formaction|poster|data|cite|ping|background)$/;
const NAME = /^(class|id|part|slot|type|name|role|for|is|rel|media|lang|dir|popover|contenteditable)$/;
const MEASURE = /^(width|height|size|sizes|rows|cols|(col|row)?span|(min|max)(length)?|step|tabindex)$/;
const SHORT_SECRET_NAME = /(^|-)(cv[cv]|csc|t?otp|pin|password)$/;
const LINK_TAG = /^(a|area|form|button)$/;
const WORDS_FOR_PEOPLE = /^(title|alt|placeholder|label|aria-(label|description|valuetext))$/;
const FIXED_VALUE_TAG = /^(option|button|li|progress|meter|data)$/;
const FIXED_VALUE_TYPE = /^(checkbox|radio|submit|button|reset|image)$/i;
const META_FOR_LAYOUT = /^(viewport|color-scheme|theme-color)$/i;
const EMBEDDING_TAG = /^(i?frame|object|embed)$/;
const TYPE_OF_CODE = /^[^,;]*(script|json|html)/i;

/** An audit needs images, fonts and stylesheets. A document may hold scripts, and a download what was typed. */
function scrubDataUrl(address: string, tag: string): string {
  const isNeeded =
    !LINK_TAG.test(tag) && !EMBEDDING_TAG.test(tag) && !TYPE_OF_CODE.test(address.replace(/[\t\n\r]/g, ''));
  if (isNeeded && address.length <= MAX_DATA_URL_LENGTH) return address;
  return `data:${/^[^:]*:([\w/+.-]{0,100})[;,]/.exec(address)?.[1] ?? ''},`;
}

function scrubAddress(address: string, { secrets, longValues, longNumbers, typed }: Masks): string {
  if (isScriptUrl(address)) return 'javascript:';
  const [, origin = '', path = '', rest = ''] =
    /^(https?:\/\/[^/?#]*|[a-z]+:(?=\/\/)|)((?:mailto|tel|sms):|[^?#]*)(.*)$/s.exec(maskAddresses(address)) ?? [];
  const tokensOnly = true;
  return (
    origin +
    longNumbers(
      secrets.apply(path, { tokensOnly }) + longValues.apply(maskTypedParameters(rest, typed), { tokensOnly }),
    )
  );
}

const scrubPageUrl = (url: string, masks: Masks): string => maskRandomParameters(scrubAddress(pageUrl(url), masks));

const scrubText = (text: string, { values, longNumbers }: Masks): string =>
  values.apply(longNumbers(maskAddresses(text)));

const scrubCss = (css: string, { secrets }: Masks): string =>
  secrets.apply(css.replace(/url\(\s*(?!["']?data:)[^)]{1,8192}|@import\s*["'][^"']*/gi, maskAddresses), {
    tokensOnly: true,
    keepsLength: true,
  });

function hasFixedValue(element: StoredElement): boolean {
  return element.tag === 'input'
    ? FIXED_VALUE_TYPE.test(attributeOf(element, 'type') ?? '')
    : FIXED_VALUE_TAG.test(element.tag);
}

function scrubAttribute(element: StoredElement, name: string, value: string, masks: Masks): string {
  if (value === '' || HANDLER.test(name) || CODE.test(name)) return '';
  if (NAME.test(name)) return masks.name(value);
  if (name === 'style') return masks.longNumbers(scrubCss(value, masks), '0');
  if (ADDRESS.test(name) && schemeOf(value) === 'data') return scrubDataUrl(value, element.tag);
  // A stylesheet is known by its address, whose `?v=` may equal any value.
  if (element.tag === 'link' && name === 'href')
    return scrubAddress(value, { ...masks, longValues: masks.secrets, longNumbers: (text) => text, typed: new Set() });
  if (ADDRESS.test(name)) {
    if (!LINK_TAG.test(element.tag)) return scrubAddress(value, masks);
    // Nothing is loaded by a link, so its path can lose what a query does.
    return maskRandomInLink(scrubAddress(value, { ...masks, secrets: masks.inLinks }));
  }
  if (name === 'integrity') return value;
  if (element.tag === 'meta' && name === 'content')
    return META_FOR_LAYOUT.test(attributeOf(element, 'name') ?? '') ? value : '';
  if (name === 'value' && !hasFixedValue(element)) return MASKED;
  if (WORDS_FOR_PEOPLE.test(name)) return scrubText(value, masks);
  // Frameworks put a component's data into attributes, tokens and all.
  const isData = /^\s*[[{].*["':]/s.test(value);
  const isTyped =
    masks.typed.has(value.trim()) &&
    ((value.length >= MIN_TYPED_LENGTH && name.includes('-')) || /value|text|query/.test(name));
  const isMeasure = MEASURE.test(name) || element.namespace !== undefined;
  const isPassword =
    masks.passwords.has(value) && (SHORT_SECRET_NAME.test(name) || (/^\d{3}$/.test(value) && !isMeasure));
  const isToken =
    isNamedToken(name, value) || (isLongAndRandom(value) && !/^(https?:)?\//.test(value) && !element.namespace);
  if (isData || isTyped || isPassword || isToken) return MASKED;
  const masked = masks.longValues.apply(maskAddresses(value), { tokensOnly: true });
  return isMeasure ? masked : masks.numbers(masked);
}

function scrubElement(element: StoredElement, masks: Masks): StoredElement {
  const { tag, namespace, attributes, states, css, addedCss } = element;
  const kept = tag === 'script' ? attributes?.filter(([name]) => name !== 'src') : attributes;
  return {
    tag,
    namespace,
    attributes: kept?.map(([name, value, ...rest]) => [
      name,
      scrubAttribute(element, name.toLowerCase(), value, masks),
      ...rest,
    ]),
    states,
    css: css && scrubCss(css, masks),
    addedCss: addedCss && scrubCss(addedCss, masks),
  };
}

const holdsTypedText = (part: Part): boolean =>
  'tag' in part &&
  (part.tag === 'textarea' || part.tag === 'script' || (attributeOf(part, 'contenteditable') ?? 'false') !== 'false');

const runsInline = (node: Part): boolean =>
  'tag' in node &&
  (node.attributes ?? []).some(([name, value]) => value !== '' && (HANDLER.test(name) || isScriptUrl(value)));

/** For a page of which no state is at hand. */
export const scrubUrl = (url: string, known: Known): string => scrubPageUrl(url, masksOf({ url, parts: [] }, known));

/** A test's name may quote its password, and its other words are needed. */
export const scrubTestName = (name: string, known: Known): string =>
  masksOf({ url: '', parts: [] }, known).secrets.apply(maskAddresses(name), { tokensOnly: true });

export function scrubState(state: StoredState, known: Known): StoredState {
  const masks = masksOf(state, known);
  const scrubbedText = memoized((text) => (text.trim() === '' ? text : scrubText(text, masks)));
  const isEditor = state.parts.map(holdsTypedText);
  // Whether the latest node of each depth is in an editor.
  const isInEditor = [known.isEditable];
  const nodes = state.nodes.map((node, at) => {
    const depth = state.depths[at] as number;
    if (typeof node === 'string') return isInEditor[depth] ? node.replace(/\S/g, 'x') : scrubbedText(node);
    isInEditor[depth + 1] = isInEditor[depth] === true || isEditor[node] === true;
    return node;
  });
  const scripts = state.scripts.map((url) => scrubAddress(url.replace(/[?#].*/s, ''), masks));
  return {
    ...state,
    url: scrubPageUrl(state.url, masks),
    ...(state.baseUrl !== undefined && { baseUrl: scrubAddress(state.baseUrl.replace(/[?#].*/s, ''), masks) }),
    parts: state.parts.map((part) => ('tag' in part ? scrubElement(part, masks) : part)),
    nodes,
    ...(state.sheets && { sheets: state.sheets.map((css) => scrubCss(css, masks)) }),
    scripts: [...new Set(scripts)],
    ...(state.parts.some(runsInline) && { hasInlineScripts: true }),
  };
}
