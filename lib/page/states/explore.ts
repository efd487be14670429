// Puts a page in every state in which some rules could make a difference:
//
//     as it is -> each rule's own states -> those combined with the states of all rules that bear on the same values
//
// The last round is only for the elements that have shown no difference by then, so a plain edit costs few states.
import { type Declaration, type Subject } from '../../css/edits/declarations.ts';
import { frameMediaChooser, mediaChooser } from '../../css/states/choose-media.ts';
import type { BaseMedia } from '../../css/states/media.ts';
import { type Concern, namesDefinedBy, RuleIndex } from '../../css/states/rule-index.ts';
import { type Pause, takingTurns } from '../../css/take-turns.ts';
import type { TabFrame } from '../../browser/engine.ts';
import type { GatherContext } from '../gather/context.ts';
import type { EvidenceSettings } from '../gather/evidence/evidence.ts';
import { type Gathered, gathering, type Notes } from '../gather/gathered.ts';
import { FrameMap } from './frame-map.ts';
import type { ElementTree } from './in-page/numbering.ts';
import { impliedDeclarations } from './implied-rules.ts';
import { Influences } from './influences.ts';
import { blindSpotOf, type FramePlanning, planCombinedStates, planOwnStates } from './plan.ts';
import { type PlannedState, Poses } from './poses.ts';
import { findRivals, type Versions } from './rivals/find-rivals.ts';
import { type Target, targetsOf } from './scenarios.ts';
import type { Shortfall } from './situation.ts';
import { openStage } from './stage.ts';
import { AT_REST, type PageState } from './state.ts';

export type { Concern, Shortfall };

/** @limit changes States for each page, viewport and step: {MAX_STATES}, then `limit-exceeded`. */
const MAX_STATES = 500;
const MAX_NAMED_RIVALS = 5;

export interface ExploredFrame {
  frame: TabFrame;
  /** All that the frame has. For two versions of its CSS, those of both. */
  declarations: Declaration[];
  concerns: Concern[];
  versions: Versions;
}

export interface ExploreRequest {
  frames: ExploredFrame[];
  base: BaseMedia;
  /** When to stop, by `performance.now()`. */
  untilMs: number;
  /** Without it, no class or attribute is staged that takes a script. */
  evidence?: EvidenceSettings;
  /** Whether the visitor reads a pseudo-element, such as `::before`. All by default. */
  isCompared?(pseudoElement: string): boolean;
}

/**
 * `concerns` are present if the state is only tried for these, so that no other need be looked at. May give, for each of the page's frames, the numbers of the elements that need no further state.
 */
export type Visit = (state: PageState, concerns?: Set<Concern>) => Promise<number[][] | void>;

interface FrameWork extends FramePlanning, Omit<ExploredFrame, 'declarations'> {
  targets: Map<Concern, Target[]>;
  settled: Set<number>;
}

const subjectsOf = (list: { subject: Subject }[]): Subject[] => list.map(({ subject }) => subject);

class Exploration {
  readonly shortfalls = new Map<Concern, Shortfall>();
  readonly #context: GatherContext;
  readonly #request: ExploreRequest;
  readonly #pause: Pause;
  readonly #poses = new Poses();
  #frames: FrameWork[] = [];
  #stateCount = 0;

  constructor(context: GatherContext, request: ExploreRequest) {
    this.#context = context;
    this.#request = request;
    this.#pause = takingTurns(context.signal);
  }

