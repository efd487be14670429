// Some blocks show only while they are in view, so a picture of the whole page has them blank. Each is scrolled into
// view, and the look that it has there is pinned with an animation, which leaves the markup as it is.
import { nextFrame } from '../loading/activity.ts';
import { ancestorsOf, boxOf } from '../dom/geometry.ts';
import { ask } from '../hook-channel.ts';
import { freezeAnimations } from './marks.ts';
import { changedWhileScrolling, reveal, scrollBack } from '../loading/scrolling.ts';
import { allAnimations, selectEverywhere } from '../dom/trees.ts';

/** The properties that reveals animate, each with the value at which it has no effect. */
const NEUTRAL = {
  opacity: '1',
  visibility: 'visible',
  transform: 'none',
  translate: 'none',
  scale: 'none',
  rotate: 'none',
  clipPath: 'none',
  filter: 'none',
};
const PROPERTIES = Object.keys(NEUTRAL) as (keyof typeof NEUTRAL)[];
/** Something invisible that is smaller is a hover effect, such as a heading's anchor link. */
const MIN_BLOCK_AREA_PIXELS = 2000;
const STABLE_FRAMES = 2;
const MAX_REVEAL_MS = 1500;
/** A frame that is out of sight gets no animation frames. */
const MAX_FRAME_MS = 100;

type Look = Record<string, string>;

let pins: Animation[] = [];

function pin(element: Element, look: Look): void {
  pins.push(Element.prototype.animate.call(element, [look, look], { fill: 'forwards' }));
}

function lookOf(element: Element): Look {
  const style = getComputedStyle(element);
  return Object.fromEntries(PROPERTIES.map((property) => [property, style[property]]));
}

const keyOf = (look: Look): string => Object.values(look).join();

/** Whether the element lies in the upper part of the viewport, where any reveal has been set off. */
function isWellInView(element: Element): boolean {
  const [, top, , height] = boxOf(element);
  return top >= 0 && top + height <= innerHeight * 0.75;
}

function isInvisibleBlock(element: Element): boolean {
  if (Element.prototype.checkVisibility.call(element, { opacityProperty: true, visibilityProperty: true }))
    return false;
  const [, , width, height] = boxOf(element);
  if (width * height < MIN_BLOCK_AREA_PIXELS) return false;
  // Closed menus and dialogs are invisible too, but are taken out of the flow.
  return [element, ...ancestorsOf(element)].every((each) => !/absolute|fixed/.test(getComputedStyle(each).position));
}

function candidates(scrollDriven: Set<Element>): Element[] {
  const found = new Set(scrollDriven);
  const inChanged = [...changedWhileScrolling].flatMap((root) => [
    root,
    ...Element.prototype.querySelectorAll.call(root, '*'),
  ]);
  for (const element of new Set(inChanged)) if (keyOf(lookOf(element)) !== keyOf(NEUTRAL)) found.add(element);
  if (ask('watches-scrolling'))
    for (const element of selectEverywhere('*').filter(isInvisibleBlock)) found.add(element);
  return [...found].filter((element) => {
    const [, , width, height] = boxOf(element);
    const isLaidOut = width + height > 0 || Element.prototype.checkVisibility.call(element);
    const floats = [element, ...ancestorsOf(element)].some((each) =>
      /fixed|sticky/.test(getComputedStyle(each).position),
    );
    return isLaidOut && !floats && !isWellInView(element);
  });
}

/** Ends CSS animations at once, and waits for those that a script drives. */
async function untilStable(elements: Element[], untilMs: number): Promise<void> {
  const limitMs = Math.min(untilMs, performance.now() + MAX_REVEAL_MS);
  for (let [stableFrames, last] = [0, '']; stableFrames < STABLE_FRAMES && performance.now() < limitMs;) {
    await Promise.race([nextFrame(), new Promise((resolve) => setTimeout(resolve, MAX_FRAME_MS))]);
    freezeAnimations();
    const now = elements.map((element) => keyOf(lookOf(element))).join();
    stableFrames = now === last && !ask('has-scroll-timers') ? stableFrames + 1 : 0;
    last = now;
  }
}

/** The browser does not draw a section with `content-visibility: auto` while it is off screen. */
function pinSkippedSections(): void {
  for (const element of selectEverywhere('*')) {
    if (getComputedStyle(element).contentVisibility === 'auto') pin(element, { contentVisibility: 'visible' });
  }
}

/** Makes the page look everywhere as it does where a visitor is looking. Returns how many blocks it scrolled to. */
export async function pinScrollReveals(limitMs: number): Promise<number> {
  const untilMs = performance.now() + limitMs;
  pinSkippedSections();
  const scrollDriven = new Set(
    allAnimations()
      .filter(({ timeline }) => timeline !== null && !(timeline instanceof DocumentTimeline))
      .flatMap(({ effect }) => (effect as KeyframeEffect | null)?.target ?? []),
  );
  const waiting = new Set(candidates(scrollDriven));
  const looks = new Map<Element, Look>();
  for (const element of waiting) {
    if (performance.now() > untilMs) break;
    // An animation that follows the scrolling may be only half done in the middle of the viewport.
    for (const block of scrollDriven.has(element) ? (['center', 'start'] as const) : (['center'] as const)) {
      reveal(element, ancestorsOf(element), block);
      const inView = [...waiting].filter((each) => each === element || (!scrollDriven.has(each) && isWellInView(each)));
      await untilStable(inView, untilMs);
      for (const each of inView) {
        const look = lookOf(each);
        if (Number(look.opacity) > Number(looks.get(each)?.opacity ?? -1)) looks.set(each, look);
        if (each !== element) waiting.delete(each);
      }
    }
    waiting.delete(element);
  }
  if (looks.size === 0) return 0;
  scrollBack();
  await untilStable([...looks.keys()], untilMs + MAX_REVEAL_MS);
  const changed = [...looks].filter(([element, look]) => keyOf(look) !== keyOf(lookOf(element)));
  for (const [element, look] of changed) pin(element, look);
  return looks.size;
}

export function unpinScrollReveals(): void {
  for (const animation of pins) animation.cancel();
  pins = [];
}
