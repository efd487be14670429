// Where the project's sources write the classes that were asked about.
import type { Display } from '../../contracts/request/encoding.ts';
import type { Report } from '../../contracts/results/report.ts';
import type { WrittenIn } from '../../contracts/results/source-facts.ts';
import { type Paint, safeText } from '../../text/terminal.ts';
import { formatSourcePlace } from '../model/basis.ts';
import { countOf, formatCount } from '../../text/figures.ts';

/** On a terminal, unless all are asked for. */
const MAX_PLACES = 20;

export function writtenInLines(
  name: string,
  { sources, hasMoreSources }: WrittenIn,
  { columns, all }: Partial<Display>,
  paint: Paint,
): string[] {
  if (!sources) return [];
  const title = paint('bold', safeText(name));
  if (sources.length === 0) return [`${title} is written in none of the sources.`];
  const shown = columns === undefined || all ? sources : sources.slice(0, MAX_PLACES);
  const unshownCount = sources.length - shown.length;
  return [
    `${title} is written on ${hasMoreSources ? 'more than ' : ''}${countOf(sources.length, 'line')} of the sources:`,
    ...shown.map((place) => `  ${safeText(formatSourcePlace(place))}`),
    ...(unshownCount > 0 ? [paint('dim', `  and ${formatCount(unshownCount)} more: add --all`)] : []),
  ];
}

export function writtenInParagraphs({ selectors }: Report, display: Display, paint: Paint): string[][] {
  return selectors.map((verdict) => writtenInLines(verdict.selector, verdict, display, paint));
}
