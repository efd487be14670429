// What the explanations of any set of pages add up to.
import { writeJson } from '../../codecs/index.ts';
import { addUp } from '../../collections/maps.ts';
import type { DeclarationRef, Explanation, PageDeclaration } from '../../contracts/results/explanation.ts';
import { byText } from '../../text/by-text.ts';

/**
 * For one selector of `-s`. A site that writes other styles into each page would else grow a summary without end.
 * @limit counting Explained declarations: {MAX_DECLARATIONS} a selector, then `limit-exceeded`. Each lists {MAX_RIVALS}
 * that override it. Source places cover {MAX_STYLESHEETS} stylesheets.
 */
export const MAX_DECLARATIONS = 20_000;
const MAX_RIVALS = 200;
/** Those of the first pages are searched for places in the sources. */
const MAX_STYLESHEETS = 2000;

export interface Seen {
  ref: DeclarationRef;
  /** The first page, by its place in the report. */
  first: { index: number; url: string };
}

interface RivalTally extends Seen {
  count: number;
}

export interface DeclarationTally
  extends Seen, Pick<PageDeclaration, 'winCount' | 'overriddenCount' | 'noEffectCount' | 'untriedCount' | 'noEffect'> {
  pageCount: number;
  winsAtRest: boolean;
  winsIn?: string;
  rivals: RivalTally[];
}

export interface ExplainSummary {
  /** One list for each selector of `-s`, or none if no page was explained. Each holds one over the limit if it was cut. */
  tallies: DeclarationTally[][];
  stylesheets: { id: string; first: Seen['first'] }[];
}

/** Takes a copy, since what is handed in has counts too. */
function refOf(found: DeclarationRef): DeclarationRef {
  const { selector, atRules, property, value, isImportant, stylesheet, line, column } = found;
  const { declarationLine, declarationColumn } = found;
  return {
    stylesheet,
    line,
    column,
    declarationLine,
    declarationColumn,
    selector,
    atRules,
    property,
    value,
    isImportant,
  };
}

/**
 * Lists are cut by this key. What is kept of a whole is then kept of each of its parts, so its counts are exact however
 * the pages are grouped. Those of files come before `inline` and `style attribute`, and are the last to be cut.
 */
const keyOf = ({ ref }: Seen): string => writeJson([!ref.stylesheet.includes(':'), ...Object.values(refOf(ref))]);

const earlier = ({ first: a }: Pick<Seen, 'first'>, { first: b }: Pick<Seen, 'first'>): Seen['first'] =>
  a.index <= b.index ? a : b;

const addRivals = (rivals: RivalTally[]): RivalTally[] =>
  addUp(rivals, keyOf, (a, b) => ({ ref: a.ref, first: earlier(a, b), count: a.count + b.count })).slice(0, MAX_RIVALS);

const addReasons = (reasons: PageDeclaration['noEffect']): PageDeclaration['noEffect'] =>
  addUp(
    reasons,
    ({ reason }) => reason,
    (a, b) => ({ reason: a.reason, count: a.count + b.count }),
  );

function addTallies(a: DeclarationTally, b: DeclarationTally): DeclarationTally {
  const [winsIn] = [a.winsIn ?? [], b.winsIn ?? []].flat().sort((x, y) => x.length - y.length || byText(x, y));
  return {
    ref: a.ref,
    first: earlier(a, b),
    winCount: a.winCount + b.winCount,
    overriddenCount: a.overriddenCount + b.overriddenCount,
    noEffectCount: a.noEffectCount + b.noEffectCount,
    untriedCount: a.untriedCount + b.untriedCount,
    pageCount: a.pageCount + b.pageCount,
    winsAtRest: a.winsAtRest || b.winsAtRest,
    ...(winsIn !== undefined && { winsIn }),
    noEffect: addReasons([...a.noEffect, ...b.noEffect]),
    rivals: addRivals([...a.rivals, ...b.rivals]),
  };
}

const addDeclarations = (tallies: DeclarationTally[]): DeclarationTally[] =>
  addUp(tallies, keyOf, addTallies).slice(0, MAX_DECLARATIONS + 1);

function addStylesheets(all: ExplainSummary['stylesheets']): ExplainSummary['stylesheets'] {
  return addUp(
    all,
    ({ id }) => id,
    (a, b) => ({ id: a.id, first: earlier(a, b) }),
  )
    .sort((a, b) => a.first.index - b.first.index)
    .slice(0, MAX_STYLESHEETS);
}

function tallyOf(found: PageDeclaration, first: Seen['first']): DeclarationTally {
  const { winCount, overriddenCount, noEffectCount, untriedCount, winsOnlyIn } = found;
  return {
    ref: refOf(found),
    first,
    winCount,
    overriddenCount,
    noEffectCount,
    untriedCount,
    pageCount: 1,
    winsAtRest: winCount > 0 && winsOnlyIn === undefined,
    ...(winsOnlyIn !== undefined && { winsIn: winsOnlyIn }),
    noEffect: addReasons(found.noEffect),
    rivals: addRivals(found.overriddenBy.map((rival) => ({ ref: refOf(rival), first, count: rival.count }))),
  };
}

export function summarizeExplanation(
  { declarations, stylesheetIds }: Explanation,
  selectorCount: number,
  page: Seen['first'],
): ExplainSummary {
  const bySelector = Array.from({ length: selectorCount }, (): DeclarationTally[] => []);
  for (const found of declarations) bySelector[found.selectorIndex]?.push(tallyOf(found, page));
  return {
    tallies: bySelector.map(addDeclarations),
    stylesheets: addStylesheets(stylesheetIds.map((id) => ({ id, first: page }))),
  };
}

export function mergeExplanations(summaries: ExplainSummary[]): ExplainSummary {
  const length = Math.max(0, ...summaries.map(({ tallies }) => tallies.length));
  return {
    tallies: Array.from({ length }, (_, index) =>
      addDeclarations(summaries.flatMap(({ tallies }) => tallies[index] ?? [])),
    ),
    stylesheets: addStylesheets(summaries.flatMap(({ stylesheets }) => stylesheets)),
  };
}
