// Puts a loaded page in a state, and back. The page's scripts are off while its elements are not as they left them, so
// no observer, handler or custom element hears of it.
import { CheckCssError } from '../../contracts/errors.ts';
import { spellMedia } from '../../css/states/media.ts';
import { isUserAction } from '../../css/states/toggle.ts';
import { withDeadline } from '../../browser/deadline.ts';
import type { ForcedElement, Swapping, Tab, TabFrame } from '../../browser/engine.ts';
import { scriptSwitch } from './script-switch.ts';
import { AT_REST, type PageState, type Setting } from './state.ts';

const FRAME_LIMIT_MS = 500;

export interface Stage {
  /** Undoes the last state, and does only what differs. States that share their `settings` array are the quickest. */
  enter(state: PageState): Promise<void>;
  /** Leaves the page as it was. */
  close(): Promise<void>;
}

export function swappingOf({ swapping }: Tab): Swapping {
  if (swapping) return swapping;
  throw new CheckCssError(
    'invalid-request',
    'Only a Chrome that is driven directly can compare styles. Leave out --webdriver.',
  );
}

const sizesElements = ({ media }: PageState): boolean =>
  (media.containerWidth ?? media.containerHeight ?? media.frameWidth ?? media.frameHeight) !== undefined;

/** Scripts are off in such a state. */
export const altersElements = (state: PageState): boolean =>
  sizesElements(state) || state.settings.some(({ toggle, isOn }) => !isOn || !isUserAction(toggle));

/** `frames` are the page's, each with its elements numbered. */
export function openStage(tab: Tab, frames: TabFrame[]): Stage {
  const swapping = swappingOf(tab);
  const scripts = scriptSwitch(tab, swapping, frames);
  let current = AT_REST;
  let [areScriptsOff, isOpen] = [false, false];
  const inEachFrame = <Value>(work: (frame: TabFrame, index: number) => Promise<Value>): Promise<Value[]> =>
    Promise.all(frames.map(work));
  const awaitFrame = (): Promise<unknown> =>
    withDeadline(Promise.all(frames.slice(0, 1).map((frame) => frame.call('awaitRendering'))), FRAME_LIMIT_MS).catch(
      () => {},
    );

  async function apply(settings: Setting[]): Promise<void> {
    const forced = await inEachFrame(async (frame, frameIndex): Promise<ForcedElement[]> => {
      const isOwn = (setting: Setting): boolean => setting.frameIndex === frameIndex;
      if (!settings.some(isOwn) && !current.settings.some(isOwn)) return [];
      const states = await frame.call('applySettings', settings.filter(isOwn));
      const nodeIds = states.length > 0 ? await frame.forcedNodeIds?.() : undefined;
      return (nodeIds ?? []).map((nodeId, index) => ({ nodeId, states: states[index] ?? [] }));
    });
    await swapping.force(forced.flat());
  }

  async function enter(state: PageState): Promise<void> {
    const hasOtherMedia = spellMedia(state.media) !== spellMedia(current.media);
    const hasOtherSettings = state.settings !== current.settings && state.settings.length + current.settings.length > 0;
    if (!hasOtherMedia && !hasOtherSettings) return;
    if (!isOpen) await inEachFrame((frame) => frame.call('muteResize', (isOpen = true)));
    if (!areScriptsOff && altersElements(state)) {
      areScriptsOff = true;
      await scripts.turnOff();
    }
    const resizes = sizesElements(state) || sizesElements(current);
    try {
      await Promise.all([hasOtherSettings && apply(state.settings), hasOtherMedia && swapping.emulate(state.media)]);
    } finally {
      current = state;
    }
    if (hasOtherMedia) await awaitFrame();
    if (resizes) await inEachFrame((frame) => frame.call('sizeElements', state.media));
    if (resizes && frames.length > 1) await awaitFrame();
    if (!areScriptsOff || altersElements(state)) return;
    // The events of undoing must be spent before a script can hear them.
    await inEachFrame((frame) => frame.call('endTransitions'));
    await awaitFrame();
    areScriptsOff = false;
    await scripts.turnOn();
  }

  async function close(): Promise<void> {
    try {
      await enter(AT_REST);
    } finally {
      // The tab may be used again, whatever became of this page.
      if (areScriptsOff) await scripts.turnOn();
      if (isOpen) await Promise.allSettled(frames.map((frame) => frame.call('muteResize', (isOpen = false))));
      await swapping.endForcing().catch(() => {});
    }
  }
  return { enter, close };
}
