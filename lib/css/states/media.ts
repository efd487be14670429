// Reads from media queries which media are worth trying. Whether a query holds there is left to the browser.

/** What differs from the audit's own media. */
export interface Media {
  width?: number;
  height?: number;
  type?: 'print';
  /** Such as `prefers-color-scheme: dark`. */
  features?: Record<string, string>;
  /** Device pixels for each CSS pixel. */
  resolution?: number;
  /** A finger instead of a mouse. */
  isTouch?: boolean;
  /** The size that every container is given. */
  containerWidth?: number;
  containerHeight?: number;
}

/** The audit's own media. */
export interface BaseMedia {
  width: number;
  height: number;
  colorScheme: string;
}

const MAX_MEDIA_PER_RULE = 16;
const [MIN_SIDE_PIXELS, MAX_SIDE_PIXELS] = [100, 8000];
const PIXELS_PER_EM = 16;
/** A container's size follows the window's in no known way, so a narrow and a wide window are tried. */
const CONTAINER_MEDIA: Media[] = [{ width: 320 }, { width: 1920 }];

/** The features that Chrome can emulate: the usual value, and then the value that `(feature)` alone asks for. */
const FEATURES = new Map([
  ['prefers-color-scheme', ['light', 'dark']],
  ['prefers-reduced-motion', ['no-preference', 'reduce']],
  ['prefers-reduced-transparency', ['no-preference', 'reduce']],
  ['prefers-contrast', ['no-preference', 'more']],
  ['forced-colors', ['none', 'active']],
  ['color-gamut', ['srgb', 'p3']],
]);

/** One test of a query, with media in which it holds and media in which it does not. `{}` is the audit's own. */
interface Test {
  holds: Media;
  fails: Media;
}

const LENGTH = String.raw`(\d*\.?\d+)(px|r?em)`;
const SIDE = '(?:device-)?(width|height)';
const SIDE_FIRST = new RegExp(String.raw`${SIDE} ?([<>]?=?) ?${LENGTH}`, 'g');
const LENGTH_FIRST = new RegExp(String.raw`${LENGTH} ?([<>]=?) ?${SIDE}`, 'g');

/** For `width <= 480px` at a base of 1280, it holds at 480 and fails as it is. At a base of 400 it fails at 481. */
function sizeTest(side: string, operator: string, amount: string, unit: string, base: BaseMedia): Test {
  const limit = Number(amount) * (unit === 'px' ? 1 : PIXELS_PER_EM);
  const own = side === 'width' ? base.width : base.height;
  const isMinimum = operator.startsWith('>');
  const lastBelow = operator === '<' || operator === '>=' ? Math.ceil(limit) - 1 : Math.floor(limit);
  const [inside, outside] = isMinimum ? [lastBelow + 1, lastBelow] : [lastBelow, lastBelow + 1];
  const at = (pixels: number): Media =>
    pixels === own || pixels < MIN_SIDE_PIXELS || pixels > MAX_SIDE_PIXELS ? {} : { [side]: pixels };
  return { holds: at(inside), fails: own > lastBelow === isMinimum ? at(outside) : {} };
}

function featureTest(name: string, value: string | undefined, base: BaseMedia): Test[] {
  const either = (holdsAsItIs: boolean, other: Media): Test[] => [
    holdsAsItIs ? { holds: {}, fails: other } : { holds: other, fails: {} },
  ];
  if (name === 'orientation') {
    const isPortrait = base.height >= base.width;
    return either(isPortrait === (value === 'portrait'), { width: isPortrait ? base.height + 1 : base.height });
  }
  const values = FEATURES.get(name);
  if (!values) return [];
  const own = name === 'prefers-color-scheme' ? base.colorScheme : values[0];
  const wanted = value ?? values[1];
  const other = wanted === own ? values.find((each) => each !== own) : wanted;
  return either(wanted === own, { features: { [name]: other ?? '' } });
}

