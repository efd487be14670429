// What the judge's verdicts on a stylesheet depend on.
import { mayNameDefinitions } from '../../../css/references.ts';
import { scanStylesheet } from '../../../css/scan.ts';
import { withoutMapComments } from '../../../css/source-map.ts';

/**
 * The text without the declarations that neither define nor name anything:
 *
 *     .a { top: 0; color: var(--ink) }    gives    .a {|color: var(--ink) }
 */
export function judgedText(css: string): string {
  const text = withoutMapComments(css);
  const plain = scanStylesheet(text).declarations.filter(
    ({ start, end }) => !mayNameDefinitions(text.slice(start, end)),
  );
  let from = 0;
  const pieces = plain
    .toSorted((a, b) => a.start - b.start)
    .map(({ start, end }) => {
      const piece = text.slice(from, start);
      from = end;
      return piece;
    });
  return [...pieces, text.slice(from)]
    .map((piece) => piece.replace(/^[\s;]+/, '').trimEnd())
    .filter(Boolean)
    .join('|');
}
