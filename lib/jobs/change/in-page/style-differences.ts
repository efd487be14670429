// Reads every element with the page's own stylesheets and with their copies, in one go, and says what differs.
import {
  AFTER_LAYOUT,
  allProperties,
  comparable,
  PSEUDO_ELEMENTS,
  type ValueChange,
  settleAnimations,
  valueReader,
} from './computed-styles.ts';
import { assignKeys, keyOf } from './element-keys.ts';
import { changedKeyframes, type KeyframesTexts } from './keyframe-changes.ts';
import { pathOf } from '../../../browser/in-page/dom/element-paths.ts';
import { isCopy, showCopies } from './stylesheet-copies.ts';
import { read, selectEverywhere } from '../../../browser/in-page/dom/trees.ts';
import { inForceOn, type LiveRule, longhandsOf, matchingRules } from './watched-rules.ts';

/** The most elements of which every property is read. */
const MAX_SAMPLE_SIZE = 2000;
/** Distinct changes of a value: those that a watched rule sets, and those that only follow. */
const [MAX_SET_DIFFERENCES, MAX_FOLLOWING_DIFFERENCES] = [500, 50];
/** A path takes long to work out among thousands of siblings, and only the first are printed. */
const MAX_PATHS = 10;
const MAX_VALUE_LENGTH = 200;
/** CSS text never holds it. */
const SEPARATOR = '\0';

export interface CompareOptions {
  /** As the concerned rules declare them. */
  properties: string[];
  /** Whether the edits could change any other property too. */
  readsAll: boolean;
  keyframes: KeyframesTexts;
}

export interface Difference {
  name: string;
  before: string;
  after: string;
  /** The selector of the watched rule that sets it, if any does. */
  selector?: string;
  /** A short path to the first of the elements. */
  example: string;
  elementKeys: number[];
}

export interface FrameComparison {
  elementCount: number;
  /** All changed elements, and those of them that a watched rule sets a changed value on. */
  changedKeys: number[];
  directKeys: number[];
  differences: Difference[];
  /** The indexes of the watched rules that matched, and of those that were also in force. */
  matched: number[];
  inForce: number[];
  /** The edited `@keyframes` that some element has. */
  played: string[];
}

/** Long values, such as data URLs, are cut down to where they start to differ. */
function clipped(before: string, after: string): { before: string; after: string } {
  let sharedLength = 0;
  while (sharedLength < before.length && before[sharedLength] === after[sharedLength]) sharedLength++;
  const start = sharedLength > MAX_VALUE_LENGTH / 2 ? sharedLength - MAX_VALUE_LENGTH / 4 : 0;
  const clip = (value: string): string =>
    `${start > 0 ? '…' : ''}${value.slice(start, start + MAX_VALUE_LENGTH)}${value.length > start + MAX_VALUE_LENGTH ? '…' : ''}`;
  return { before: clip(before), after: clip(after) };
}

/** Calls `onSide` once with each version in force. */
function* changedValues(elements: Element[], properties: string[], onSide: () => void): Generator<ValueChange> {
  const valuesOf = valueReader(properties);
  // Many elements have one style, and can share its text.
  const texts = new Map<string, string>();
  const readSide = (showsCopies: boolean): string[] => {
    showCopies(showsCopies);
    settleAnimations();
    const side = elements.flatMap((element) =>
      PSEUDO_ELEMENTS.map((pseudoElement) => {
        const text = valuesOf(element, pseudoElement)
          .map((value) => value + SEPARATOR)
          .join('');
        return texts.get(text) ?? (texts.set(text, text), text);
      }),
    );
    onSide();
    return side;
  };
  const [oldSide, newSide] = [readSide(false), readSide(true)];
  showCopies(false);
  settleAnimations();

  for (const [index, oldText] of oldSide.entries()) {
    if (oldText === newSide[index]) continue;
    const element = elements[Math.floor(index / PSEUDO_ELEMENTS.length)] as Element;
    const pseudoElement = PSEUDO_ELEMENTS[index % PSEUDO_ELEMENTS.length] ?? '';
    const [old, current] = [oldText.split(SEPARATOR), newSide[index]?.split(SEPARATOR) ?? []];
    const cameOrWent = old.length !== current.length;
    for (const [at, name] of properties.entries()) {
      const [before = 'none', after = 'none'] = [old, current].map((values) =>
        values.length > 1 ? values[at] : undefined,
      );
      if (before === after || (cameOrWent && name !== 'content')) continue;
      if (comparable(name, before) !== comparable(name, after)) yield { element, pseudoElement, name, before, after };
    }
  }
}

