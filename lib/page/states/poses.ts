// Packs the scenarios of many elements into few states. Two share one if neither sets what the other looks at. Pure.
import { append } from '../../collections/maps.ts';
import { type Media, spellMedia } from '../../css/states/media.ts';
import type { Concern } from '../../css/states/rule-index.ts';
import { isUserAction, spellToggle } from '../../css/states/toggle.ts';
import type { FrameMap } from './frame-map.ts';
import type { Scenario } from './scenarios.ts';
import type { Need } from './situation.ts';
import { AT_REST, type PageState, type Setting } from './state.ts';

/** Past so many poses, those of different names share a state too. That is quicker, and names a change less exactly. */
const MAX_NAMED_POSES = 24;
const MAX_NAMES = 4;
/** What a user's action brings with it, on its element and on each ancestor. */
const IMPLIED: Record<string, [own: string[], ancestors: string]> = {
  hover: [[], 'hover'],
  active: [[], 'active'],
  focus: [['focus-within'], 'focus-within'],
  'focus-visible': [['focus', 'focus-within'], 'focus-within'],
  'focus-within': [[], 'focus-within'],
};

export interface PlannedState<Purpose = Concern> extends PageState {
  /** Those that it is tried for. */
  concerns: Set<Purpose>;
}

/** By the place of each class, attribute or pseudo-class that matters: its setting, or null to leave it as it is. */
type Slots = Map<string, Setting | null>;

/** How all elements are set, in any number of media. */
interface Pose<Purpose = unknown> {
  /** Of its settings, without those that they imply. */
  names: string[];
  slots: Slots;
  /** By their spelling. */
  media: Map<string, { media: Media; concerns: Set<Purpose> }>;
}

const spellSetting = (setting: Setting | null | undefined): string =>
  setting ? spellToggle(setting.toggle, setting.isOn) : '';

/** A visitor has one pointer and one focus, which a disabled field cannot take. */
function isPossible(needs: Need[], map: FrameMap): boolean {
  const having = (pattern: RegExp): number[] =>
    needs.flatMap(({ element, toggle, isOn }) =>
      isOn && toggle.kind !== 'class' && pattern.test(toggle.name) ? [element] : [],
    );
  const areNested = (elements: number[]): boolean =>
    elements.length < 2 ||
    elements.some((inner) => elements.every((each) => each === inner || map.ancestorsOf(inner).includes(each)));
  const focused = [...new Set(having(/^focus(-visible)?$/))];
  return (
    [/^hover$/, /^active$/, /^focus/].every((pattern) => areNested(having(pattern))) &&
    focused.length < 2 &&
    !having(/^disabled$/).some((element) => focused.includes(element))
  );
}

function slotsOf({ situation, rivals }: Scenario, frameIndex: number, map: FrameMap): Slots {
  const slots: Slots = new Map();
  const slotOf = ({ element, toggle }: Pick<Need, 'element' | 'toggle'>): string =>
    `${frameIndex} ${element} ${toggle.kind} ${toggle.name}`;
  for (const { needs } of [situation, ...rivals]) for (const need of needs.values()) slots.set(slotOf(need), null);
  const set = (setting: Omit<Setting, 'frameIndex'>): unknown => slots.set(slotOf(setting), { frameIndex, ...setting });
  // An attribute that gets another value loses the old one with it.
  const changes = [...situation.needs.values()]
    .filter(({ isMet }) => !isMet)
    .sort((a, b) => Number(a.isOn) - Number(b.isOn));
  for (const { element, toggle, isOn } of changes) {
    set({ element, toggle, isOn });
    const [own = [], above] = (isOn && isUserAction(toggle) && IMPLIED[toggle.name]) || [];
    for (const name of own) set({ element, toggle: { ...toggle, name }, isOn });
    if (above)
      for (const ancestor of map.ancestorsOf(element))
        set({ element: ancestor, toggle: { ...toggle, name: above }, isOn });
  }
  return slots;
}

function every(slots: Slots, test: (slot: string, spelled: string) => boolean): boolean {
  for (const [slot, setting] of slots) if (!test(slot, spellSetting(setting))) return false;
  return true;
}

const agrees = (pose: Pose, slots: Slots): boolean =>
  every(slots, (slot, own) => !pose.slots.has(slot) || spellSetting(pose.slots.get(slot)) === own);

const settingsOf = ({ slots }: Pose): Setting[] => [...slots.values()].filter((setting) => setting !== null);

