// Reads every element with the page's own stylesheets and with their copies, in one go, and says what differs.
import { append } from '../../../collections/maps.ts';
import { slotsOf } from '../../../css/edits/cascade.ts';
import { allProperties, comparable, type ValueChange, settleAnimations, valueReader } from './computed-styles.ts';
import { assignKeys } from './element-keys.ts';
import { changedKeyframes, type KeyframesTexts } from './keyframe-changes.ts';
import { grouped, type GroupedChanges } from './grouped-changes.ts';
import { pseudoElementsOf } from '../../../page/cascades/in-page/pseudo-elements.ts';
import { isCopy, showCopies } from '../../../page/cascades/in-page/stylesheet-copies.ts';
import { read, selectEverywhere } from '../../../browser/in-page/dom/trees.ts';
import { inForceOn, type LiveRule, longhandsOf, matchingRules } from './watched-rules.ts';

/** The most elements of which every property is read before it is known which need it. */
const MAX_SAMPLE_SIZE = 2000;
/** CSS text never holds it. */
const SEPARATOR = '\0';

export interface CompareOptions {
  /** As the concerned rules declare them. */
  properties: string[];
  /** Whether the edits could change any other property too. */
  readsAll: boolean;
  keyframes: KeyframesTexts;
}

export interface FrameComparison extends GroupedChanges {
  elementCount: number;
  /** The indexes of the watched rules that matched, and of those that were also in force. */
  matched: number[];
  inForce: number[];
  /** The edited `@keyframes` that some element has. */
  played: string[];
}

type Box = Pick<ValueChange, 'element' | 'pseudoElement'>;

/** Calls `onSide` once with each version in force. */
function* changedValues(boxes: Box[], properties: string[], onSide: () => void): Generator<ValueChange> {
  const valuesOf = valueReader(properties);
  // Many elements have one style, and can share its text.
  const texts = new Map<string, string>();
  const readSide = (showsCopies: boolean): string[] => {
    showCopies(showsCopies);
    settleAnimations();
    const side = boxes.map(({ element, pseudoElement }) => {
      const text = valuesOf(element, pseudoElement)
        .map((value) => value + SEPARATOR)
        .join('');
      return texts.get(text) ?? (texts.set(text, text), text);
    });
    onSide();
    return side;
  };
  const [oldSide, newSide] = [readSide(false), readSide(true)];
  showCopies(false);
  settleAnimations();

  for (const [index, oldText] of oldSide.entries()) {
    if (oldText === newSide[index]) continue;
    const [old, current] = [oldText.split(SEPARATOR), newSide[index]?.split(SEPARATOR) ?? []];
    const cameOrWent = old.length !== current.length;
    for (const [at, name] of properties.entries()) {
      const [before = 'none', after = 'none'] = [old, current].map((values) =>
        values.length > 1 ? values[at] : undefined,
      );
      if (before === after || (cameOrWent && name !== 'content')) continue;
      if (comparable(name, before) !== comparable(name, after)) yield { ...(boxes[index] as Box), name, before, after };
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

/** Chrome reports `-webkit-transform-origin-x` only as a part of `transform-origin`. */
export const readableAs = (longhand: string): string[] =>
  /origin-[xyz]$/.test(longhand) ? slotsOf(longhand) : [longhand];

export function compareStyles({ properties: declared, readsAll, keyframes }: CompareOptions): FrameComparison {
  const elements = selectEverywhere('*').filter((element) => !isCopy(element));
  assignKeys(elements);
  const matching = matchingRules();
  const namedOn = new Map<Element, string[]>();
  for (const [{ pseudoElement }, matches] of matching)
    for (const element of pseudoElement ? matches : []) append(namedOn, element, pseudoElement);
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
    ...declared.flatMap(longhandsOf).flatMap(readableAs),
    ...(declared.some((name) => name.startsWith('--')) ? propertiesUsingVariables() : []),
  ];
  function changesIn(some: Element[], more: string[]): ValueChange[] {
    const names = [...new Set([...longhands, ...more, 'content'])].filter((name) => !/^(--|all$)/.test(name));
    const boxes = some.flatMap((element) =>
      pseudoElementsOf(element, namedOn.get(element) ?? []).map((pseudoElement) => ({ element, pseudoElement })),
    );
    return [...changedValues(boxes, names, noteRulesInForce)];
  }
  /**
   * On a large page, a sample tells which properties are worth reading first. That only saves time where elements have
   * changed: each of the others is read in full before it counts as unchanged.
   */
  function changesInAllProperties(): ValueChange[] {
    const [sample, all] = [sampleOf(elements), elements.slice(0, 1).flatMap(allProperties)];
    const inSample = changesIn(sample, all);
    if (sample === elements) return inSample;
    const telling = inSample.map(({ name }) => name);
    const found = telling.length > 0 ? changesIn(elements, telling) : [];
    const known = new Set([
      ...sample,
      ...found.flatMap(({ element, pseudoElement }) => (pseudoElement ? [] : element)),
    ]);
    const rest = elements.filter((element) => !known.has(element));
    return [...found.filter(({ element }) => known.has(element)), ...changesIn(rest, all)];
  }

  // Reading all of some 400 properties takes far longer than reading the few that an edit sets.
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
