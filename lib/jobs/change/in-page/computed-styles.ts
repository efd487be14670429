// Reads computed values, in a way that neither layout nor time has a part in.
import type { Cause } from '../../../contracts/results/change.ts';
import { allAnimations } from '../../../browser/in-page/dom/trees.ts';
import { plainValue } from '../../../css/edits/plain-values.ts';
import { withOldDrawings } from './drawings.ts';
import { PSEUDO_ELEMENTS } from '../../../page/cascades/in-page/pseudo-elements.ts';

const MAX_ANIMATION_ROUNDS = 50;

/** A value that differs between the two sides. */
export interface ValueChange {
  element: Element;
  pseudoElement: string;
  name: string;
  before: string;
  after: string;
  /** Present if it is already known what sets it. */
  selector?: string;
  cause?: Cause;
}

/** For these `getComputedStyle` gives the result of layout, where one change shows as a new size all around it. */
export const AFTER_LAYOUT =
  /^((min-)?(width|height|(inline|block)-size)|top|right|bottom|left|(inset|margin|padding)-.*|transform(-origin)?|perspective-origin|grid-template-(rows|columns))$/;
/** A line whose style is `none` is not drawn, so `outline: 0` looks like `outline: none`. */
const LINE_WIDTH = /^(outline|border-(top|right|bottom|left)|column-rule)-width$/;
/** Each of these repeats a physical property. */
const LOGICAL = /(^|-)(inline|block)(-|$)|-(start|end)-(start|end)-/;

let standardProperties: string[] | undefined;

export function allProperties(element: Element): string[] {
  return (standardProperties ??= [...getComputedStyle(element)].filter(
    (name) => !name.startsWith('--') && !LOGICAL.test(name),
  ));
}

/** Takes transitions and animations to their ends, and endless ones away, since they would hide what is under them. */
export function settleAnimations(): void {
  // Ending a transition of an inherited value can start one further down.
  for (let round = 0; round < MAX_ANIMATION_ROUNDS; round++) {
    const running = allAnimations().filter(({ playState }) => playState === 'running');
    if (running.length === 0) return;
    for (const animation of running) {
      const ends = Number.isFinite(animation.effect?.getComputedTiming().endTime) && animation.playbackRate !== 0;
      if (ends && animation.timeline instanceof DocumentTimeline) animation.finish();
      else animation.cancel();
    }
  }
}

/** Gives a reader of these properties. It returns nothing for a pseudo-element that has no content. */
export function valueReader(properties: string[]): (element: Element, pseudoElement: string) => string[] {
  const needsTyped = properties.map((name) => AFTER_LAYOUT.test(name));
  const lineStyles = properties.map((name) => LINE_WIDTH.test(name) && name.replace(/width$/, 'style'));
  const needsAnyTyped = needsTyped.includes(true);
  return (element, pseudoElement) => {
    const style = getComputedStyle(element, pseudoElement);
    if (pseudoElement && PSEUDO_ELEMENTS.includes(pseudoElement) && style.content === 'none') return [];
    const typed = needsAnyTyped && !pseudoElement ? Element.prototype.computedStyleMap.call(element) : undefined;
    return properties.map((name, index) => {
      const lineStyle = lineStyles[index];
      if (lineStyle && style.getPropertyValue(lineStyle) === 'none') return '0px';
      return typed && needsTyped[index] ? typed.getAll(name).join() : style.getPropertyValue(name);
    });
  };
}

/** Spells alike what looks alike, and what minifiers therefore trade for each other. */
export function comparable(property: string, value: string): string {
  if (property !== 'transform' || value === 'none') {
    // In `#rrggbbaa` an alpha has 256 steps, as it has on the screen.
    const inSteps = (alpha: string): string => `${Math.round(Number(alpha) * 255)}/255`;
    return plainValue(property, withOldDrawings(value)).replace(/(?<=rgba\(\d+, \d+, \d+, )[\d.]+(?=\))/g, inSteps);
  }
  try {
    // A matrix takes no percentage, so that becomes a length which nobody would write.
    return String(new DOMMatrix(value.replace(/(-?[\d.]+)%/g, (_, amount) => `${Number(amount) * 9.97}px`)));
  } catch {
    return value;
  }
}
