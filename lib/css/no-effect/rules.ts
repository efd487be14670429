// Says when a value that has won does nothing to a box. A wrong "no effect" is the worst answer, so each rule keeps to
// what is certain, and none is about an inherited property, which may act further down.
import { memoized } from '../../collections/maps.ts';
import type { NoEffectReason } from './reasons.ts';

/** What the browser has computed for an element, or for its `::before` or `::after`. */
export interface Box {
  /** One that is `built-in` has a layout of its own, as an image or a field has. A `foreign` one follows no rule here. */
  kind: 'plain' | 'button' | 'built-in' | 'foreign';
  display: string;
  /** Of the nearest ancestor that has a box. Empty if that is not known. */
  parentDisplay: string;
  position: string;
  isFloated: boolean;
  isHorizontal: boolean;
  hasColumns: boolean;
  clips: boolean;
  /** False for a pseudo-element that is not made. */
  hasContent: boolean;
  /** Whether a child may be absolutely positioned. */
  mayAlignChild: boolean;
  /** A row or a group of rows, whose cells inherit its `vertical-align` by the browser's own stylesheet. */
  holdsCells: boolean;
}

// `-webkit-box` is a flex layout that takes only some of these properties, so it is neither for certain.
const mayBeFlex = (display: string): boolean => /^$|flex|box/.test(display);
const mayBeGrid = (display: string): boolean => /^$|grid|masonry/.test(display);
const mayBeFlexOrGrid = (display: string): boolean => mayBeFlex(display) || mayBeGrid(display);

const isAbsolute = ({ position }: Box): boolean => position === 'absolute' || position === 'fixed';
const isInline = ({ kind, display }: Box): boolean => kind === 'plain' && display === 'inline';
const isContainer = ({ kind }: Box): boolean => kind === 'plain' || kind === 'button';
const isFlow = (box: Box): boolean => isContainer(box) && !mayBeFlexOrGrid(box.display);
const isRowOrColumn = ({ kind, display }: Box): boolean =>
  kind === 'plain' && /^table-(row|column|.*-group)$/.test(display);
const isItemOf = (box: Box, layout: RegExp): boolean => layout.test(box.parentDisplay) && !isAbsolute(box);

const SIZE = '((min|max)-)?(width|height)|aspect-ratio';
const OFFSET = 'top|right|bottom|left';

/** The first that fits counts. Each names physical longhands. */
const RULES: [properties: string, NoEffectReason, fits: (box: Box) => boolean][] = [
  [`${SIZE}|${OFFSET}|(margin|padding)-(${OFFSET})`, 'no-box', (box) => isContainer(box) && box.display === 'contents'],
  [`${SIZE}|overflow-[xy]|text-overflow|transform|translate|rotate|scale`, 'inline', isInline],
  ['margin-(top|bottom)', 'inline', (box) => isInline(box) && box.isHorizontal],
  [OFFSET, 'not-positioned', ({ position }) => position === 'static'],
  ['z-index', 'not-stacked', (box) => box.position === 'static' && !mayBeFlexOrGrid(box.parentDisplay)],
  ['flex-(direction|wrap)', 'not-flex-container', (box) => isContainer(box) && !mayBeFlex(box.display)],
  ['grid-(template|auto)-.*', 'not-grid-container', (box) => isContainer(box) && !mayBeGrid(box.display)],
  ['justify-content|(row|column)-gap', 'not-flex-or-grid-container', (box) => isFlow(box) && !box.hasColumns],
  ['align-items', 'not-flex-or-grid-container', (box) => isFlow(box) && !box.mayAlignChild],
  ['flex-(grow|shrink|basis)', 'not-flex-item', ({ parentDisplay }) => !mayBeFlex(parentDisplay)],
  // The grid of an absolutely positioned element may be any ancestor.
  ['grid-(row|column)-(start|end)', 'not-grid-item', (box) => !mayBeGrid(box.parentDisplay) && !isAbsolute(box)],
  ['order|align-self', 'not-flex-or-grid-item', (box) => !mayBeFlexOrGrid(box.parentDisplay) && !isAbsolute(box)],
  ['justify-self', 'flex-item', (box) => isItemOf(box, /flex/)],
  ['float|clear|vertical-align', 'flex-or-grid-item', (box) => isItemOf(box, /flex|grid/)],
  ['float|clear|vertical-align', 'absolute', isAbsolute],
  ['vertical-align', 'not-inline', ({ display }) => /^(block|flow-root|list-item|flex|grid)$/.test(display)],
  [`(margin|padding)-(${OFFSET})`, 'table-part', isRowOrColumn],
  [`margin-(${OFFSET})`, 'table-part', ({ kind, display }) => kind === 'plain' && display === 'table-cell'],
  ['table-layout', 'not-table', ({ display }) => !display.includes('table')],
  ['object-(fit|position)', 'not-replaced', isContainer],
  ['shape-(outside|margin)', 'not-floated', ({ isFloated }) => !isFloated],
  ['text-overflow|resize', 'overflow-visible', (box) => box.kind === 'plain' && !box.clips],
];

