// Plays the old and the new version of a `@keyframes` rule on the elements that have it, and compares some moments.
import { comparable, settleAnimations, type ValueChange, valueReader } from './computed-styles.ts';
import { PSEUDO_ELEMENTS } from '../../../page/cascades/in-page/pseudo-elements.ts';
import { showCopies } from '../../../page/cascades/in-page/stylesheet-copies.ts';

/** Between the steps, so that an edited timing function shows. */
const SAMPLED_OFFSETS = [0, 0.13, 0.37, 0.61, 0.89, 1];

/** The old and the new text of each `@keyframes` that an edit concerns, by name. */
export type KeyframesTexts = [name: string, texts: string[]][];

interface Step {
  offset: number;
  values: [property: string, value: string][];
}

interface Versions {
  name: string;
  sides: Step[][];
  properties: string[];
  offsets: number[];
  /** False where the edit is under a condition that does not hold. */
  isEdited: boolean;
}

/** The last one whose conditions hold. */
function keyframesInForce(rules: CSSRuleList): CSSKeyframesRule | undefined {
  const holds = (rule: CSSConditionRule): boolean =>
    rule instanceof CSSMediaRule ? matchMedia(rule.conditionText).matches : CSS.supports(rule.conditionText);
  const inForce = [...rules].flatMap((rule) => {
    if (rule instanceof CSSKeyframesRule) return [rule];
    return (rule instanceof CSSConditionRule && holds(rule) && keyframesInForce(rule.cssRules)) || [];
  });
  return inForce.at(-1);
}

function stepsIn(text: string): Step[] {
  const sheet = new CSSStyleSheet();
  sheet.replaceSync(text);
  return ([...(keyframesInForce(sheet.cssRules)?.cssRules ?? [])] as CSSKeyframeRule[])
    .flatMap(({ keyText, style }) => {
      // The longhands of a shorthand with `var()` have no value, so the names come from the text.
      const names = [...style.cssText.matchAll(/(?:^|; )([\w-]+): /g)].map(([, name = '']) => name);
      const values = names.map((name): [string, string] => [name, style.getPropertyValue(name)]);
      return keyText.split(',').map((key) => ({ values, offset: parseFloat(key) / 100 }));
    })
    .filter(({ offset }) => offset >= 0 && offset <= 1)
    .sort((a, b) => a.offset - b.offset);
}

function versionsOf([name, texts]: KeyframesTexts[number]): Versions {
  const sides = texts.map(stepsIn);
  const properties = new Set(sides.flat().flatMap(({ values }) => values.map(([property]) => property)));
  properties.delete('animation-timing-function');
  const offsets = new Set([...sides.flat().map(({ offset }) => offset), ...SAMPLED_OFFSETS]);
  const spelled = sides.map((steps) => steps.map(({ offset, values }) => [offset, values]).join('\n'));
  return { name, sides, isEdited: spelled[0] !== spelled[1], properties: [...properties], offsets: [...offsets] };
}

function keyframeOf({ offset, values }: Step): Keyframe {
  const scriptName = (name: string): string =>
    name.startsWith('--') ? name : name.replace(/^-/, '').replace(/-./g, (pair) => pair.charAt(1).toUpperCase());
  const entries = values.map(([name, value]) => [
    name === 'animation-timing-function' ? 'easing' : scriptName(name),
    value,
  ]);
  return { ...(Object.fromEntries(entries) as Keyframe), offset };
}

/** For each moment and property, the value. */
function play(element: Element, pseudoElement: string, steps: Step[], { properties, offsets }: Versions): string[] {
  const valuesOf = valueReader(properties);
  const timing = { duration: 1, fill: 'both', pseudoElement: pseudoElement || null } as const;
  const animation = new Animation(new KeyframeEffect(element, steps.map(keyframeOf), timing));
  const samples = offsets.flatMap((offset) => {
    animation.currentTime = offset;
    return valuesOf(element, pseudoElement);
  });
  animation.cancel();
  return samples;
}

/** What one `@keyframes` rule does to an element, in lines such as `opacity at 50%: 0.3`. */
export function playedValues(element: Element, pseudoElement: string, text: string): string[] {
  const versions = versionsOf(['', [text]]);
  const { sides, properties, offsets } = versions;
  const lines = play(element, pseudoElement, sides[0] ?? [], versions).map((value, at) => {
    const [name = '', offset = 0] = [properties[at % properties.length], offsets[Math.floor(at / properties.length)]];
    return `${name} at ${Math.round(offset * 100)}%: ${comparable(name, value)}`;
  });
  return lines.sort();
}

/** `played` names those that some element has, and whose versions in force differ. */
export function changedKeyframes(
  elements: Element[],
  keyframes: KeyframesTexts,
): { changes: ValueChange[]; played: string[] } {
  if (keyframes.length === 0) return { changes: [], played: [] };
  const all = keyframes.map(versionsOf);
  const played = new Set<string>();
  const changes: ValueChange[] = [];
  const oldSamples = new Map<string, string[]>();
  for (const side of [0, 1]) {
    showCopies(side === 1);
    settleAnimations();
    for (const [index, element] of elements.entries()) {
      for (const pseudoElement of PSEUDO_ELEMENTS) {
        const { animationName, content } = getComputedStyle(element, pseudoElement);
        if (animationName === 'none' || (pseudoElement && content === 'none')) continue;
        for (const versions of all.filter(({ name }) => animationName.split(', ').includes(name))) {
          const { name, sides, properties, offsets } = versions;
          if (versions.isEdited) played.add(name);
          const samples = play(element, pseudoElement, sides[side] ?? [], versions);
          const place = `${index} ${pseudoElement} ${name}`;
          if (side === 0) oldSamples.set(place, samples);
          const old = oldSamples.get(place) ?? samples;
          const propertyAt = (at: number): string => properties[at % properties.length] ?? '';
          const at = samples.findIndex(
            (value, each) => comparable(propertyAt(each), value) !== comparable(propertyAt(each), old[each] ?? ''),
          );
          if (at < 0) continue;
          const percent = Math.round((offsets[Math.floor(at / properties.length)] ?? 0) * 100);
          const [before = '', after = ''] = [old[at], samples[at]];
          changes.push({
            element,
            pseudoElement,
            name: `${propertyAt(at)} at ${percent}%`,
            before,
            after,
            selector: `@keyframes ${name}`,
          });
        }
      }
    }
  }
  showCopies(false);
  settleAnimations();
  return { changes, played: [...played] };
}
