// What a step acts on.
import { ancestorsOf, boxOf } from '../dom/geometry.ts';
import { hasLayout, inspected } from '../dom/inspected.ts';
import { markElement } from '../pictures/marks.ts';
import { isA } from '../dom/node-types.ts';
import { read, selectEverywhere, type Tree } from '../dom/trees.ts';

let target: Element | undefined;

/** A see-through checkbox over its drawn twin can be clicked, so opacity does not count here. */
function canBeUsed(element: Element): boolean {
  const [, , width, height] = boxOf(element);
  return width > 0 && height > 0 && Element.prototype.checkVisibility.call(element, { visibilityProperty: true });
}

function isCovered(element: Element): boolean {
  const [x, y, width, height] = boxOf(element);
  const tree = Node.prototype.getRootNode.call(element) as Tree;
  const top = tree.elementFromPoint(x + width / 2, y + height / 2);
  if (!top || top === element || top.closest('label')?.control === element) return false;
  return !ancestorsOf(top).includes(element) && !ancestorsOf(element).includes(top);
}

export function hasMatch(selector: string, mustBeVisible: boolean): boolean {
  return selectEverywhere(selector).some((element) => !mustBeVisible || canBeUsed(element));
}

/** Picks the first visible match, brings it into view and marks it, or says why not. */
export function aim(selector: string): 'ready' | 'absent' | 'hidden' | 'disabled' | 'covered' {
  const matches = selectEverywhere(selector);
  target = matches.find(canBeUsed);
  if (!target) return matches.length > 0 ? 'hidden' : 'absent';
  if (Element.prototype.matches.call(target, ':disabled')) return 'disabled';
  markElement(target);
  // Scrolling closes some menus, so it is the last resort.
  for (const block of ['nearest', 'center'] as const) {
    Element.prototype.scrollIntoView.call(target, { block, inline: 'nearest', behavior: 'instant' });
    if (!isCovered(target)) return 'ready';
  }
  return 'covered';
}

/** Selects what the target holds, so that typing replaces it. */
export function selectTargetText(): void {
  if (isA(HTMLElement, target)) target.focus();
  if (isA(HTMLInputElement, target) || isA(HTMLTextAreaElement, target)) target.select();
  else if (target) getSelection()?.selectAllChildren(target);
}

/** False if the target is no list with such an option. */
export function chooseOption(wanted: string): boolean {
  const options = isA(HTMLSelectElement, target) ? [...target.options] : [];
  const option = options.find(({ value }) => value === wanted) ?? options.find(({ label }) => label === wanted);
  if (!option) return false;
  option.selected = true;
  for (const type of ['input', 'change']) target?.dispatchEvent(new Event(type, { bubbles: true, composed: true }));
  return true;
}

/** Without layout, only the markup can say that something is hidden. */
function isShownByMarkup(element: Element): boolean {
  return !element.closest(
    '[hidden], [aria-hidden=true], dialog:not([open]), [style*="display:none"], [style*="display: none"]',
  );
}

/** Tells one form with a visible password field from another, by its fields. */
function passwordForm(): string | undefined {
  const field = selectEverywhere('input[type=password i]').find(hasLayout() ? canBeUsed : isShownByMarkup) as
    | HTMLInputElement
    | undefined;
  if (!field) return undefined;
  const fields = field.form ? [...read(HTMLFormElement, field.form, 'elements')] : [field];
  const typed = fields.filter((each) => isA(HTMLInputElement, each)).filter(({ type }) => type !== 'hidden');
  return typed.map(({ type, name }) => `${type}:${name}`).join();
}

export function loginForm(): { url: string; fields: string | undefined } {
  return { url: inspected().url, fields: passwordForm() };
}

export function webStorage(): { origin: string; localStorage: [string, string][]; sessionStorage: [string, string][] } {
  const itemsOf = (area: Storage): [string, string][] => Object.entries<string>(area);
  return { origin: self.origin, localStorage: itemsOf(localStorage), sessionStorage: itemsOf(sessionStorage) };
}
