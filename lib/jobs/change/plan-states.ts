// Plans the states in which a page is compared, from the rules that have an element on it. Pure.
import { writeJson } from '../../codecs/index.ts';
import type { Edit } from '../../css/edits/find-edits.ts';
import { type BaseMedia, type Media, mediaFor, spellMedia } from '../../css/states/media.ts';
import { type Forcing, forcingsOf } from '../../css/edits/user-states.ts';

export interface ConcernedRule extends Omit<Edit, 'kind'> {
  /** A `dependent` rule uses an edited definition. An `overridden` one has the at-rules of a rule that may hide it. */
  kind: Edit['kind'] | 'dependent' | 'overridden';
}

export interface PlannedState {
  /** Such as `hover, 480px wide`. Empty for the page as it is. */
  label: string;
  media: Media;
  forcings: Forcing[];
  /** The rules that it is tried for. */
  rules: Set<ConcernedRule>;
}

/** A rule that came or went also changes things where it does not apply, if it took the place of one that did. */
function mediaOf({ subject, kind }: ConcernedRule, base: BaseMedia): Media[] {
  const { inside, outside } = mediaFor(subject.atRules, base);
  if (kind === 'overridden') return outside;
  return kind === 'added' || kind === 'removed' ? [...inside, ...outside] : inside;
}

/** The states that the selector asks for, and then also those that it rules out. */
function forcingVariants({ subject: { resolved } }: ConcernedRule): Forcing[][] {
  const all = resolved ? forcingsOf(resolved) : [];
  const wanted = all.filter(({ isNegated }) => !isNegated);
  return wanted.length < all.length ? [wanted, all] : [wanted];
}

/** These act only together with another rule, so each is also tried in the media of the others. */
function needsPartner({ kind, properties }: ConcernedRule): boolean {
  return kind === 'reordered' || kind === 'dependent' || properties.some((name) => name.startsWith('--'));
}

/** The page as it is comes first. States that force the same follow each other, since forcing is slow. */
export function planStates(rules: ConcernedRule[], base: BaseMedia): PlannedState[] {
  const mediaByRule = new Map(rules.map((rule) => [rule, mediaOf(rule, base)]));
  const partnerMedia = new Map(
    rules
      .filter(needsPartner)
      .flatMap((rule) => mediaByRule.get(rule) ?? [])
      .map((media) => [spellMedia(media), media]),
  );
  const forcingsByName = new Map<string, Map<string, Forcing>>([['', new Map()]]);
  const states = new Map<string, PlannedState & { name: string }>([
    ['', { name: '', label: '', media: {}, forcings: [], rules: new Set() }],
  ]);

  for (const rule of rules) {
    const own = mediaByRule.get(rule) ?? [];
    const isUnconditional = own.every((media) => spellMedia(media) === '');
    const allMedia = [{}, ...own, ...(needsPartner(rule) && isUnconditional ? partnerMedia.values() : [])];
    for (const forcings of forcingVariants(rule)) {
      const forced = [...new Set(forcings.map(({ state }) => state))].sort().join(' and ');
      const name = forced + (forcings.some(({ isNegated }) => isNegated) ? '!' : '');
      const shared = forcingsByName.get(name) ?? new Map<string, Forcing>();
      forcingsByName.set(name, shared);
      for (const forcing of forcings) shared.set(writeJson(forcing), forcing);
      for (const media of allMedia) {
        const label = [forced, spellMedia(media)].filter(Boolean).join(', ');
        const key = name + spellMedia(media);
        const state = states.get(key) ?? { name, label, media, forcings: [], rules: new Set() };
        states.set(key, state);
        state.rules.add(rule);
      }
    }
  }
  return [...forcingsByName].flatMap(([name, shared]) => {
    const forcings = [...shared.values()];
    return [...states.values()]
      .filter((state) => state.name === name)
      .map(({ label, media, rules: own }) => ({ label, media, forcings, rules: own }));
  });
}
