// Reads the conditions of `@media` and `@container`, to choose which media are worth trying. Whether a rule was in force
// there is left to the browser.
import type { BaseMedia, Media } from './media.ts';

/** `(min-width: 48em)` is `width >= 768`. A container's features start with `container-`. */
export interface FeatureTest {
  feature: string;
  operator: string;
  /** Absent for a feature alone, as in `(hover)`. NaN for a length that cannot be read. */
  value?: number | string;
}

export type Condition = FeatureTest | { not: Condition } | { all: Condition[] } | { any: Condition[] };

/** The features that Chrome can emulate, each with its usual value first. */
export const PREFERENCES = new Map([
  ['prefers-color-scheme', ['light', 'dark']],
  ['prefers-reduced-motion', ['no-preference', 'reduce']],
  ['prefers-reduced-transparency', ['no-preference', 'reduce']],
  ['prefers-contrast', ['no-preference', 'more', 'less', 'custom']],
  ['forced-colors', ['none', 'active']],
  ['color-gamut', ['srgb', 'p3', 'rec2020']],
]);
/** The features that differ among visitors and cannot be emulated, with our own value. */
const FIXED = new Map<string, string | number>([
  ['scripting', 'enabled'],
  ['display-mode', 'browser'],
  ['dynamic-range', 'standard'],
  ['inverted-colors', 'none'],
  ['update', 'fast'],
  ['monochrome', 0],
]);
const UNIT_SIZES: Record<string, number> = {
  '': 1,
  px: 1,
  em: 16,
  rem: 16,
  pt: 4 / 3,
  in: 96,
  cm: 96 / 2.54,
  mm: 96 / 25.4,
  x: 1,
  dppx: 1,
  dpi: 1 / 96,
  dpcm: 2.54 / 96,
};

/** A number in pixels, a ratio, or a sum of lengths. A keyword stays as it is. */
function readValue(text: string): number | string {
  if (/^[a-z][a-z\d-]*$/.test(text)) return text;
  const [dividend, divisor] = text.split('/').map(Number);
  if (dividend && divisor) return dividend / divisor;
  const terms = text.replace(/^calc\((.*)\)$/, '$1').replace(/ ([+-]) /g, ' $1');
  return terms.split(' ').reduce((sum, term) => {
    const [, amount, unit = ''] = /^([+-]?[\d.]+)([a-z]*)$/.exec(term) ?? [];
    return sum + Number(amount) * (UNIT_SIZES[unit] ?? NaN);
  }, 0);
}

function featureName(written: string, isContainer: boolean): string {
  const name = written.replace(/^(-webkit-)?device-pixel-ratio$/, 'resolution').replace(/^(device|any)-/, '');
  return isContainer ? `container-${name.replace('inline-size', 'width').replace('block-size', 'height')}` : name;
}

/** What stands in one pair of brackets, such as `min-width: 5em` or `400px < width <= 700px`. */
function readFeature(text: string, isContainer: boolean): Condition {
  const [, vendor = '', bound, name, value] = /^(-webkit-)?(?:(min|max)-)?([\w-]+) ?: ?(.*)$/.exec(text) ?? [];
  if (name !== undefined && value !== undefined) {
    const operator = bound ? (bound === 'min' ? '>=' : '<=') : '=';
    return { feature: featureName(vendor + name, isContainer), operator, value: readValue(value) };
  }
  const pieces = text.split(/ ?([<>]=?|=) ?/);
  const at = pieces.findIndex((piece) => /^-?[a-z][a-z-]*$/.test(piece));
  const feature = featureName(pieces[at] ?? 'unread', isContainer);
  const mirrored = pieces[at - 1]?.replace(/[<>]/, (sign) => (sign === '<' ? '>' : '<'));
  const tests = [
    ...(mirrored ? [{ feature, operator: mirrored, value: readValue(pieces[at - 2] ?? '') }] : []),
    ...(pieces[at + 1] ? [{ feature, operator: pieces[at + 1] ?? '', value: readValue(pieces[at + 2] ?? '') }] : []),
  ];
  return tests.length > 0 ? { all: tests } : { feature, operator: '' };
}

/** Words, commas, and brackets with all that they hold. */
export function topLevelPieces(text: string): string[] {
  const pieces = [''];
  let depth = 0;
  for (const character of text) {
    if (depth === 0 && /[\s,]/.test(character)) pieces.push(character.trim(), '');
    else pieces.push(`${pieces.pop()}${character}`);
    if (character === '(') depth++;
    if (character === ')' && --depth === 0) pieces.push('');
  }
  return pieces.filter(Boolean);
}

