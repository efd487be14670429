// What a report says of the declarations on one selector's matches.
import type { ExplainedDeclaration, PlacedDeclaration } from '../../contracts/results/explanation.ts';
import { type Fate, FATES } from '../../contracts/results/fate.ts';
import type { AskedVerdict } from '../../contracts/results/report.ts';
import { STYLE_ATTRIBUTE } from '../../contracts/results/style-attribute.ts';
import { noEffectWords } from '../../css/no-effect/reasons.ts';
import { code, type Inline, joined, place, quiet, strong, type Tone, toned } from '../../report/model/inline.ts';
import { present, type Reader, type Section, table, text } from '../../report/model/section.ts';
import { countOf, formatCount } from '../../text/figures.ts';
import { shortened } from '../../text/terminal.ts';
import { elementCountOf, fateOf } from './fates.ts';
import { placeOfDeclaration, writtenValue } from './wording.ts';

const MAX_SELECTOR_WIDTH = 60;
const MAX_DECLARATION_WIDTH = 60;
const SHOWN_RIVALS: Record<Reader['medium'], number> = { terminal: 1, comment: 2, viewer: 4 };

interface FateWording {
  title: string;
  /** They go on from a figure. */
  ofOne: string;
  ofMany: string;
  tone: Tone;
  shownCount: number;
}

const WORDING: Record<Fate, FateWording> = {
  'never-wins': { title: 'Never win', ofOne: 'never wins', ofMany: 'never win', tone: 'bad', shownCount: 10 },
  'no-effect': {
    title: 'Win, but do nothing',
    ofOne: 'does nothing',
    ofMany: 'do nothing',
    tone: 'bad',
    shownCount: 10,
  },
  untried: {
    title: 'May win in a state that was not tried',
    ofOne: 'is undecided',
    ofMany: 'are undecided',
    tone: 'doubtful',
    shownCount: 3,
  },
  fallback: {
    title: 'Overridden here, and perhaps meant for other browsers',
    ofOne: 'is a fallback',
    ofMany: 'are fallbacks',
    tone: 'quiet',
    shownCount: 2,
  },
  'sometimes-wins': {
    title: 'Win on some elements',
    ofOne: 'wins on some',
    ofMany: 'win on some',
    tone: 'doubtful',
    shownCount: 5,
  },
  'always-wins': { title: 'Always win', ofOne: 'always wins', ofMany: 'always win', tone: 'good', shownCount: 5 },
};

export const fateWords = (fate: Fate): string => WORDING[fate].ofOne;

const contextOf = ({ atRules }: PlacedDeclaration): Inline =>
  atRules.length > 0 ? [' in ', code(atRules.join(' '), MAX_SELECTOR_WIDTH)] : '';

const placed = (declaration: PlacedDeclaration): Inline => place(placeOfDeclaration(declaration));

/** `.muted { color: gray }`, or `style="color: gray"` */
function inRule(declaration: PlacedDeclaration): Inline {
  const { selector, property } = declaration;
  const written = shortened(`${property}: ${writtenValue(declaration)}`, MAX_DECLARATION_WIDTH);
  return code(
    selector === STYLE_ATTRIBUTE ? `style="${written}"` : `${shortened(selector, MAX_SELECTOR_WIDTH)} { ${written} }`,
  );
}

/** A line for each thing that becomes of it. Where that is the same on all of its elements, it needs no figure. */
function outcomes(declaration: ExplainedDeclaration, shownRivalCount: number): Inline[] {
  const { winCount, overriddenCount, untriedCount, overriddenBy, noEffect, winsOnlyIn } = declaration;
  const elementCount = elementCountOf(declaration);
  const on = (count: number): string => (count === elementCount ? '' : ` on ${formatCount(count)}`);
  const restCount = overriddenBy.length - shownRivalCount;
  const tellsWins = winCount > 0 && (winCount < elementCount || winsOnlyIn !== undefined);
  return present<Inline>(
    tellsWins && [`wins${on(winCount)}`, winsOnlyIn === undefined ? '' : [' in a state, such as ', code(winsOnlyIn)]],
    ...noEffect.map(({ reason, count }) => [
      code(declaration.property),
      noEffectWords(reason, ''),
      count === elementCount ? '' : ` (${formatCount(count)})`,
    ]),
    ...overriddenBy
      .slice(0, shownRivalCount)
      .map((rival, at): Inline => [
        [`loses${on(rival.count)} to `, inRule(rival), contextOf(rival), ' at ', placed(rival)],
        restCount > 0 && at === shownRivalCount - 1 ? `, and to ${formatCount(restCount)} more` : '',
      ]),
    overriddenCount > 0 &&
      overriddenBy.length === 0 &&
      `loses${on(overriddenCount)} to an animation, or to styles that the page's CSS does not have`,
    untriedCount > 0 && `not tried in every state${on(untriedCount)}`,
  );
}

function fateTable(fate: Fate, declarations: ExplainedDeclaration[], { medium, all }: Reader): Section {
  const { title, shownCount } = WORDING[fate];
  const shownRivalCount = medium === 'terminal' && all ? Infinity : SHOWN_RIVALS[medium];
  const told = (declaration: ExplainedDeclaration): Inline | undefined => {
    const lines = outcomes(declaration, shownRivalCount);
    return lines.length > 0 ? { kind: 'lines', lines } : undefined;
  };
  return table(declarations, {
    title,
    shownCount: medium === 'terminal' ? shownCount : 10,
    isFolded: fate === 'always-wins' || fate === 'fallback',
    columns: [
      { heading: 'Declaration', cell: (each) => [inRule(each), contextOf(each)] },
      { heading: 'Elements', role: 'number', isMinor: true, cell: (each) => formatCount(elementCountOf(each)) },
      { heading: 'Pages', role: 'number', isMinor: true, cell: ({ pageCount }) => formatCount(pageCount) },
      { heading: 'What becomes of it', cell: (each) => told(each) ?? 'wins' },
    ],
    sentence: (each) => [
      [inRule(each), contextOf(each), '  ', toned('subject', placed(each))],
      quiet(`  ${countOf(elementCountOf(each), 'element')}`),
    ],
    detail: (each) => (medium === 'terminal' ? told(each) : placed(each)),
  });
}

/** None for a selector that was not explained, or has no match. */
export function declarationSections({ selector, count, declarations }: AskedVerdict, reader: Reader): Section[] {
  if (!declarations || count === 0) return [];
  const subject = [`the ${count === 1 ? 'match' : countOf(count, 'match')} of `, strong(code(selector))];
  if (declarations.length === 0) return [text(['No declaration was found to apply to ', subject, '.'])];
  const fates = FATES.map((fate) => ({ fate, own: declarations.filter((each) => fateOf(each) === fate) })).filter(
    ({ own }) => own.length > 0,
  );
  const figures = fates.map(({ fate, own: { length } }) => {
    const { ofOne, ofMany, tone } = WORDING[fate];
    return toned(tone, `${formatCount(length)} ${length === 1 ? ofOne : ofMany}`);
  });
  const hasIdle = fates.some(({ fate }) => fate === 'never-wins' || fate === 'no-effect');
  return [
    text(
      [`Of ${countOf(declarations.length, 'declaration')} on `, subject, ', ', joined(figures, ', '), '.'],
      hasIdle && quiet('Other elements and pages may need what is idle here. Try an edit with ', code('--swap'), '.'),
    ),
    ...fates.map(({ fate, own }) => fateTable(fate, own, reader)),
  ];
}
