// Whether a written rule could have become a built one, by what they declare. A library's `.btn` and the project's own
// `.btn` differ in that.
import type { WrittenRule } from '../css/written-rules.ts';

/** Properties that a minifier turns into each other, though their first words differ. */
const FAMILIES: [RegExp, string][] = [
  [/^(top|right|bottom|left)$/, 'inset'],
  [/^(align|justify)-/, 'place'],
  [/-gap$/, 'gap'],
  [/^line-height$/, 'font'],
  [/^--(lightningcss|csstools)-/, 'color'],
];
const NUMBER = /^([+-]?[\d.]+)([a-z%]*)$/;
/** Minifiers round numbers. */
const TOLERANCE = 0.001;

/** The first word of a property, such as `margin`, since a minifier merges longhands. */
function familyOf(property: string): string {
  const name = property.toLowerCase().replace(/^-\w+-/, '');
  return FAMILIES.find(([members]) => members.test(name))?.[1] ?? name.replace(/(?<=\w)[-:].*/, '');
}

const longHex = (color: string): string =>
  (color.length <= 5 ? color.replace(/\w/g, '$&$&') : color).replace(/(?<=^#\w{6})ff$/, '');

/** Only like is compared with like, since a build may turn `red` into `#f00` and `16px` into `1rem`. */
function wordsDiffer(a: string, b: string): boolean {
  const [[, numberA, unitA], [, numberB, unitB]] = [NUMBER.exec(a) ?? [], NUMBER.exec(b) ?? []];
  if (numberA !== undefined && numberB !== undefined) {
    const [x, y] = [Number(numberA), Number(numberB)];
    return unitA === unitB ? Math.abs(x - y) > TOLERANCE * Math.max(1, Math.abs(x)) : (x === 0) !== (y === 0);
  }
  if (a.startsWith('#') && b.startsWith('#')) return longHex(a) !== longHex(b);
  return /^[a-z-]+$/.test(a) && /^[a-z-]+$/.test(b) && a.replace('grey', 'gray') !== b.replace('grey', 'gray');
}

/** True only where no build could have made the one of the other. A value with a variable or a function may be anything. */
function valuesDiffer(written: string, built: string): boolean {
  if (![written, built].every((value) => /^[\w\s#.%-]+$/.test(value))) return false;
  const [wordsA = [], wordsB = []] = [written, built].map((value) => value.toLowerCase().trim().split(/\s+/));
  // A minifier reorders the words of a shorthand, but not a row of lengths.
  const isInOrder = wordsA.length === 1 || [...wordsA, ...wordsB].every((word) => NUMBER.test(word));
  return isInOrder && wordsA.length === wordsB.length && wordsA.some((word, at) => wordsDiffer(word, wordsB[at] ?? ''));
}

const familiesOf = ({ declarations }: WrittenRule): Set<string> =>
  new Set(declarations.map(({ property }) => familyOf(property)));

/** A build may add or drop a layer. */
const isConditional = ({ conditions }: WrittenRule): boolean => /@(?!layer)/.test(conditions);

export function couldBuild(source: WrittenRule, built: WrittenRule): boolean {
  if (isConditional(source) !== isConditional(built)) return false;
  const [written, made] = [familiesOf(source), familiesOf(built)];
  if (![...written].every((family) => made.has(family))) return false;
  if (source.hasMixin) return true;
  const values = new Map(built.declarations.map(({ property, value }) => [property, value]));
  return (
    written.size === made.size &&
    [...new Map(source.declarations.map(({ property, value }) => [property, value]))].every(
      // The names of keyframes are hashed too.
      ([property, value]) => property.startsWith('animation') || !valuesDiffer(value, values.get(property) ?? ''),
    )
  );
}
