// Reads computed values, in a way that neither layout nor time has a part in.
import { allAnimations } from './trees.ts';

const MAX_ANIMATION_ROUNDS = 50;
const SAMPLED_OFFSETS = [0, 0.13, 0.37, 0.61, 0.89, 1];

/** For these `getComputedStyle` gives the result of layout, where one change shows as a new size all around it. */
export const AFTER_LAYOUT =
  /^((min-)?(width|height|(inline|block)-size)|top|right|bottom|left|(inset|margin|padding)-.*|transform(-origin)?|perspective-origin|grid-template-(rows|columns))$/;
/** Each of these repeats a physical property. */
const LOGICAL = /(^|-)(inline|block)(-|$)|-(start|end)-(start|end)-/;

let standardProperties: string[] | undefined;

export function allProperties(element: Element): string[] {
  return (standardProperties ??= [...getComputedStyle(element)].filter(
    (name) => !name.startsWith('--') && !LOGICAL.test(name),
  ));
}

/** Takes transitions and animations to their ends, and endless ones to their starts. */
export function settleAnimations(): void {
  // Ending a transition of an inherited value can start one further down.
  for (let round = 0; round < MAX_ANIMATION_ROUNDS; round++) {
    const running = allAnimations().filter(({ playState }) => playState === 'running');
    if (running.length === 0) return;
    for (const animation of running) {
      const ends = Number.isFinite(animation.effect?.getComputedTiming().endTime) && animation.playbackRate !== 0;
      if (!(animation.timeline instanceof DocumentTimeline)) animation.cancel();
      else if (ends) animation.finish();
      else {
        animation.pause();
        animation.currentTime = 0;
      }
    }
  }
}

/** Gives a reader of these properties. It returns nothing for a pseudo-element that has no content. */
export function valueReader(properties: string[]): (element: Element, pseudoElement: string) => string[] {
  const needsTyped = properties.map((name) => AFTER_LAYOUT.test(name));
  const needsAnyTyped = needsTyped.includes(true);
  return (element, pseudoElement) => {
    const style = getComputedStyle(element, pseudoElement);
    if (pseudoElement && style.content === 'none') return [];
    const typed = needsAnyTyped && !pseudoElement ? Element.prototype.computedStyleMap.call(element) : undefined;
    return properties.map((name, index) =>
      typed && needsTyped[index] ? typed.getAll(name).join() : style.getPropertyValue(name),
    );
  };
}

/** Spells alike what looks alike, and what minifiers therefore trade for each other. */
export function comparable(property: string, value: string): string {
  if (/-position(-[xy])?$|-origin$/.test(property)) return value.replace(/(^| )0%/g, '$10px');
  if (property !== 'transform' || value === 'none') return value;
  try {
    // A matrix takes no percentage, so that becomes a length which nobody would write.
    return String(new DOMMatrix(value.replace(/(-?[\d.]+)%/g, (_, amount) => `${Number(amount) * 9.97}px`)));
  } catch {
    return value;
  }
}

function keyframesIn(text: string): Keyframe[] {
  const sheet = new CSSStyleSheet();
  sheet.replaceSync(text);
  const [rule] = sheet.cssRules;
  const steps = (rule instanceof CSSKeyframesRule ? [...rule.cssRules] : []) as CSSKeyframeRule[];
  const scriptName = (name: string): string =>
    name === 'animation-timing-function'
      ? 'easing'
      : name.replace(/^[a-z].*/, (all) => all.replace(/-./g, (pair) => pair.charAt(1).toUpperCase()));
  return steps
    .flatMap(({ keyText, style }) => {
      const values = Object.fromEntries([...style].map((name) => [scriptName(name), style.getPropertyValue(name)]));
      return keyText.split(',').map((key) => ({ ...values, offset: parseFloat(key) / 100 }));
    })
    .filter(({ offset }) => offset >= 0 && offset <= 1)
    .sort((a, b) => a.offset - b.offset);
}

/** Plays two versions of a `@keyframes` rule on an element, and describes the first moment at which they differ. */
export function keyframesDifference(element: Element, pseudoElement: string, texts: string[]): string[] | undefined {
  const versions = texts.map(keyframesIn);
  const steps = versions.flat();
  const names = [...new Set(steps.flatMap(Object.keys))]
    .filter((name) => name !== 'offset' && name !== 'easing')
    .map((name) => (name.startsWith('--') ? name : name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)));
  const offsets = [...new Set([...steps.map(({ offset }) => offset ?? 0), ...SAMPLED_OFFSETS])];
  const [before = [], after = []] = versions.map((keyframes) => {
    const timing = { duration: 1, fill: 'both', pseudoElement: pseudoElement || null } as const;
    const animation = new Animation(new KeyframeEffect(element, keyframes, timing));
    const samples = offsets.flatMap((offset) => {
      animation.currentTime = offset;
      const style = getComputedStyle(element, pseudoElement);
      return names.map((name) => `${name}: ${style.getPropertyValue(name)} at ${Math.round(offset * 100)}%`);
    });
    animation.cancel();
    return samples;
  });
  const index = before.findIndex((sample, at) => sample !== after[at]);
  return index < 0 ? undefined : [before[index] ?? '', after[index] ?? ''];
}