function testsIn(query: string, base: BaseMedia): Test[] {
  const text = query
    .replace(/(min|max)-((?:device-)?(?:width|height)) ?:/g, (_, end, side) => `${side} ${end === 'min' ? '>=' : '<='}`)
    .replace(/(width|height) ?:/g, '$1 =');
  const mirrored = (operator = ''): string => operator.replace(/[<>]/, (character) => (character === '<' ? '>' : '<'));
  return [
    ...(/\bprint\b/.test(text) ? [{ holds: { type: 'print' as const }, fails: {} }] : []),
    ...(/\bscreen\b/.test(text) ? [{ holds: {}, fails: { type: 'print' as const } }] : []),
    ...[...text.matchAll(SIDE_FIRST)].map(([, side = '', operator = '', amount = '', unit = '']) =>
      sizeTest(side, operator, amount, unit, base),
    ),
    ...[...text.matchAll(LENGTH_FIRST)].map(([, amount = '', unit = '', operator, side = '']) =>
      sizeTest(side, mirrored(operator), amount, unit, base),
    ),
    ...[...text.matchAll(/\( ?([a-z-]+) ?(?:: ?([a-z\d-]+) ?)?\)/g)].flatMap(([, name = '', value]) =>
      featureTest(name, value, base),
    ),
  ];
}

function merged(first: Media, second: Media): Media {
  const features = (first.features ?? second.features) && { ...first.features, ...second.features };
  return { ...first, ...second, ...(features && { features }) };
}

/** Such as `480px wide, print, dark`. Empty for the audit's own media. */
export function spellMedia(media: Media): string {
  const { width, height, type, features = {}, resolution, isTouch, containerWidth, containerHeight } = media;
  const settings = Object.entries(features).map(([name, value]) =>
    name === 'prefers-color-scheme' ? value : `${name}: ${value}`,
  );
  return [
    width && `${width}px wide`,
    height && `${height}px high`,
    containerWidth && `containers ${containerWidth}px wide`,
    containerHeight && `containers ${containerHeight}px high`,
    type,
    isTouch && 'touch',
    resolution && `${resolution}x`,
    ...settings.sort(),
  ]
    .filter(Boolean)
    .join(', ');
}

/**
 * The media in which a rule under these at-rules is at the edge of applying: `inside` just so, and `outside` just not.
 * At a base of 1280px, `@media (min-width: 768px)` gives 768px inside and 767px outside.
 */
export function mediaFor(atRules: string[], base: BaseMedia): { inside: Media[]; outside: Media[] } {
  // Each `@media` must hold, through any one of its queries.
  let alternatives: Test[][] = [[]];
  for (const atRule of atRules.filter((text) => text.startsWith('@media'))) {
    const queries = atRule
      .toLowerCase()
      .slice('@media'.length)
      .split(/,|\bor\b/)
      .map((query) => {
        const tests = testsIn(query, base);
        if (!/\bnot\b/.test(query)) return tests;
        // `not screen and (...)` need not be print, and `not` inside brackets leaves the type alone.
        const isType = ({ holds, fails }: Test): boolean => (holds.type ?? fails.type) !== undefined;
        return tests.map((test) =>
          isType(test) && tests.length > 1 ? test : { holds: test.fails, fails: test.holds },
        );
      });
    alternatives = alternatives
      .flatMap((outer) => queries.map((tests) => [...outer, ...tests]))
      .slice(0, MAX_MEDIA_PER_RULE);
  }
  const [inside, outside]: [Media[], Media[]] = [[], []];
  for (const tests of alternatives) {
    const all = tests.reduce<Media>((media, { holds }) => merged(media, holds), {});
    inside.push(all, ...tests.map(({ holds }) => merged(all, holds)));
    outside.push(...tests.filter(({ fails }) => spellMedia(fails) !== '').map(({ fails }) => merged(all, fails)));
  }
  if (atRules.some((text) => text.startsWith('@container'))) {
    inside.push(...CONTAINER_MEDIA.map((media) => merged(inside[0] ?? {}, media)));
  }
  const distinct = (list: Media[]): Media[] => [...new Map(list.map((media) => [spellMedia(media), media])).values()];
  return { inside: distinct(inside), outside: distinct(outside) };
}
