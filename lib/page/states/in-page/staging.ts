// Changes elements as a state asks, and undoes it. Nothing is clicked, and the caller has turned scripts off.
import type { Media } from '../../../css/states/media.ts';
import { attributeOf } from '../../../browser/in-page/dom/attributes.ts';
import { isA } from '../../../browser/in-page/dom/node-types.ts';
import { allAnimations, forgetTrees, read, selectEverywhere } from '../../../browser/in-page/dom/trees.ts';
import { setForcedElements } from '../../../browser/in-page/forced-elements.ts';
import { unremembered } from '../../../browser/in-page/matching/mutation-history.ts';
import type { Setting } from '../state.ts';
import { numberedElements } from './numbering.ts';

const OPPOSITES = new Map(Object.entries({ true: 'false', ltr: 'rtl' }));

let undoings: (() => void)[] = [];
let heldSizes: Animation[] = [];

function setAttribute(element: Element, name: string, value: string | null): void {
  const set = (text: string | null): void =>
    text === null
      ? Element.prototype.removeAttribute.call(element, name)
      : Element.prototype.setAttribute.call(element, name, text);
  const old = attributeOf(element, name);
  if (old === value) return;
  set(value);
  undoings.push(() => set(old));
}

function setProperty<Target, Key extends keyof Target>(target: Target, key: Key, value: Target[Key]): void {
  const old = target[key];
  target[key] = value;
  undoings.push(() => (target[key] = old));
}

const isField = (element: Element): element is HTMLInputElement | HTMLTextAreaElement | HTMLSelectElement =>
  isA(HTMLInputElement, element) || isA(HTMLTextAreaElement, element) || isA(HTMLSelectElement, element);

function setInvalid(element: Element, isOn: boolean): void {
  if (!isField(element)) return;
  const old = element.validity.customError ? element.validationMessage : '';
  element.setCustomValidity(isOn ? 'invalid' : '');
  undoings.push(() => element.setCustomValidity(old));
  for (const name of isOn ? [] : ['required', 'pattern', 'min', 'max']) setAttribute(element, name, null);
}

/** Opening a dialog takes the focus, and closes popovers. */
function showModal(dialog: HTMLDialogElement): void {
  const popovers = selectEverywhere(':popover-open') as HTMLElement[];
  const [left, top] = [scrollX, scrollY];
  undoings.push(() => {
    for (const popover of popovers) popover.togglePopover(true);
    scrollTo({ left, top, behavior: 'instant' });
  });
  setAttribute(dialog, 'open', null);
  dialog.showModal();
  undoings.push(() => dialog.close());
}

function showPopover(popover: HTMLElement): void {
  // One of another kind would close the rest.
  setAttribute(popover, 'popover', 'manual');
  popover.showPopover();
  undoings.push(() => popover.hidePopover());
}

/** False if only the engine can do it. */
function setPseudoClass(element: Element, name: string, isOn: boolean): boolean {
  const isInput = isA(HTMLInputElement, element);
  if (name === 'invalid') setInvalid(element, isOn);
  else if (name === 'modal' && isOn && isA(HTMLDialogElement, element)) showModal(element);
  else if (name === 'popover-open' && isOn && isA(HTMLElement, element)) showPopover(element);
  else if (name === 'indeterminate' && isInput && element.type === 'checkbox') setProperty(element, name, isOn);
  else if (name === 'placeholder-shown' && isField(element)) setProperty(element, 'value', isOn ? '' : '1');
  // Checking a radio button would uncheck another that the state needs.
  else if (name === 'checked' && isInput && (element.type === 'checkbox' || !isOn)) setProperty(element, name, isOn);
  else if (name.startsWith('focus') && !isOn) {
    const focused = selectEverywhere(':focus').at(-1) as HTMLElement | undefined;
    focused?.blur();
    undoings.push(() => focused?.focus({ preventScroll: true }));
  } else return !isOn;
  return true;
}

/** False if only the engine can do it. */
function applySetting(element: Element, { toggle: { kind, name, value }, isOn }: Setting): boolean {
  if (kind === 'pseudo-class') return setPseudoClass(element, name, isOn);
  if (kind === 'class') {
    const others = [...read(Element, element, 'classList')].filter((each) => each !== name);
    setAttribute(element, 'class', [...others, ...(isOn ? [name] : [])].join(' '));
    return true;
  }
  // Of the `<details>` with one name, opening one would close another.
  if (name === 'open' && isA(HTMLDetailsElement, element)) setAttribute(element, 'name', null);
  setAttribute(element, name, isOn ? (value ?? '') : (OPPOSITES.get(value ?? '') ?? null));
  return true;
}

/** An element can refuse, as a dialog that the page has dropped does. Its rule is then in force nowhere. */
function attempt(change: () => void): void {
  try {
    change();
  } catch {}
}

/** Undoes the last call. Picks the elements whose pseudo-classes the engine must force, and gives those of each. */
export function applySettings(settings: Setting[]): string[][] {
  const forced = new Map<Element, string[]>();
  unremembered(() => {
    for (const undo of undoings.reverse()) attempt(undo);
    undoings = [];
    for (const setting of settings) {
      const element = numberedElements()[setting.element];
      attempt(() => {
        if (element && !applySetting(element, setting))
          forced.set(element, [...(forced.get(element) ?? []), setting.toggle.name]);
      });
    }
  });
  forgetTrees();
  setForcedElements([...forced.keys()]);
  return [...forced.values()];
}

/** With a paused animation, which no selector can see. */
function holdSize(elements: () => Element[], width: number | undefined, height: number | undefined): Animation[] {
  const sides = (side: string, pixels: number | undefined): [string, string][] =>
    pixels === undefined ? [] : [side.toLowerCase(), `min${side}`, `max${side}`].map((name) => [name, `${pixels}px`]);
  const sizes = [...sides('Width', width), ...sides('Height', height)];
  const keyframe = { ...Object.fromEntries(sizes), boxSizing: 'content-box' };
  return (sizes.length > 0 ? elements() : []).map(
    (element) => new Animation(new KeyframeEffect(element, [keyframe, keyframe], 1000)),
  );
}

/** Gives every size container and every iframe the size that the media have for it. Undoes the last call. */
export function sizeElements({ containerWidth, containerHeight, frameWidth, frameHeight }: Media): void {
  for (const animation of heldSizes) animation.cancel();
  const containers = (): Element[] =>
    selectEverywhere('*').filter((element) => getComputedStyle(element).containerType.includes('size'));
  heldSizes = [
    ...holdSize(containers, containerWidth, containerHeight),
    ...holdSize(() => selectEverywhere('iframe, object'), frameWidth, frameHeight),
  ];
  for (const animation of heldSizes) animation.pause();
}

export function endTransitions(): void {
  for (const animation of allAnimations()) if (animation instanceof CSSTransition) animation.finish();
}

/** Waits for a frame without a callback, since none runs while scripts are off. */
export async function awaitRendering(): Promise<void> {
  const animation = new Animation(new KeyframeEffect(null, null, 1));
  animation.play();
  await animation.finished;
}
