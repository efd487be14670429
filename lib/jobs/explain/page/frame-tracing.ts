// Follows the declarations on one frame's matches, from state to state.
import type { TabFrame } from '../../../browser/engine.ts';
import type { Artifact, RunCache } from '../../../cache/run-cache.ts';
import { type Declaration, keyframesTexts, type Subject, within } from '../../../css/edits/declarations.ts';
import { DECIDERS } from '../../../css/no-effect/rules.ts';
import { frameMediaChooser, mediaChooser } from '../../../css/states/choose-media.ts';
import type { BaseMedia } from '../../../css/states/media.ts';
import { RuleIndex } from '../../../css/states/rule-index.ts';
import { pseudoElementOf } from '../../../css/states/selector-ways.ts';
import { isCompared } from '../../../page/cascades/in-page/pseudo-elements.ts';
import { type Cascade, placedDeclarations } from '../../../page/cascades/page-stylesheets.ts';
import { FrameMap } from '../../../page/states/frame-map.ts';
import { Influences } from '../../../page/states/influences.ts';
import type { ScriptEvidence } from '../../../page/states/scripted-names.ts';
import { altersElements } from '../../../page/states/stage.ts';
import type { PageState } from '../../../page/states/state.ts';
import type { Match } from '../in-page/matched-elements.ts';
import { addOutcome, type Outcome, outcomesOf } from './fates.ts';
import { type Group, groupMatches, type Member, passesValueDown, tracedGroup } from './groups.ts';
import type { Planning } from './plan.ts';
import { attributeEntry, type Entry, matchFilter, rulesIn, type SheetInTrees, splitStyle } from './rules.ts';
import { Tracers } from './tracers.ts';

/**
 * In one frame, of all selectors together.
 * @limit counting Explained matches of a frame: {MAX_MATCHES}, then `limit-exceeded`.
 */
export const MAX_MATCHES = 20_000;

export interface FrameTracing {
  frame: TabFrame;
  groups: Group[];
  /** Takes in what the frame shows in the state that it is in. */
  read(state: PageState): Promise<void>;
  /** Learns what the next round's plan needs, from what was read so far. That takes the page at rest. */
  planning(rest: () => Promise<void>): Promise<Omit<Planning, 'poses'>>;
}

export interface TracingSetup {
  frameIndex: number;
  cascades: Cascade[];
  scripts: ScriptEvidence;
  base: BaseMedia;
  cache: RunCache;
}

function sheetsOf(cascades: Cascade[], cache: RunCache): SheetInTrees[] {
  return cascades.flatMap(({ sheets, treeIndexes }) =>
    sheets.map((sheet) => ({
      ...sheet,
      treeIndexes,
      declarations: placedDeclarations(sheet, cache),
      rejected: within(sheet, sheet.rejected),
    })),
  );
}

/** What every page asks of a stylesheet, whose longhands are too many to go through each time. */
interface Outline {
  subjects: Subject[];
  heirs: Declaration[];
}
const OUTLINE: Artifact<Outline> = { name: 'explain-outline' };

const outlineOf = ({ declarations }: SheetInTrees): Outline => ({
  subjects: [...new Set(declarations.map(({ subject }) => subject))],
  heirs: declarations.filter(passesValueDown),
});

/** By the text of each `style` attribute. */
async function readStyleAttributes(frame: TabFrame, matches: Match[]): Promise<Map<string, Entry[]>> {
  const styles = [...new Set(matches.map(({ style }) => style))].map((style) => [style, splitStyle(style)] as const);
  const declarations = [...new Set(styles.flatMap(([, texts]) => texts))];
  if (declarations.length === 0) return new Map();
  const { longhands } = await frame.call('parseCss', { markedText: '', markPrefix: '', declarations, definitions: [] });
  const entries = new Map(declarations.map((text, index) => [text, attributeEntry(text, longhands[index] ?? [])]));
  return new Map(styles.map(([style, texts]) => [style, texts.flatMap((text) => entries.get(text) ?? [])]));
}

