// Which computed values a longhand competes for. In doubt it competes, which only makes us try more.

const SIDES = ['top', 'right', 'bottom', 'left'];
const CORNERS = ['top-left', 'top-right', 'bottom-right', 'bottom-left'];
/** Which of these a logical property sets depends on the writing mode. */
const PHYSICAL_WORDS: [logical: RegExp, physical: string[]][] = [
  [/(^inset-)?(inline|block)-(start|end)/, SIDES],
  [/(start|end)-(start|end)/, CORNERS],
  [/(inline|block)-size$/, ['width', 'height']],
  [/(?<=^(overflow|overscroll-behavior)-)(inline|block)$/, ['x', 'y']],
];

/** The computed values that a longhand may set: `inline-size` gives `width` and `height`. */
export function slotsOf(longhand: string): string[] {
  if (longhand.startsWith('--')) return [longhand];
  if (longhand === '-webkit-border-image')
    return ['source', 'slice', 'width', 'outset', 'repeat'].map((part) => `border-image-${part}`);
  const name = longhand.replace(/^-webkit-/, '').replace(/(?<=origin)-[xyz]$/, '');
  const [logical, physical] = PHYSICAL_WORDS.find(([pattern]) => pattern.test(name)) ?? [];
  return logical && physical ? physical.map((word) => name.replace(logical, word)) : [name];
}

const STANDARD_PSEUDO_ELEMENTS = new Map([
  ['-webkit-input-placeholder', 'placeholder'],
  ['-webkit-file-upload-button', 'file-selector-button'],
]);

/** Rules for two names of one pseudo-element compete too. Both are without their colons. */
export const standardPseudoElement = (name: string): string => STANDARD_PSEUDO_ELEMENTS.get(name) ?? name;

export const isResetByAll = (property: string): boolean => !/^(--|@)/.test(property);
