// Takes values as Chrome spells them, declared or computed, and gives one spelling to those that mean the same and
// that minifiers therefore trade for each other. Two values that differ in meaning must never get the same spelling.

/** A shorthand gives `initial` to the longhands that it does not name. */
const INITIAL_VALUES: [RegExp, string][] = [
  [/^(background|mask)-image$|^(outline|border-\w+|list|text-decoration)-(style-image|line)$/, 'none'],
  [/^(outline|border-(top|right|bottom|left))-style$|^border-image-source$/, 'none'],
  [/^(outline|border-(top|right|bottom|left))-width$/, 'medium'],
  [/^(border-(top|right|bottom|left)|text-decoration)-color$/, 'currentcolor'],
  [/^background-position-[xy]$/, '0px'],
  [/^background-size$/, 'auto'],
  [/^background-repeat$/, 'repeat'],
  [/^background-attachment$/, 'scroll'],
  [/^background-origin$/, 'padding-box'],
  [/^background-clip$/, 'border-box'],
  [/^background-color$/, 'transparent'],
];
const PLACES: Record<string, string> = { left: '0px', top: '0px', center: '50%', right: '100%', bottom: '100%' };
const SHORTER_TRANSFORMS: [RegExp, string][] = [
  [/translate\(([^(),]+)(?:, 0px)?\)/g, 'translateX($1)'],
  [/translate\(0px, ([^(),]+)\)/g, 'translateY($1)'],
  [/translate3d\(0px, 0px, ([^(),]+)\)/g, 'translateZ($1)'],
  [/scale\(([^(),]+), \1\)/g, 'scale($1)'],
  [/scale\(([^(),]+), 1\)/g, 'scaleX($1)'],
  [/scale\(1, ([^(),]+)\)/g, 'scaleY($1)'],
];

/** Splits at the commas that are in no brackets. */
function itemsOf(list: string): string[] {
  const items: string[] = [];
  let [start, depth] = [0, 0];
  for (const { 0: mark, index } of list.matchAll(/"(?:\\.|[^"\\])*"|[(),]/gs)) {
    if (mark === '(') depth++;
    else if (mark === ')') depth--;
    else if (mark === ',' && depth === 0) items.push(list.slice(start, (start = index + 1) - 1).trim());
  }
  return [...items, list.slice(start).trim()];
}

/** With more than one word for each axis, as in `right 10px`, the words name edges and not places. */
function plainPosition(property: string, position: string): string {
  const words = position.split(' ');
  const arePlaces = words.length === (/-[xy]$/.test(property) ? 1 : 2);
  return words.map((word) => (word === '0%' ? '0px' : (arePlaces && PLACES[word]) || word)).join(' ');
}

/** Gives each stop the place that CSS works out for it: `red, tan 40%, blue 0px` gives `red 0%, tan 40%, blue 40%`. */
function plainGradient(gradient: string): string {
  const [, start = '', list = ''] = /^((?:repeating-)?(?:linear|radial)-gradient\()(.*)\)$/s.exec(gradient) ?? [];
  const items = itemsOf(list);
  const direction = /^(to |at |in |circle|ellipse|closest|farthest|[\d.-])/.test(items[0] ?? '')
    ? items.splice(0, 1)
    : [];
  const stops = items.map((item) => /^([a-z]+|(?:rgba?|hsla?)\([^()]*\))(?: (?:(-?[\d.]+)%|(0)px))?$/.exec(item));
  if (!start || stops.includes(null)) return gradient;
  const places = stops.map((stop) => Number(stop?.[2] ?? stop?.[3] ?? NaN));
  if (Number.isNaN(places[0])) places[0] = 0;
  if (Number.isNaN(places.at(-1))) places[places.length - 1] = 100;
  let known = 0;
  for (const [index, written] of places.entries()) {
    if (Number.isNaN(written)) continue;
    const from = places[known] ?? 0;
    const step = (Math.max(from, written) - from) / (index - known || 1);
    for (let between = known; between <= index; between++) places[between] = from + step * (between - known);
    known = index;
  }
  const spelled = stops.map((stop, index) => `${stop?.[1]} ${Number(places[index]?.toFixed(4))}%`);
  return `${start}${[...direction, ...spelled].join(', ')})`;
}

function plainItem(property: string, item: string): string {
  if (item === 'initial') return INITIAL_VALUES.find(([pattern]) => pattern.test(property))?.[1] ?? item;
  if (/^(background|mask|-webkit-mask|object)-position|(transform|perspective)-origin$/.test(property))
    return plainPosition(property, item);
  if (property.endsWith('-shadow'))
    return item.replace(/(?<=(?:^| )-?[\d.]+[a-z]+ -?[\d.]+[a-z]+)( 0px)+(?=( inset)?$)/, '');
  if (property === 'transform') return SHORTER_TRANSFORMS.reduce((text, each) => text.replace(...each), item);
  if (property.endsWith('filter')) return item.replace(/\b(grayscale|invert|sepia)\(\)/g, '$1(1)');
  return item.includes('-gradient(') ? plainGradient(item) : item.replace(/^calc\((-?[\d.]+[a-z%]+)\)$/, '$1');
}

export function plainValue(property: string, value: string): string {
  // Chrome keeps these as they were written.
  if (property.startsWith('--') || /\b(var|env|attr|if)\(|--[\w-]+\(/i.test(value)) return value;
  return itemsOf(value)
    .map((item) => plainItem(property, item))
    .join(', ');
}