/** The properties whose rules the plan will ask about. */
function decidersOf({ effects }: Outcome, { pseudoElement }: Group): string[] {
  if (effects.length === 0 || effects.includes('acts')) return [];
  const own = effects.flatMap((each) => (each === 'acts' || each === 'hidden' ? [] : Object.keys(DECIDERS[each])));
  return ['display', ...(pseudoElement ? ['content'] : []), ...own];
}

/** `@media (scripting)` notices that staging turns scripts off, so a win may be owed to that and not to the state. */
function labelFor({ rules }: Group, state: PageState): string {
  const asksForScripts = rules.some(({ subject }) =>
    subject.atRules.some((atRule) => /\(\s*scripting\b/i.test(atRule)),
  );
  return asksForScripts && altersElements(state) ? `${state.label}, scripts off` : state.label;
}

/** The caller ends it with `stopTracing`. */
export async function traceFrame(frame: TabFrame, setup: TracingSetup): Promise<FrameTracing> {
  const { frameIndex, scripts, base } = setup;
  const map = new FrameMap(await frame.call('numberElements'), { ...scripts, mayLose: scripts.isToggled });
  const learn = (subjects: Subject[]): Promise<void> =>
    map.learn(subjects, (queries) => frame.call('numbersMatching', queries));
  const matches = await frame.call('describeMatches', MAX_MATCHES);
  const sheets = sheetsOf(setup.cascades, setup.cache);
  const declarations = sheets.flatMap((sheet) => sheet.declarations);

  const mayMatch = matchFilter(matches, map.names);
  const outlines = sheets.map((sheet) => setup.cache.derive(OUTLINE, sheet.declarations, () => outlineOf(sheet)));
  const rejected = sheets.flatMap((sheet) => sheet.rejected.map(({ subject }) => subject));
  const likely = [...outlines.flatMap(({ subjects }) => subjects), ...rejected].filter(
    (each) => each.resolved && mayMatch(each) && isCompared(pseudoElementOf(each.resolved)),
  );
  const heirs = outlines.flatMap((outline) => outline.heirs);
  await learn([...likely, ...heirs.map(({ subject }) => subject)]);
  const elements = new Set(matches.map(({ element }) => element));
  const wanted = new Set(likely.filter((each) => [...map.elementsOf(each)].some((element) => elements.has(element))));
  const rules = sheets.flatMap((sheet) => rulesIn(sheet, (subject) => wanted.has(subject)));

  const entriesOfStyle = await readStyleAttributes(frame, matches);
  const tracers = new Tracers(rules, [...entriesOfStyle.values()].flat());
  const groups = groupMatches(matches, { rules, entriesOfStyle, heirs, map, tracers });
  const traced = groups.map((group) => tracedGroup(group, tracers));
  await frame.call('startTracing', tracers.twinsOf(sheets), traced);

  const chooseMedia = frame.parent ? frameMediaChooser({ ...base, ...map.tree.size }) : mediaChooser(base);
  const [index, keyframes] = [new RuleIndex(declarations), keyframesTexts(declarations)];
  const [deciders, learnt] = [new Set<string>(), new Set<string>()];
  return {
    frame,
    groups,
    async read(state) {
      for (const reading of await frame.call('readTracers')) {
        const group = groups[reading.groupIndex] as Group;
        const entries = reading.applying.flatMap((each) => group.rules[each]?.entries ?? []);
        const findings = reading.members.map((each) => (group.members[each] as Member).findings);
        const label = labelFor(group, state);
        for (const [entry, outcome] of outcomesOf({ ...group, entries }, reading, tracers)) {
          addOutcome(findings, entry, outcome, label);
          for (const name of decidersOf(outcome, group)) deciders.add(name);
        }
      }
    },
    async planning(rest) {
      const unknown = [...deciders].filter((property) => !learnt.has(property) && learnt.add(property));
      if (unknown.length > 0) {
        await rest();
        const setters = index.influencing(unknown, (subject) => map.waysOf(subject) !== undefined);
        await learn(setters.map(({ subject }) => subject));
      }
      return { frameIndex, map, index, scripts, keyframes, chooseMedia, influences: new Influences(map, index) };
    },
  };
}
