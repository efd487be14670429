// Where the project's sources write a class.
import type { SourcePlace, WrittenIn } from '../../contracts/results/source-facts.ts';
import { countOf } from '../../text/figures.ts';
import { code, type Inline, joined, place, strong } from './inline.ts';
import { group, list, type Reader, type Section, text } from './section.ts';

const SHOWN_PLACES = 20;
const SHOWN_BUILT_NAMES = 10;

/** Such as `app/alert.html:3, as alert-*`. */
function sourcePlace({ file, line, pattern }: SourcePlace): Inline {
  return [place(`${file}:${line}`), pattern === undefined ? '' : [', as ', code(pattern)]];
}

/** Nothing if the run had no sources. */
export function writtenInSections(
  name: string,
  { sources, hasMoreSources }: WrittenIn,
  { isOnScreen }: Pick<Reader, 'isOnScreen'> = {},
): Section[] {
  if (!sources) return [];
  const lines = `${hasMoreSources ? 'more than ' : ''}${countOf(sources.length, 'line')}`;
  const where = sources.length === 0 ? 'in none of the sources.' : `on ${lines} of the sources:`;
  return [
    group(
      text([strong(code(name)), ` is written ${where}`]),
      list(sources.map(sourcePlace), { shownCount: isOnScreen ? SHOWN_PLACES : undefined, restHint: 'add --all' }),
    ),
  ];
}

/** Says which classes of CSS modules a selector stood for, if any. */
export function builtNameSections(selector: string, builtNames: string[] = []): Section[] {
  const names = builtNames.map((name) => code(`.${name}`));
  return names.length > 0
    ? [text([strong(code(selector)), ' stands for ', joined(names, ', ', SHOWN_BUILT_NAMES), '.'])]
    : [];
}
