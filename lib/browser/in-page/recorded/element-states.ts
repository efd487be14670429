// Gives a rebuilt element the states that no attribute says.
import type { ElementState } from '../../../contracts/recording.ts';

/** A recording has no values. One of these suits each type of field. */
const FILLERS = [
  'xxx',
  '1',
  'x@example.com',
  'https://example.com',
  '2020-01-01',
  '2020-01-01T12:00',
  '2020-01',
  '2020-W01',
  '12:00',
];
const OUT_OF_RANGE_FILLERS = [
  '-1e15',
  '1e15',
  ...['0001', '9999'].flatMap((year) => [`${year}-01-01`, `${year}-01-01T12:00`, `${year}-01`]),
  '00:00',
  '23:59',
];
const HAS_NO_TEXT = /^(checkbox|radio|file|hidden|submit|reset|button|image|color|range)$/;

function fill(field: HTMLInputElement | HTMLTextAreaElement, isOutOfRange: boolean): void {
  const limits = ['min', 'max'].flatMap((name) => field.getAttribute(name) ?? []);
  const fillers = isOutOfRange ? OUT_OF_RANGE_FILLERS : [...FILLERS, ...limits];
  const isTaken = (filler: string): boolean => (field.value = filler) === field.value;
  const fits = (): boolean => (isOutOfRange ? field.matches(':out-of-range') : field.validity.valid);
  // No filler can suit a pattern.
  if (field.hasAttribute('pattern')) field.setAttribute('pattern', '.*');
  if (!fillers.some((filler) => isTaken(filler) && fits())) FILLERS.some(isTaken);
}

/** For an element that is not in the document yet. */
export function restoreFieldState(element: Element, states: string[]): void {
  const has = (state: ElementState): boolean => states.includes(state);
  if (element instanceof HTMLOptionElement) element.selected = has('selected');
  if (element instanceof HTMLInputElement) {
    element.checked = has('checked');
    element.indeterminate = has('indeterminate');
  }
  if (
    element instanceof HTMLTextAreaElement ||
    (element instanceof HTMLInputElement && !HAS_NO_TEXT.test(element.type))
  ) {
    if (has('filled')) fill(element, has('out-of-range'));
    else element.value = '';
  }
  if (has('invalid')) (element as Partial<HTMLInputElement>).setCustomValidity?.('invalid');
}

/** Throws if the element cannot have the state. */
export function restoreShownState(element: Element, state: 'target' | 'modal' | 'popover-open' | 'focus'): void {
  if (state === 'focus') HTMLElement.prototype.focus.call(element, { preventScroll: true });
  else if (state === 'popover-open') HTMLElement.prototype.showPopover.call(element);
  else if (state === 'modal' && element instanceof HTMLDialogElement) {
    element.open = false;
    element.showModal();
  } else if (state === 'target') {
    const { href } = location;
    location.hash = element.getAttribute('id') ?? element.getAttribute('name') ?? '';
    history.replaceState(null, '', href);
  }
}