const rulesFor = memoized((longhand) => RULES.filter(([names]) => new RegExp(`^(${names})$`).test(longhand)));

/** Whether there is a box on which the longhand does nothing. */
export const dependsOnBox = (longhand: string): boolean => rulesFor(longhand).length > 0;

/** `hidden` if it depends on a `display` that is `none` now, and that a script may set to anything. */
export function effectOf(longhand: string, box: Box): NoEffectReason | 'acts' | 'hidden' {
  if (!box.hasContent) return longhand === 'content' || longhand === 'all' ? 'acts' : 'no-content';
  if (box.kind === 'foreign' || !dependsOnBox(longhand)) return 'acts';
  if (box.holdsCells && longhand === 'vertical-align') return 'acts';
  if (box.display === 'none') return 'hidden';
  const reason = rulesFor(longhand).find(([, , fits]) => fits(box))?.[1];
  if (!reason) return 'acts';
  return box.parentDisplay === 'none' && reason in PARENT_DISPLAYS ? 'hidden' : reason;
}

/** A property, and those of its values that could end a reason. */
export type Decider = [property: string, values: RegExp];

const ANY = /./;
const OUT_OF_FLOW = /absolute|fixed/;
const POSITIONED = /^(?!static)/;

/** For each reason, the element's own properties and their values that could end it. */
export const DECIDERS: Record<NoEffectReason, Record<string, RegExp>> = {
  inline: { display: /^(?!inline$|none)/, position: OUT_OF_FLOW, float: /^(?!none)/, 'writing-mode': ANY },
  'not-positioned': { position: POSITIONED },
  'not-stacked': { position: POSITIONED },
  'not-flex-container': { display: /flex|box/ },
  'not-grid-container': { display: /grid/ },
  'not-flex-or-grid-container': { display: /flex|box|grid/, 'column-count': ANY, 'column-width': ANY },
  'not-flex-item': {},
  'not-grid-item': { position: OUT_OF_FLOW },
  'not-flex-or-grid-item': { position: OUT_OF_FLOW },
  'flex-or-grid-item': {},
  'flex-item': { position: OUT_OF_FLOW },
  absolute: { position: /static|relative|sticky/ },
  'not-inline': { display: /inline|table/, float: /none/ },
  'table-part': { display: /^(?!none)/ },
  'not-table': { display: /table/ },
  'not-replaced': { content: /\(/ },
  'not-floated': { float: /^(?!none)/ },
  'overflow-visible': { 'overflow-x': ANY, 'overflow-y': ANY, contain: ANY },
  'no-box': { display: /^(?!none)/ },
  'no-content': { content: /^(?!none)/ },
  rejected: {},
};

/** The same for the `display` of its parent. A flex or grid container makes blocks of inline children. */
const PARENT_DISPLAYS: Partial<Record<NoEffectReason, RegExp>> = {
  inline: /flex|box|grid/,
  'not-stacked': /flex|box|grid/,
  'not-flex-item': /flex|box/,
  'not-grid-item': /grid/,
  'not-flex-or-grid-item': /flex|box|grid/,
  'flex-or-grid-item': /^(?!none|.*(flex|grid))/,
  'flex-item': /^(?!none|.*flex)/,
};

export function parentDecidersOf(reason: NoEffectReason): Decider[] {
  const values = PARENT_DISPLAYS[reason];
  return values ? [['display', values]] : [];
}
