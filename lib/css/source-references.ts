// Finds the keyframes, fonts and custom properties that a stylesheet may name, as it is written in Sass or Less.
import { groupBy } from '../collections/maps.ts';
import { keysNamedIn } from './references.ts';

interface Source {
  file: string;
  text: string;
}

const INTERPOLATION = /[#@]\{[^{}]*\}/g;
const isPlain = (file: string): boolean => /\.css$/i.test(file);
const wordsIn = (text: string): string[] => text.replaceAll('_', '-').match(/[\w-]+/g) ?? [];

/** The value of a variable and the arguments of a mixin may end up in any property, as a custom property's do. */
export function keysNamedInSource(text: string, file: string): number[] {
  if (isPlain(file)) return keysNamedIn(text);
  const uncommented = text.replace(/(?<!\S)\/\/.*/g, '');
  const delimited = /\.(sass|styl)$/i.test(file) ? uncommented.replace(/(?<!,)$/gm, ';') : uncommented;
  return keysNamedIn(
    delimited
      .replace(INTERPOLATION, (whole) => whole.slice(2, -1))
      .replace(/[$@][\w-]+\s*:|@return\b|[.+][\w-]+(?=\()/g, ';--value:'),
  );
}

/** The literal pieces of each name that is put together: `var(--#{$prefix}gap)` gives `--` and `gap`. */
export function interpolatedNames(text: string): string[][] {
  const names = text.matchAll(/(?:var\(|animation(?:-name)?\s*:)\s*([\w-]*(?:[#@]\{[^{}]*\}[\w-]*)+)/g);
  return [...names].map(([, name = '']) => name.split(INTERPOLATION)).filter((literals) => literals.join('') !== '');
}

/** The text of the variables, mixins and functions in `library` that `users` name, also through one another. */
export async function membersUsedBy(users: Source[], library: Source): Promise<string> {
  const words = new Set(users.flatMap(({ file, text }) => (isPlain(file) ? [] : wordsIn(text))));
  if (words.size === 0 || isPlain(library.file)) return '';
  const { parseSource } = await import('./source-tree.ts');
  const isLess = /\.less$/i.test(library.file);
  let nodes;
  try {
    nodes = parseSource(library.text, isLess ? 'less' : 'scss');
  } catch {
    return library.text;
  }
  const members = nodes.filter(({ kind }) => ['variable', 'mixin', 'function'].includes(kind));
  const membersByName = groupBy(members, ({ name }) => wordsIn(name)[0] ?? '');
  const used: string[] = [];
  // The loop also takes the words that it adds.
  for (const word of words) {
    for (const { start, end } of membersByName.get(word) ?? []) {
      used.push(library.text.slice(start, end));
      for (const next of wordsIn(library.text.slice(start, end))) words.add(next);
    }
  }
  return used.join(';\n');
}