/** Whether a change can reach properties that no edited rule sets, on elements where none of those has changed. */
function spreads(changes: ValueChange[], elements: Element[]): boolean {
  if (
    changes.some(
      ({ element, name }) =>
        name.startsWith('animation') ||
        name.startsWith('container') ||
        (element === elements[0] && /^(font|line-height)/.test(name)),
    )
  )
    return true;
  return changes.length > 0 && elements.some((element) => getComputedStyle(element).containerType !== 'normal');
}

/** All elements of an ordinary page. Of a larger one, first an element of each tag and class, then others at even steps. */
function sampleOf(elements: Element[]): Element[] {
  if (elements.length <= MAX_SAMPLE_SIZE) return elements;
  const kindOf = (element: Element): string =>
    `${read(Element, element, 'localName')} ${[...read(Element, element, 'classList')].join(' ')}`;
  const kinds = [...new Map(elements.map((element) => [kindOf(element), element])).values()];
  const step = Math.ceil(elements.length / MAX_SAMPLE_SIZE);
  return [...new Set([...kinds, ...elements.filter((_, index) => index % step === 0)])].slice(0, MAX_SAMPLE_SIZE);
}

/** What `style` attributes set with the help of custom properties. */
function propertiesUsingVariables(): string[] {
  return selectEverywhere('[style*="var(" i]').flatMap((element) => {
    const { style } = element as HTMLElement;
    return style instanceof CSSStyleDeclaration ? [...style] : [];
  });
}

function grouped(
  changes: ValueChange[],
  rulesOn: Map<Element, Set<LiveRule>>,
): Pick<FrameComparison, 'changedKeys' | 'directKeys' | 'differences'> {
  const [changed, direct] = [new Set<number>(), new Set<number>()];
  const [set, following] = [new Map<string, Difference>(), new Map<string, Difference>()];
  for (const { element, pseudoElement, name, before, after, selector: known } of changes) {
    const sets = (rule: LiveRule): boolean =>
      rule.pseudoElement === pseudoElement && (rule.longhands.has(name) || rule.properties.includes('all'));
    const selector = known ?? [...(rulesOn.get(element) ?? [])].findLast(sets)?.selector;
    // A pseudo-element's sizes can be read only after layout, so they count only where a rule sets them.
    if (!selector && pseudoElement && AFTER_LAYOUT.test(name)) continue;
    const key = keyOf(element);
    changed.add(key);
    if (selector) direct.add(key);
    const [kept, maxCount] = selector ? [set, MAX_SET_DIFFERENCES] : [following, MAX_FOLLOWING_DIFFERENCES];
    const id = [selector, name, before, after].join(SEPARATOR);
    if (kept.get(id)?.elementKeys.push(key) || kept.size >= maxCount) continue;
    kept.set(id, {
      name,
      ...clipped(before, after),
      selector,
      example:
        (set.size + following.size < MAX_PATHS ? pathOf(element) : read(Element, element, 'localName')) + pseudoElement,
      elementKeys: [key],
    });
  }
  return { changedKeys: [...changed], directKeys: [...direct], differences: [...set.values(), ...following.values()] };
}

export function compareStyles({ properties: declared, readsAll, keyframes }: CompareOptions): FrameComparison {
  const elements = selectEverywhere('*').filter((element) => !isCopy(element));
  assignKeys(elements);
  const matching = matchingRules();
  const rulesOn = new Map<Element, Set<LiveRule>>();
  const inForce = new Set<number>();
  const noteRulesInForce = (): void => {
    for (const [rule, matches] of matching) {
      for (const element of inForceOn(rule, matches)) {
        inForce.add(rule.index);
        rulesOn.set(element, (rulesOn.get(element) ?? new Set()).add(rule));
      }
    }
  };
  const longhands = [
    ...declared.flatMap(longhandsOf),
    ...(declared.some((name) => name.startsWith('--')) ? propertiesUsingVariables() : []),
  ];
  function changesIn(some: Element[], more: string[]): ValueChange[] {
    const names = [...new Set([...longhands, ...more, 'content'])].filter((name) => !/^(--|all$)/.test(name));
    return [...changedValues(some, names, noteRulesInForce)];
  }
  /** On a large page, a sample tells which properties are worth reading on every element. */
  function changesInAllProperties(): ValueChange[] {
    const sample = sampleOf(elements);
    const found = changesIn(sample, sample.slice(0, 1).flatMap(allProperties));
    return sample === elements
      ? found
      : changesIn(
          elements,
          found.map(({ name }) => name),
        );
  }

  // Reading all of some 350 properties takes far longer than reading the few that an edit sets.
  const few = readsAll ? undefined : changesIn(elements, []);
  const changes = few && !spreads(few, elements) ? few : changesInAllProperties();
  const { changes: animated, played } = changedKeyframes(elements, keyframes);
  return {
    ...grouped([...changes, ...animated], rulesOn),
    elementCount: elements.length,
    matched: matching.map(([{ index }]) => index),
    inForce: [...inForce],
    played,
  };
}
