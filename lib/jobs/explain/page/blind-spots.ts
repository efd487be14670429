// Tells when a declaration could win or act by a change that cannot be staged. It then counts as untried. Pure.
import type { Declaration } from '../../../css/edits/declarations.ts';
import type { Decider } from '../../../css/no-effect/rules.ts';
import { partsOf } from '../../../css/selector.ts';
import type { RuleIndex } from '../../../css/states/rule-index.ts';
import { pseudoElementOf } from '../../../css/states/selector-ways.ts';
import type { ScriptEvidence } from '../../../page/states/scripted-names.ts';
import type { Group } from './groups.ts';
import type { Entry } from './rules.ts';

/** A visitor's history ends the first, which no page may know. The second changes while the page loads. */
const PASSING = ['link', 'defined'];
/** A script that adds or removes elements ends these. */
const OF_CONTENT = ['empty', 'has'];

const names = ({ rule }: Entry, pseudoClass: string): boolean =>
  [...partsOf(rule?.subject.resolved?.selector ?? [])].some(
    ([{ kind, name }]) => kind === 'pseudo-class' && name === pseudoClass,
  );

/** That is how scripts hide what they will show later. */
const hidesByAttribute = ({ rule, ref: { property, value } }: Entry): boolean =>
  !rule && /^(display: none|visibility: hidden)$/i.test(`${property}: ${value}`);

/** Whether `beater` may stop applying while `entry` goes on. */
export function mayEndUnseen(beater: Entry, entry: Entry, scripts: ScriptEvidence): boolean {
  const passing = scripts.reshapes ? [...PASSING, ...OF_CONTENT] : PASSING;
  return hidesByAttribute(beater) || passing.some((each) => names(beater, each) && !names(entry, each));
}

/**
 * The rules such as `.open { display: block }` that set such a value, and whose class a script toggles. They do not say
 * where their class goes, so it may go on any element that a script knows.
 */
export function looseSetters(
  [property, values]: Decider,
  pseudoElement: string,
  { index, scripts }: { index: RuleIndex; scripts: ScriptEvidence },
): Declaration[] {
  return index.settersOf(property).filter(({ subject: { resolved }, text }) => {
    if (!resolved || !(values.test(text) || text.includes('var('))) return false;
    const [only, ...others] = resolved.selector
      .flatMap(({ parts }) => parts)
      .filter((part) => part.kind !== 'pseudo-element');
    const isLoneClass = only?.kind === 'class' && others.length === 0;
    return isLoneClass && pseudoElementOf(resolved) === pseudoElement && scripts.isToggled(only.name);
  });
}

/** Whether an animation that the group may have sets the property. `keyframes` has their texts by name. */
export function mayAnimate({ rules, ownEntries }: Group, property: string, keyframes: Map<string, string>): boolean {
  const sets = new RegExp(`(?<![\\w-])${property}\\s*:`);
  return [...rules.flatMap(({ entries }) => entries), ...ownEntries]
    .filter(({ longhands }) => longhands.includes('animation-name'))
    .some(({ ref }) => ref.value.split(/[\s,"'()]+/).some((word) => sets.test(keyframes.get(word) ?? '')));
}
