// Reads the computed values of one side. Many elements have one style, so each style crosses over once.
import { read } from '../../../browser/in-page/dom/trees.ts';
import { allProperties, comparable, settleAnimations, valueReader } from './computed-styles.ts';
import { playedValues } from './keyframe-changes.ts';
import { pseudoElementsOf } from '../../../page/cascades/in-page/pseudo-elements.ts';
import { sideElements } from './side-tree.ts';
import { readableAs } from './style-differences.ts';
import { longhandsOf } from './watched-rules.ts';

/** By property. A value that is compared in another spelling has that after a `\0`. */
export type Values = Record<string, string>;

export interface WhatToRead {
  /** All, if absent. */
  properties?: string[];
  /** Besides `::before` and `::after`. */
  pseudoElements: string[];
}

export interface SideStyles {
  /** Each style's values by pseudo-element, but for those that it shares with `common`. */
  styles: Record<string, Values>[];
  common: Values;
  /** For each element that was asked for, an index into `styles`, or -1 if it has left the page. */
  styleIndexes: number[];
}

let keyframes = new Map<string, string>();

export function rememberKeyframes(textsByName: [string, string][]): void {
  keyframes = new Map(textsByName);
}

/** An animation is what it plays, whatever its name. */
function withPlayed(element: Element, pseudoElement: string, names: string): string {
  const texts = names.split(', ').map((name) => keyframes.get(name.replace(/^"|"$|\\/g, '')));
  const lines = texts.flatMap((text) => [...(text ? playedValues(element, pseudoElement, text) : []), '']);
  return `${names}\0${lines.join('\n').trimEnd()}`;
}

export function readSideStyles(indexes: number[], { properties: declared, pseudoElements }: WhatToRead): SideStyles {
  const elements = sideElements();
  const longhands = declared && new Set([...declared.flatMap(longhandsOf).flatMap(readableAs), 'content']);
  const names = longhands
    ? [...longhands].filter((name) => !name.startsWith('--'))
    : elements.slice(0, 1).flatMap(allProperties);
  const [valuesOf, animationAt] = [valueReader(names), names.indexOf('animation-name')];
  const [known, styles] = [new Map<string, number>(), [] as SideStyles['styles']];
  let common: Values | undefined;

  function readValues(element: Element, pseudoElement: string): string[] {
    const values = valuesOf(element, pseudoElement);
    const animation = values[animationAt];
    if (animation === 'none') values[animationAt] = 'none\0';
    else if (animation) values[animationAt] = withPlayed(element, pseudoElement, animation);
    return values;
  }
  function uncommon(values: string[]): Values {
    const entries = values.map((value, at): [string, string] => {
      const name = names[at] ?? '';
      const spelled = at === animationAt ? value : comparable(name, value);
      return [name, spelled === value ? value : `${value}\0${spelled}`];
    });
    const shared = (common ??= Object.fromEntries(entries));
    return Object.fromEntries(entries.filter(([name, value]) => shared[name] !== value));
  }

  settleAnimations();
  const styleIndexes = indexes.map((index) => {
    const element = elements[index];
    if (!element || !read(Node, element, 'isConnected')) return -1;
    const parts = pseudoElementsOf(element, pseudoElements)
      .map((name) => [name, readValues(element, name)] as const)
      .filter(([, values]) => values.length > 0);
    const text = parts.join('\n');
    if (!known.has(text))
      known.set(text, styles.push(Object.fromEntries(parts.map(([name, values]) => [name, uncommon(values)]))) - 1);
    return known.get(text) ?? -1;
  });
  return { styles, common: common ?? {}, styleIndexes };
}
