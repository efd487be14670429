// Says exactly which value a longhand competes for: its slot. That of a logical property depends on the element's flow.
import { memoized } from '../../../collections/maps.ts';
import { slotsOf } from '../../../css/edits/cascade.ts';

/** The sides at which the block axis and the inline axis start. `in-page/boxes.ts` gives an element's index here. */
const FLOWS = [
  ['top', 'left'],
  ['top', 'right'],
  ['right', 'top'],
  ['right', 'bottom'],
  ['left', 'top'],
  ['left', 'bottom'],
] as const;
export const FLOW_INDEXES = [...FLOWS.keys()];

const OPPOSITE = { top: 'bottom', right: 'left', bottom: 'top', left: 'right' } as const;
/** These are longhands of their own to the parser, and set what another does. All other aliases it resolves. */
const STAND_INS =
  /^-webkit-(border-image|writing-mode|text-orientation|ruby-position|line-break|box-decoration-break)$/;
const ORIGIN_AXES: Record<string, string[]> = { 'transform-origin': ['x', 'y', 'z'], 'perspective-origin': ['x', 'y'] };

function physicalName(longhand: string, [block, inline]: (typeof FLOWS)[number]): string {
  const sideOf = (axis: string, edge: string): string => {
    const start = axis === 'block' ? block : inline;
    return edge === 'start' ? start : OPPOSITE[start];
  };
  const runsAcross = (axis: string): boolean => (axis === 'inline') === (block === 'top');
  return longhand
    .replace(/(?:^inset-)?(inline|block)-(start|end)/, (_, axis: string, edge: string) => sideOf(axis, edge))
    .replace(/(start|end)-(start|end)/, (_, first: string, second: string) => {
      const sides = [sideOf('block', first), sideOf('inline', second)];
      return (block === 'top' ? sides : sides.reverse()).join('-');
    })
    .replace(/(inline|block)-size$/, (_, axis: string) => (runsAcross(axis) ? 'width' : 'height'))
    .replace(/(?<=^(?:overflow|overscroll-behavior)-)(inline|block)$/, (axis) => (runsAcross(axis) ? 'x' : 'y'));
}

/** For each flow, the slots of a longhand. */
export const slotsByFlow = memoized((longhand): string[][] =>
  FLOWS.map((flow) => {
    if (longhand.startsWith('--')) return [longhand];
    if (STAND_INS.test(longhand)) return slotsOf(longhand);
    return ORIGIN_AXES[longhand]?.map((axis) => `-webkit-${longhand}-${axis}`) ?? [physicalName(longhand, flow)];
  }),
);

export const isSlotOfAll = (slot: string): boolean => !/^(--|direction$|unicode-bidi$)/.test(slot);