/** A class that is taken off may be what picks out another pose's elements, so only poses that take off the same join. */
function joined<Purpose>(poses: Pose<Purpose>[]): Pose<Purpose>[] {
  const kinds = new Map<string, Pose<Purpose>[]>();
  for (const pose of poses) {
    const takenOff = new Set(settingsOf(pose).flatMap((setting) => (setting.isOn ? [] : spellSetting(setting))));
    const kind = [...takenOff, ...pose.media.keys()].sort().join();
    const host = kinds.get(kind)?.find((each) => agrees(each, pose.slots));
    if (!host) {
      append(kinds, kind, pose);
      continue;
    }
    host.names = [...new Set([...host.names, ...pose.names])];
    for (const [slot, setting] of pose.slots) host.slots.set(slot, setting);
    for (const [spelled, { concerns }] of pose.media)
      for (const each of concerns) host.media.get(spelled)?.concerns.add(each);
  }
  return [...kinds.values()].flat();
}

function statesOf<Purpose>(pose: Pose<Purpose>): PlannedState<Purpose>[] {
  const { names, media: all } = pose;
  const settings = names.length > 0 ? settingsOf(pose) : AT_REST.settings;
  const label = [
    ...names.slice(0, MAX_NAMES),
    ...(names.length > MAX_NAMES ? [`${names.length - MAX_NAMES} more`] : []),
  ].join(' and ');
  const countOf = (spelled: string): number => spelled.split(', ').filter(Boolean).length;
  return [...all]
    .sort(([a], [b]) => countOf(a) - countOf(b))
    .map(([spelled, { media, concerns }]) => ({
      label: [label, spelled].filter(Boolean).join(', '),
      media,
      settings,
      concerns,
    }));
}

/** `Purpose` is what a state is tried for. */
export class Poses<Purpose = Concern> {
  /** By label. */
  readonly #taken = new Map<string, Pose<Purpose>[]>([
    ['', [{ names: [], slots: new Map(), media: new Map([['', { media: {}, concerns: new Set() }]]) }]],
  ]);
  #open = new Map<string, Pose<Purpose>[]>();

  /** Passes over a scenario that was tried already, or that no visitor could bring about. */
  add(scenario: Scenario, media: Media[], concern: Purpose, frameIndex: number, map: FrameMap): void {
    const needs = [...scenario.situation.needs.values()];
    if (needs.length > 1 && !isPossible(needs, map)) return;
    const names = [
      ...new Set(needs.flatMap(({ toggle, isOn, isMet }) => (isMet ? [] : spellToggle(toggle, isOn)))),
    ].sort();
    const label = names.join();
    const slots: Slots = label === '' ? new Map<string, null>() : slotsOf(scenario, frameIndex, map);
    const equals = (this.#taken.get(label) ?? []).filter((pose) =>
      every(slots, (slot, own) => spellSetting(pose.slots.get(slot)) === own),
    );
    const untried = media.filter((each) => !equals.some((pose) => pose.media.has(spellMedia(each))));
    if (untried.length === 0) return;

    const poses = this.#open.get(label) ?? [];
    this.#open.set(label, poses);
    let pose = poses.find((each) => agrees(each, slots));
    if (!pose) poses.push((pose = { names, slots: new Map(), media: new Map() }));
    for (const [slot, setting] of slots) pose.slots.set(slot, setting);
    for (const each of untried) {
      const entry = pose.media.get(spellMedia(each)) ?? { media: each, concerns: new Set() };
      pose.media.set(spellMedia(each), entry);
      entry.concerns.add(concern);
    }
  }

  /** The states that were added since the last call: the simplest first, and those that alter elements last. */
  take(): PlannedState<Purpose>[] {
    const poses = [...this.#open.values()].flat();
    for (const [label, own] of this.#open) this.#taken.set(label, [...(this.#taken.get(label) ?? []), ...own]);
    this.#open = new Map();
    const rankOf = (pose: Pose): number =>
      pose.names.length + (settingsOf(pose).every(({ toggle }) => isUserAction(toggle)) ? 0 : 100);
    const ranked = poses
      .map((pose) => ({ pose, rank: rankOf(pose) }))
      .sort((a, b) => a.rank - b.rank)
      .map(({ pose }) => pose);
    return [...ranked.slice(0, MAX_NAMED_POSES), ...joined(ranked.slice(MAX_NAMED_POSES))].flatMap(statesOf);
  }
}
