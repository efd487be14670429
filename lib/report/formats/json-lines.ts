import type { Report } from '../../contracts/results/report.ts';

/** The report as flat records, for JSON Lines. The summary comes last, so a reader knows that it has them all. */
export function* reportLines({
  pages,
  selectors,
  stylesheets,
  classes,
  definitions = [],
  ...summary
}: Report): Generator<object> {
  for (const page of pages) yield { type: 'page', ...page };
  for (const selector of selectors) yield { type: 'selector', ...selector };
  for (const { rules, ...stylesheet } of stylesheets) {
    yield { type: 'stylesheet', ...stylesheet };
    for (const rule of rules) yield { type: 'rule', stylesheet: stylesheet.id, ...rule };
  }
  for (const judged of classes) yield { type: 'class', ...judged };
  for (const definition of definitions) yield { type: 'definition', ...definition };
  yield { type: 'summary', ...summary };
}
