// A selector is loose if only a script knows which elements it will match, so that its state cannot be staged.
//
//     .hidden          a class that nothing ties to an element      could reach   *
//     .menu li.active  one that the page has elsewhere                            .menu li
//     #toast > .btn    markup that a script makes                                 .btn
import { splitAtPseudoElement } from '../query.ts';
import type { Resolved } from '../resolve.ts';
import type { Part, Selector } from '../selector.ts';
import { comesAndGoes, isLoneTheme, type Names, switchOf } from './switchable-parts.ts';

/** What is known of a page's names beyond those that can be staged. */
export interface ScriptedNames extends Names {
  /** Whether some element has this class, id or tag. */
  isOnPage(part: Part): boolean;
  /** Whether a script toggles the class, or looks for elements by this name. */
  isHook(name: string): boolean;
  /** Whether a script is seen to render or set this very class. */
  isWritten(name: string): boolean;
  /** Whether a script puts the class on or takes it off, or it has come or gone before. */
  isToggled(name: string): boolean;
  /** Whether a script names the custom property, and so may set it. */
  setsVariable(name: string): boolean;
  /** Whether a script can add content or take it away. */
  reshapes: boolean;
}

export interface LooseSelector {
  /** What is left without the parts that take a script. */
  reach: Resolved;
  /** The classes and states that its subject would have to be given. */
  given: Part[];
}

type Name = Part & { kind: 'class' | 'id' | 'tag' };

const ANY: Part = { kind: 'tag', name: '*', text: '*' };
export const isName = (part: Part): part is Name => /^(class|id|tag)$/.test(part.kind) && part.name !== '*';

function loosePartsAt(selector: Selector, index: number, names: ScriptedNames): Part[] {
  const parts = selector[index]?.parts ?? [];
  const classes = parts.filter(({ kind }) => kind === 'class');
  // In `.btn.active` the page's own `.btn` says where `.active` goes.
  if (classes.length > 1 && classes.slice(0, 1).every(names.isOnPage)) return [];
  return parts.filter((part) => {
    if (part.kind === 'pseudo-class') return part.name === 'empty' && names.reshapes;
    const own = switchOf(part, { selector, index, isAnchored: false }, names);
    if (part.kind === 'attribute')
      return comesAndGoes(part) && own?.isScripted === true && own.among === `[${part.name}]`;
    return (
      part.kind === 'class' &&
      names.mayAdd('class', part.name) &&
      (!own || classes.length > 1 || isLoneTheme(part, selector))
    );
  });
}

/** Undefined if no script has a say in what it matches, or all that one could do can be staged. */
export function looseSelector(resolved: Resolved, names: ScriptedNames): LooseSelector | undefined {
  const { element, tail } = splitAtPseudoElement(resolved.selector);
  const missing = element.map(({ parts }) => parts.filter(isName).filter((part) => !names.isOnPage(part)));
  if (missing.flat().some(({ kind, name }) => !names.mayAdd(kind, name))) return undefined;
  const last = element.length - 1;
  const isMade = (index: number): boolean =>
    missing[index]?.some((part) => !switchOf(part, { selector: element, index, isAnchored: false }, names)) === true;
  const from = element.findLastIndex((_, index) => index < last && isMade(index)) + 1;
  // The page's own `.btn` stands for one in the markup that is made.
  const staysLoose = (part: Part, index: number): boolean =>
    part.kind !== 'class' ||
    (index === last ? from === 0 || !names.isOnPage(part) : names.isHook(part.name) && names.isWritten(part.name));
  const loose = element.map((_, index) =>
    loosePartsAt(element, index, names).filter((part) => staysLoose(part, index)),
  );
  if (from === 0 && loose.flat().length === 0) return undefined;
  const selector = element.slice(from).map(({ combinator, parts }, at) => {
    const kept = parts.filter((part) => !loose[from + at]?.includes(part));
    return {
      combinator: at === 0 ? ('' as const) : combinator,
      parts: [...(kept.length > 0 ? kept : [ANY]), ...(from + at === last ? tail : [])],
    };
  });
  return { reach: { ...resolved, selector }, given: loose[last] ?? [] };
}
