type Rgb = readonly [number, number, number];

const NAMED_COLORS: [string, Rgb][] = [
  ['red', [255, 0, 0]],
  ['blue', [0, 80, 255]],
  ['green', [0, 170, 0]],
  ['magenta', [230, 0, 230]],
  ['orange', [255, 150, 0]],
  ['cyan', [0, 200, 220]],
  ['purple', [110, 0, 190]],
  ['brown', [130, 80, 20]],
];

/** The colour that the `-s` selector with this index is outlined in. */
export function outlineColor(index: number): { name: string; rgb: Rgb } {
  const named = NAMED_COLORS[index];
  if (named) return { name: named[0], rgb: named[1] };
  // The golden angle keeps neighbours far apart on the colour wheel.
  const channel = (third: number): number =>
    Math.round(120 + 100 * Math.cos(index * 2.399_963 + (third * 2 * Math.PI) / 3));
  const rgb = [channel(0), channel(1), channel(2)] as const;
  return { name: `#${rgb.map((value) => value.toString(16).padStart(2, '0')).join('')}`, rgb };
}
