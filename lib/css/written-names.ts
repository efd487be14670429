// Lets people ask for a class of a CSS module by the name that they wrote.
import { writtenClasses } from './class-names.ts';
import { moduleClassReadings } from './hashed-names.ts';
import { selectorText } from './query.ts';
import { splitSelectorList } from './selector-list.ts';
import { parseSelector, type Part, type Selector } from './selector.ts';

/** Endings that people write too: `ratio-16x9`, `grid_row__col-2`. */
const MEASURE = /[-_]\d+x\d+$|__[a-z]+-\d+$/;

/** The names that a class may have been written with. A variant of a name, as `icon-h1b2` is, does not stand for it. */
export function writtenNamesOf(built: string): string[] {
  return moduleClassReadings(built)
    .filter(({ name, isCertain }) => isCertain || (!MEASURE.test(built) && /[A-Z_]/.test(built.replace(name, ''))))
    .map(({ name }) => name);
}

/** The classes that a selector list names. */
export function classesOfList(list: string): string[] {
  return splitSelectorList(list).flatMap(({ selector }) => writtenClasses(selector));
}

/** Those of a site's classes that were built from a class of the selector list, sorted. */
export function builtNamesFor(list: string, classNames: Iterable<string>): string[] {
  const asked = new Set(classesOfList(list));
  return [...new Set(classNames)].filter((built) => writtenNamesOf(built).some((name) => asked.has(name))).sort();
}

export function classSelector(name: string): string {
  return `.${name.replace(/^\d|(?<=^-)\d|[^\w\u0080-\uffff-]/g, (character) => `\\${character.charCodeAt(0).toString(16)} `)}`;
}

/** `.card p` with `_card_x1y2z_3` gives `:is(.card,._card_x1y2z_3) p`. */
export function withBuiltNames(list: string, builtNames: readonly string[] = []): string {
  if (builtNames.length === 0) return list;
  const widenPart = (part: Part): Part => {
    if (part.selectors) return { ...part, selectors: part.selectors.map(widen) };
    const built = part.kind === 'class' ? builtNames.filter((name) => writtenNamesOf(name).includes(part.name)) : [];
    return built.length > 0 ? { ...part, text: `:is(${[part.text, ...built.map(classSelector)].join()})` } : part;
  };
  const widen = (selector: Selector): Selector =>
    selector.map((compound) => ({ ...compound, parts: compound.parts.map(widenPart) }));
  return splitSelectorList(list)
    .map(({ selector }) => {
      const parsed = parseSelector(selector);
      return parsed ? selectorText(widen(parsed)) : selector;
    })
    .join();
}

/** A stylesheet's selector, with each of these built names as the asked selector list has it. */
export function asWrittenWith(selector: string, asked: string, builtNames: readonly string[]): string {
  return selector.replace(/(?<=\.)[\w-]+/g, (built) => {
    const names = builtNames.includes(built) ? writtenNamesOf(built) : [];
    return names.find((name) => classesOfList(asked).includes(name)) ?? built;
  });
}
