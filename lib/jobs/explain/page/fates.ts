// Turns what the tracers show into what becomes of each declaration on an element. Pure.
import type { DeclarationRef } from '../../../contracts/results/explanation.ts';
import type { NoEffectReason } from '../../../css/no-effect/reasons.ts';
import { type Box, effectOf } from '../../../css/no-effect/rules.ts';
import type { Reading } from '../in-page/tracing.ts';
import type { Entry } from './rules.ts';
import type { Tracers } from './tracers.ts';

/** What was seen of one declaration on one element, in any number of states. Each field keeps the first. */
export interface Fate {
  /** The label of a state in which it wins and acts. */
  winsIn?: string;
  /** That of one in which it wins on a hidden element, where nothing tells whether it would act. */
  winsHiddenIn?: string;
  reason?: NoEffectReason;
  overriddenBy?: DeclarationRef[];
  /** It could win and act in a state that was not tried. */
  isUntried?: boolean;
}

/** With what planning further states takes. */
export interface Findings extends Fate {
  /** For each of its slots, all that were seen to beat it there. */
  beaters: Map<string, Set<Entry>>;
  /** All that were seen. */
  reasons: Set<NoEffectReason>;
  /** Nothing has been seen since its states were last planned. */
  isPlanned?: boolean;
}

const noFindings = (): Findings => ({ beaters: new Map(), reasons: new Set() });

export function findingsOf(all: Map<Entry, Findings>, entry: Entry): Findings {
  const own = all.get(entry) ?? noFindings();
  all.set(entry, own);
  return own;
}

/** What becomes of a declaration in one state. */
export interface Outcome {
  /** Of the slots that it wins. */
  effects: ReturnType<typeof effectOf>[];
  /** Each of its slots, with what beats it there. */
  slots: [slot: string, beater: Entry | undefined][];
}

interface Contest {
  /** The entries that apply. */
  entries: Entry[];
  ownEntries: Entry[];
  slots: string[];
  inherited: Set<string>;
}

/** A tracer in the `style` attribute would be a change that scripts and selectors can see, so this one step is ours. */
function beatsAttribute({ ref, rule }: Entry, own: Entry): boolean {
  if (ref.isImportant !== own.ref.isImportant) return ref.isImportant;
  return rule?.context === (ref.isImportant ? 'inner' : 'outer');
}

/** For each slot: the winner, and then those that `revert-layer` hands the value on to. */
function winnersOf(contest: Contest, { flow, tops, unders }: Reading, tracers: Tracers): Map<string, Entry[]> {
  return new Map(
    contest.slots.map((slot, index) => {
      const sets = (entry: Entry): boolean => tracers.slotsOf(entry)[flow]?.includes(slot) === true;
      const [top, under] = [tops, unders].map((indexes) => tracers.entries[indexes[index] ?? -1]);
      const passing = top?.rollback ? [...contest.entries.filter((each) => each.rollback && sets(each)), under] : [];
      const ofRules = [top, ...passing].filter((each) => each !== undefined);
      const inAttribute = contest.ownEntries.filter(sets);
      const own = inAttribute.findLast(({ ref }) => ref.isImportant) ?? inAttribute.at(-1);
      if (!own) return [slot, ofRules];
      if (top && beatsAttribute(top, own)) return [slot, top.rollback ? [...ofRules, own] : ofRules];
      return [slot, own.rollback ? [own, ...ofRules] : [own]];
    }),
  );
}

function effectIn(slot: string, box: Box, { inherited }: Contest): ReturnType<typeof effectOf> {
  return inherited.has(slot) || inherited.has('all') ? 'acts' : effectOf(slot, box);
}

export function outcomesOf(contest: Contest, reading: Reading, tracers: Tracers): [Entry, Outcome][] {
  const { flow, box } = reading;
  const winners = winnersOf(contest, reading, tracers);
  const isMeant = ({ rule }: Entry): boolean => box.hasContent || !rule?.isUniversal;
  return [...contest.entries.filter(isMeant), ...contest.ownEntries].map((entry) => {
    const slots = (tracers.slotsOf(entry)[flow] ?? []).map((slot): Outcome['slots'][number] => {
      const own = winners.get(slot) ?? [];
      return [slot, own.some(({ source }) => source === entry.source) ? undefined : own[0]];
    });
    const effects = slots.flatMap(([slot, beater]) => (beater ? [] : effectIn(slot, box, contest)));
    return [entry, { slots, effects: slots.length === 0 ? ['rejected'] : effects }];
  });
}

/** Adds one state's outcome to the findings of each element that showed it. `label` is the state's. */
export function addOutcome(elements: Map<Entry, Findings>[], entry: Entry, outcome: Outcome, label: string): void {
  // Most declarations win, and nothing more is then learnt of them, so the elements share that.
  const win = outcome.effects.includes('acts') && { ...noFindings(), winsIn: label };
  for (const findings of elements) {
    if (findings.get(entry)?.winsIn !== undefined) continue;
    if (win) findings.set(entry, win);
    else addFailure(findingsOf(findings, entry), outcome, label);
  }
}

function addFailure(findings: Findings, { effects, slots }: Outcome, label: string): void {
  findings.isPlanned = false;
  const reasons = effects.filter((effect) => effect !== 'acts' && effect !== 'hidden');
  if (effects.includes('hidden')) findings.winsHiddenIn ??= label;
  else if (effects.length > 0) findings.reason ??= reasons[0];
  else findings.overriddenBy ??= [...new Set(slots.flatMap(([, beater]) => beater?.ref ?? []))];
  for (const reason of reasons) findings.reasons.add(reason);
  for (const [slot, beater] of slots) {
    const beaters = findings.beaters.get(slot) ?? new Set();
    findings.beaters.set(slot, beater ? beaters.add(beater) : beaters);
  }
}