  async run(visit: Visit, notes: Notes): Promise<void> {
    await this.#open();
    const stage = openStage(this.#context.tab, this.#context.page.frames);
    const hasUnsettled = (concern: Concern): boolean =>
      this.#frames.some(({ targets, settled }) => targets.get(concern)?.some(({ element }) => !settled.has(element)));
    // The last round counts on the states before it having served every concern.
    const tryStates = async (states: PlannedState[], isLastRound = false): Promise<void> => {
      for (const { concerns, ...state } of states) {
        if (isLastRound && ![...concerns].some(hasUnsettled)) continue;
        if (this.#stateCount > 0 && (this.#stateCount === MAX_STATES || !(await this.#hasTime()))) {
          for (const concern of concerns) this.shortfalls.set(concern, 'limit');
          continue;
        }
        this.#stateCount++;
        await stage.enter(state);
        const settled = await visit(state, isLastRound ? concerns : undefined);
        for (const work of this.#frames)
          for (const element of settled?.[work.frameIndex] ?? []) work.settled.add(element);
      }
    };
    try {
      await tryStates([{ ...AT_REST, concerns: new Set() }]);
      for (const work of this.#frames) await this.#planOwn(work);
      await tryStates(this.#poses.take());
      await stage.enter(AT_REST);
      await this.#admitScripts(notes);
      for (const work of this.#frames) await this.#planCombined(work);
      await tryStates(this.#poses.take(), true);
    } finally {
      await stage.close();
    }
    await this.#noteRivals(notes);
    this.#conclude(notes);
  }

  async #open(): Promise<void> {
    const { frames } = this.#context.page;
    const { base } = this.#request;
    const fallsShort = (concern: Concern, why: Shortfall): unknown =>
      this.shortfalls.get(concern) === 'limit' || this.shortfalls.set(concern, why);
    const trees = await Promise.all(frames.map((frame) => frame.call('numberElements')));
    this.#frames = await Promise.all(
      this.#request.frames.map(async ({ frame, declarations, ...given }): Promise<FrameWork> => {
        const frameIndex = frames.indexOf(frame);
        const index = new RuleIndex(declarations.concat(await impliedDeclarations(frame)));
        const map = new FrameMap(trees[frameIndex] as ElementTree);
        const chooseMedia = frame.parent ? frameMediaChooser({ ...base, ...map.tree.size }) : mediaChooser(base);
        const shared = { ...given, poses: this.#poses, chooseMedia, fallsShort };
        return { ...shared, frame, frameIndex, index, map, targets: new Map(), settled: new Set() };
      }),
    );
  }

  async #hasTime(): Promise<boolean> {
    await this.#pause();
    return performance.now() < this.#request.untilMs;
  }

  async #findTargets(work: FrameWork, concerns: Concern[]): Promise<void> {
    const { frame, index, map } = work;
    const live = concerns.filter(({ subject }) => !subject.resolved || map.waysOf(subject));
    const rules = subjectsOf([...live, ...index.dependentsOf(live.flatMap(namesDefinedBy))]);
    await map.learn(rules, (queries) => frame.call('numbersMatching', queries));
    for (const concern of live) {
      if (await this.#hasTime()) work.targets.set(concern, targetsOf(concern, map, index));
      else work.fallsShort(concern, 'limit');
    }
  }

  async #planOwn(work: FrameWork): Promise<void> {
    await this.#findTargets(work, work.concerns);
    for (const [concern, targets] of work.targets) {
      if (await this.#hasTime()) planOwnStates(work, concern, targets);
      else work.fallsShort(concern, 'limit');
    }
  }

  /** Reading the page's scripts is slow, so it waits until some concern has shown nothing without them. */
  async #admitScripts(notes: Notes): Promise<void> {
    const { evidence } = this.#request;
    const openIn = (work: FrameWork): Concern[] => work.concerns.filter((concern) => !hasShown(work, concern));
    if (!evidence || !this.#frames.some((work) => openIn(work).length > 0) || !(await this.#hasTime())) return;
    const { scriptedNames } = await import('./scripted-names.ts');
    const scripts = await notes.take(scriptedNames(evidence, this.#context));
    for (const work of this.#frames) {
      work.map = new FrameMap(work.map.tree, scripts);
      await this.#findTargets(work, openIn(work));
    }
  }

  async #planCombined(work: FrameWork): Promise<void> {
    const { frame, index, map, settled } = work;
    const unsettled = [...work.targets].map(([concern, targets]) => ({
      concern,
      targets: targets.filter(({ element }) => !settled.has(element)),
    }));
    const properties = unsettled.flatMap(({ targets }) =>
      targets.flatMap(({ properties: own, pseudoElement }) => (pseudoElement ? [...own, 'content'] : own)),
    );
    const rivals = index.influencing([...new Set(properties)], (subject) => map.waysOf(subject) !== undefined);
    await map.learn(subjectsOf(rivals), (queries) => frame.call('numbersMatching', queries));
    const influences = new Influences(map, index);
    for (const { concern, targets } of unsettled) {
      for (const _ of planCombinedStates(work, influences, concern, targets, hasShown(work, concern))) {
        if (await this.#hasTime()) continue;
        work.fallsShort(concern, 'limit');
        break;
      }
    }
  }

  async #noteRivals(notes: Notes): Promise<void> {
    const messages: string[] = [];
    for (const work of this.#frames) {
      const isOpen = (concern: Concern): boolean => !!work.targets.get(concern)?.length && !hasShown(work, concern);
      const { deeds, unchecked } = await findRivals({ ...work, isOpen, hasTime: () => this.#hasTime() });
      for (const concern of unchecked) work.fallsShort(concern, 'limit');
      for (const [concern, deed] of deeds) {
        work.fallsShort(concern, 'scripted');
        messages.push(
          `The difference in ${concern.subject.selector} shows if a script ${deed}. A step that runs that script tells whether it does.`,
        );
      }
    }
    for (const message of messages.slice(0, MAX_NAMED_RIVALS)) notes.warn({ code: 'scripted-rival', message });
  }

  #conclude(notes: Notes): void {
    if ([...this.shortfalls.values()].includes('limit')) {
      const why =
        performance.now() > this.#request.untilMs
          ? 'time ran out. --timeout allows longer'
          : 'there are too many on one page. Try fewer edits at once';
      notes.gap({ code: 'limit-exceeded', message: `Not all states that the edits need were tried: ${why}.` });
    }
    const { isCompared = () => true } = this.#request;
    for (const work of this.#frames) {
      const concernKeys = new Set(work.concerns.map(({ subject }) => subject.key));
      for (const [concern, targets] of work.targets) {
        if (this.shortfalls.get(concern) === 'limit') continue;
        if (hasShown(work, concern)) this.shortfalls.delete(concern);
        const blindSpot = hasShown(work, concern)
          ? undefined
          : blindSpotOf(work, concern, targets, { concernKeys, isCompared });
        if (blindSpot) this.shortfalls.set(concern, blindSpot);
      }
    }
  }
}

/** Whether one of the elements that the concern bears on is settled. */
function hasShown({ targets, settled }: FrameWork, concern: Concern): boolean {
  return targets.get(concern)?.some(({ element }) => settled.has(element)) === true;
}

/**
 * Calls `visit` in each state, first with the page as it is, and leaves the page as it was. Gives the concerns that could
 * make a difference in a state that was not tried.
 */
export function exploreStates(
  context: GatherContext,
  request: ExploreRequest,
  visit: Visit,
): Promise<Gathered<Map<Concern, Shortfall>>> {
  return gathering(async (notes) => {
    const exploration = new Exploration(context, request);
    await exploration.run(visit, notes);
    return exploration.shortfalls;
  });
}
