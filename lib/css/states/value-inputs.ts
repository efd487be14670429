// What a computed value depends on, besides the rule that wins.
import { topLevelPieces } from './conditions.ts';

export interface Inputs {
  /** Properties, and the names of custom properties and functions. */
  names: string[];
  /** At-rules under which the value may come out another way. */
  conditions: string[];
  /** Whether it reads what no medium of ours sets, such as a phone's notch. */
  readsDevice: boolean;
}

const INHERITED =
  /^(--|-webkit-(text-(fill|stroke)|font|tap|border-(horizontal|vertical)-spacing)|color(-scheme)?$|font|line-(height|break)|(letter|word)-|text-(align|indent|transform|shadow|wrap|rendering|emphasis|underline|size|orientation)|white-space|overflow-wrap|hyphen|tab-size|direction|writing-mode|visibility|cursor|pointer-events|list-style|quotes|(caret|accent|scrollbar)-color|border-(collapse|spacing)|caption-side|empty-cells|fill|stroke|marker|paint-order|orphans|widows|image-rendering|(print-color|forced-color)-adjust|interpolate-size|user-select)/;
const NUMBER = String.raw`(?<![\w.-])(-?\d*\.?\d+)`;
const FIXED_LENGTH = new RegExp(String.raw`${NUMBER}(px|r?em)\b`, 'g');
const FLUID_LENGTH = new RegExp(String.raw`${NUMBER}([sld]?v|cq)(w|h|i|b|min|max)\b`, 'g');
const MAX_BENDS = 8;
const [SMALL_PIXELS, LARGE_PIXELS] = [320, 3840];

export const isInherited = (property: string): boolean => INHERITED.test(property);

/** The properties of the same element that a property's value follows, whatever is declared. */
export function implicitInputs(property: string): string[] {
  if (property.endsWith('-color')) return ['color'];
  if (/^(border|outline|column-rule).*-width$/.test(property)) return [property.replace(/width$/, 'style')];
  if (/^overflow-[xy]$/.test(property)) return ['overflow-x', 'overflow-y'];
  return property === 'display' || property === 'float' ? ['position', 'float', 'display'] : [];
}

/**
 * Sizes at which a fluid value is worth reading: a small and a large one, and both sides of each size where it may meet
 * one of its bounds. `clamp(16px, 2vw, 40px)` bends at 800px and 2000px.
 */
function sizesFor(text: string, percent: number): number[] {
  if (!/\b(clamp|min|max|round|mod|rem|var)\(/.test(text)) return [SMALL_PIXELS];
  const fixed = [...text.matchAll(FIXED_LENGTH)].map(([, amount, unit]) => Number(amount) * (unit === 'px' ? 1 : 16));
  const lengths = [...new Set([0, ...fixed])].slice(0, MAX_BENDS);
  const bends = lengths.flatMap((offset) => lengths.map((bound) => Math.round(((bound - offset) * 100) / percent)));
  const near = [...new Set(bends)].filter((bend) => bend > SMALL_PIXELS && bend < LARGE_PIXELS).slice(0, MAX_BENDS);
  return [SMALL_PIXELS, ...near.flatMap((bend) => [bend - 8, bend + 8]), LARGE_PIXELS];
}

function fluidConditions(text: string): string[] {
  return [...text.matchAll(FLUID_LENGTH)].flatMap(([, amount, unit, axis = '']) => {
    const sides = axis.startsWith('m') ? ['width', 'height'] : [/[wi]/.test(axis) ? 'width' : 'height'];
    // Without a container, its units are the window's.
    return (unit === 'cq' ? ['@container', '@media'] : ['@media']).flatMap((name) =>
      sides.flatMap((side) => sizesFor(text, Number(amount)).map((size) => `${name} (${side}: ${size}px)`)),
    );
  });
}

/** The conditions of `if(media(…): …)` and of the at-rules in a function's body, and their opposites. */
function branchConditions(text: string): string[] {
  const branches = [
    ...[...text.matchAll(/\bmedia(?=\()/g)].map(({ index }) => {
      const inside = topLevelPieces(text.slice(index + 'media'.length))[0] ?? '';
      return ['@media', /^\((print|screen)\)$/.test(inside) ? inside.slice(1, -1) : inside];
    }),
    ...[...text.matchAll(/(@media|@container)([^{]+)/g)].map(([, name, prelude]) => [name, prelude?.trim()]),
  ];
  const each = branches.flatMap(([name, query]) => [`${name} ${query}`, `${name} not ${query}`]);
  const together = branches.flatMap(([name, query]) => (name === '@media' && query?.startsWith('(') ? [query] : []));
  return together.length > 1 ? [...each, `@media ${together.join(' and ')}`] : each;
}

/** `written` is a value, or all of an at-rule that defines something. */
export function inputsOf(property: string, written: string): Inputs {
  const text = written.replace(/url\([^)]*\)/gi, '').toLowerCase();
  const followsScheme = /light-dark\(|\b(canvas|field|button|link)(text|face)?\b/.test(text);
  const implied: [boolean, string[]][] = [
    [
      /\d(r?(em|ex|ch|lh|cap|ic))\b/.test(text) || (/^(font-size|line-height)$/.test(property) && /%|er$/.test(text)),
      ['font-size'],
    ],
    [/\dr?lh\b/.test(text), ['line-height']],
    [/\dr?(ex|ch|cap|ic)\b/.test(text), ['font-family', 'font-weight']],
    [text.includes('currentcolor'), ['color']],
    [followsScheme, ['color-scheme']],
    [/inline|block|-(start|end)\b/.test(property), ['direction', 'writing-mode']],
  ];
  return {
    names: [
      ...(written.match(/(?<![\w-])--(?:[^\s,():;{}\\]|\\.)+/g) ?? []),
      ...implied.flatMap(([is, names]) => (is ? names : [])),
    ],
    conditions: [
      ...(followsScheme ? ['dark', 'light'].map((scheme) => `@media (prefers-color-scheme: ${scheme})`) : []),
      ...fluidConditions(text),
      ...branchConditions(text),
    ],
    readsDevice: /\benv\(|\d[sld]v(w|h|i|b|min|max)\b/.test(text),
  };
}