function readQuery(pieces: string[], isContainer: boolean): Condition {
  const terms = pieces.flatMap((piece): Condition[] => {
    const [, name, inside = ''] = /^([\w-]*)\( ?(.*?) ?\)$/.exec(piece) ?? [];
    if (name === undefined)
      return isContainer || /^(not|only|and|or|all)$/.test(piece)
        ? []
        : [{ feature: 'type', operator: '=', value: piece }];
    if (name !== '') return [{ feature: `container-${name}`, operator: '' }];
    return [
      /^(\(|not |style\()/.test(inside)
        ? readQuery(topLevelPieces(inside), isContainer)
        : readFeature(inside, isContainer),
    ];
  });
  const joined = pieces.includes('or') ? { any: terms } : { all: terms };
  return pieces.includes('not') ? { not: joined } : joined;
}

export const isCondition = (atRule: string): boolean => /^@(media|container)\b/i.test(atRule);

export function readCondition(atRule: string): Condition {
  const [, name, prelude = ''] = /^@([\w-]+)(.*)$/.exec(atRule.toLowerCase().replace(/\s+/g, ' ')) ?? [];
  const queries: string[][] = [[]];
  for (const piece of topLevelPieces(prelude)) {
    if (piece === ',') queries.push([]);
    else queries.at(-1)?.push(piece);
  }
  return { any: queries.map((pieces) => readQuery(pieces, name === 'container')) };
}

export function testsIn(condition: Condition): FeatureTest[] {
  if ('feature' in condition) return [condition];
  return ('not' in condition ? [condition.not] : 'all' in condition ? condition.all : condition.any).flatMap(testsIn);
}

/** Whether it can come out another way for some visitor than in any medium that we can emulate. */
export function isBeyondEmulation({ feature, value }: FeatureTest): boolean {
  return FIXED.has(feature) || Number.isNaN(value) || /^(unread|container-(?!width|height|style))/.test(feature);
}

/** Undefined for a feature that we neither set nor know. */
function valueIn(feature: string, media: Media, base: BaseMedia): number | string | undefined {
  const { width = base.width, height = base.height } = media;
  const values: Record<string, number | string | undefined> = {
    width,
    height,
    'aspect-ratio': width / height,
    orientation: height >= width ? 'portrait' : 'landscape',
    resolution: media.resolution ?? 1,
    type: media.type ?? 'screen',
    hover: media.isTouch ? 'none' : 'hover',
    pointer: media.isTouch ? 'coarse' : 'fine',
    color: 8,
    'prefers-color-scheme': base.colorScheme,
    'container-width': media.containerWidth,
    'container-height': media.containerHeight,
  };
  return media.features?.[feature] ?? values[feature] ?? PREFERENCES.get(feature)?.[0] ?? FIXED.get(feature);
}

function passes({ feature, operator, value }: FeatureTest, media: Media, base: BaseMedia): boolean | undefined {
  const own = valueIn(feature, media, base);
  const isOfOtherBrowser = own === undefined && !/^(container-|unread)/.test(feature);
  if (isOfOtherBrowser) return false;
  if (own === undefined || Number.isNaN(value)) return undefined;
  if (value === undefined) return own !== 0 && own !== 'none' && own !== 'no-preference';
  // A screen covers each gamut that is smaller than its own.
  const gamuts = feature === 'color-gamut' ? PREFERENCES.get(feature) : undefined;
  if (gamuts) return gamuts.indexOf(String(own)) >= gamuts.indexOf(String(value));
  if (own === value) return operator.endsWith('=');
  return operator.startsWith('<') ? own < value : operator.startsWith('>') && own > value;
}

/** Undefined if only the browser knows, as for a container whose size we did not set. */
export function holdsIn(condition: Condition, media: Media, base: BaseMedia): boolean | undefined {
  if ('feature' in condition) return passes(condition, media, base);
  if ('not' in condition) {
    const inner = holdsIn(condition.not, media, base);
    return inner === undefined ? undefined : !inner;
  }
  const [terms, deciding] = 'all' in condition ? [condition.all, false] : [condition.any, true];
  const answers = terms.map((term) => holdsIn(term, media, base));
  return answers.includes(deciding) ? deciding : answers.includes(undefined) ? undefined : !deciding;
}
