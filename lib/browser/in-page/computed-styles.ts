// Notes every element's computed style, and later says which values have changed.
import { pathOf } from './matches.ts';
import { allAnimations, read, selectEverywhere } from './trees.ts';

const MAX_ANIMATION_ROUNDS = 20;
const MAX_PROPERTIES_PER_ELEMENT = 20;
/** CSS text never holds it. */
const SEPARATOR = '\0';

export interface StyleDifference {
  /** A short path, with the pseudo-element if it is one. */
  element: string;
  property: string;
  before: string;
  after: string;
}

/** For the element itself and each pseudo-element, its properties and values in one text. */
type Styles = Record<string, string>;

/**
 * `all` reads every element, the quick way, and gets values after layout: there one change shows as a new size for
 * everything around it. `suspects` reads only those that changed last time, and gets the values that the CSS set.
 */
export type Scope = 'all' | 'suspects';

let noted = new Map<Element, Styles>();
let suspects: Element[] = [];
let standardProperties: string[] | undefined;

/** Ends the page's timers and animations for good, so that only the CSS can make a value change. */
function holdStill(): void {
  for (let id = window.setTimeout(() => {}); id > 0; id--) clearTimeout(id);
  for (let id = requestAnimationFrame(() => {}); id > 0; id--) cancelAnimationFrame(id);
  for (const drawing of selectEverywhere('svg')) if (drawing instanceof SVGSVGElement) drawing.pauseAnimations();
  // Ending a transition of an inherited value can start one further down.
  for (let round = 0; round < MAX_ANIMATION_ROUNDS; round++) {
    const animations = allAnimations();
    if (animations.length === 0) return;
    for (const animation of animations) animation.cancel();
  }
}

function resolvedStyle(style: CSSStyleDeclaration): string {
  // Every element lists the same standard properties and then its custom ones, and listing is slow.
  const properties = [...(standardProperties ??= [...style].filter((property) => !property.startsWith('--')))];
  for (let index = properties.length, { length } = style; index < length; index++) properties.push(style.item(index));
  return properties.map((property) => property + SEPARATOR + style.getPropertyValue(property)).join(SEPARATOR);
}

function typedStyle(element: Element): string {
  const parts: string[] = [];
  Element.prototype.computedStyleMap.call(element).forEach((values, property) => parts.push(property, String(values)));
  return parts.join(SEPARATOR);
}

function pseudoStyle(element: Element, pseudo: string): string {
  const style = getComputedStyle(element, pseudo);
  // Without content there is no pseudo-element.
  return style.content === 'none' ? `content${SEPARATOR}none` : resolvedStyle(style);
}

function stylesOf(element: Element, scope: Scope): Styles {
  return {
    '': scope === 'all' ? resolvedStyle(getComputedStyle(element)) : typedStyle(element),
    '::before': pseudoStyle(element, '::before'),
    '::after': pseudoStyle(element, '::after'),
  };
}

const isConnected = (element: Element): boolean => read(Node, element, 'isConnected');

/** Returns the number of elements. */
export function noteStyles(scope: Scope): number {
  holdStill();
  const elements = scope === 'all' ? selectEverywhere('*') : suspects;
  // Many elements have one style, and can share its text.
  const texts = new Map<string, string>();
  noted = new Map();
  for (const element of elements.filter(isConnected)) {
    const styles = stylesOf(element, scope);
    for (const [pseudo, text] of Object.entries(styles)) {
      if (!texts.has(text)) texts.set(text, text);
      styles[pseudo] = texts.get(text) ?? text;
    }
    noted.set(element, styles);
  }
  return noted.size;
}

function valuesIn(text: string): Map<string, string> {
  const parts = text.split(SEPARATOR);
  return new Map(parts.flatMap((part, index) => (index % 2 === 0 ? [[part, parts[index + 1] ?? '']] : [])));
}

function changedValues(noted: string, now: string): Omit<StyleDifference, 'element'>[] {
  const [old, current] = [valuesIn(noted), valuesIn(now)];
  const cameOrWent = old.size === 1 || current.size === 1;
  return [...new Set(cameOrWent ? ['content'] : [...old.keys(), ...current.keys()])]
    .map((property) => ({ property, before: old.get(property) ?? '', after: current.get(property) ?? '' }))
    .filter(({ before, after }) => before !== after)
    .slice(0, MAX_PROPERTIES_PER_ELEMENT);
}

/** What differs from `noteStyles`, for the first elements that differ. */
export function changedStyles(scope: Scope, mostElements: number): StyleDifference[] {
  holdStill();
  const differences: StyleDifference[] = [];
  suspects = [];
  for (const [element, before] of noted) {
    if (!isConnected(element)) continue;
    const changed = Object.entries(stylesOf(element, scope))
      .filter(([pseudo, now]) => now !== before[pseudo])
      .flatMap(([pseudo, now]) => changedValues(before[pseudo] ?? '', now).map((value) => ({ pseudo, value })));
    if (changed.length === 0 || suspects.push(element) > mostElements) continue;
    const path = pathOf(element);
    differences.push(...changed.map(({ pseudo, value }) => ({ element: path + pseudo, ...value })));
  }
  return differences;
}
