// Follows a changed value of an element back to the edit that causes it. See causes/cause-rules.ts.
import { ancestorsOf } from '../../../browser/in-page/dom/geometry.ts';
import { selectAny } from '../../../browser/in-page/matching/queries.ts';
import { append, memoized } from '../../../collections/maps.ts';
import type { Cause } from '../../../contracts/results/change.ts';
import type { Query } from '../../../css/query.ts';
import { treesAt } from '../../../page/cascades/in-page/stylesheet-copies.ts';
import { inForceOn } from './watched-rules.ts';

const VARIABLES = /--[^\s,():;]+(?=\s*[,)])/g;

export interface CauseRule {
  selector: string;
  /** Absent for a definition, such as `@keyframes spin`, which holds for all elements. */
  query?: Query;
  pseudoElement: string;
  atRules: string[];
}

/** One declaration of a rule. */
export interface CauseSetting {
  rule: number;
  /** What it sets: computed values, a custom property or `@keyframes spin`. */
  names: string[];
  /** The custom properties and functions in its value. */
  reads: string[];
  /** Present if it was edited. */
  cause?: Cause;
}

export interface NamedCause {
  selector: string;
  cause: Cause;
}

type CauseFinder = (element: Element, pseudoElement: string, name: string) => NamedCause | undefined;

let known: { rules: CauseRule[]; settings: CauseSetting[] } = { rules: [], settings: [] };

export function setCauseRules(given: typeof known): void {
  known = given;
}

function elementsOf(rule: CauseRule, query: Query): Element[] {
  try {
    const places = treesAt(undefined).map((tree) => ({ tree, parent: tree }));
    return inForceOn(rule, selectAny(places, [query]));
  } catch {
    // A selector that cannot be asked names no cause.
    return [];
  }
}

/** The variables that a `style` attribute reads for a value, also through a shorthand, whose longhands are then empty. */
function readByAttribute(element: Element, name: string): string[] {
  const written = Element.prototype.getAttribute.call(element, 'style');
  if (!written?.includes('--')) return [];
  const { style } = new Image();
  style.cssText = written;
  return [...style].includes(name) ? ((style.getPropertyValue(name) || written).match(VARIABLES) ?? []) : [];
}

/** Holds while the page stays in its state. It finds nothing for a value that only follows, as by inheritance. */
export function causeFinder(): CauseFinder {
  const { rules, settings } = known;
  const byName = new Map<string, CauseSetting[]>();
  for (const setting of settings) for (const name of setting.names) append(byName, name, setting);
  const matchesOf = memoized((rule: CauseRule) => (rule.query ? elementsOf(rule, rule.query) : []));
  const settingsOn = memoized((name: string) => {
    const on = new Map<Element, CauseSetting[]>();
    for (const setting of byName.get(name) ?? [])
      for (const element of matchesOf(rules[setting.rule] as CauseRule)) append(on, element, setting);
    return on;
  });
  const definitionsOf = memoized((name: string) => byName.get(name)?.filter(({ rule }) => !rules[rule]?.query) ?? []);

  return (start, startPseudoElement, startName) => {
    const followed = new Set<string>();

    function firstOf(
      candidates: CauseSetting[],
      element: Element,
      pseudoElement: string,
      name: string,
    ): NamedCause | undefined {
      for (const { rule, cause, reads } of candidates) {
        const { selector, query, pseudoElement: own } = rules[rule] as CauseRule;
        if (query && own !== pseudoElement) continue;
        if (cause) return { selector, cause: name.startsWith('--') ? { ...cause, through: name } : cause };
        const found = behind(reads, element, pseudoElement);
        if (found) return found;
      }
      return undefined;
    }

    function on(element: Element, pseudoElement: string, name: string): NamedCause | undefined {
      return (
        (pseudoElement ? undefined : behind(readByAttribute(element, name), element, '')) ??
        firstOf(settingsOn(name).get(element) ?? [], element, pseudoElement, name)
      );
    }

    /** A variable comes from the nearest element that sets it. */
    function behind(variables: string[], element: Element, pseudoElement: string): NamedCause | undefined {
      for (const name of variables) {
        if (followed.size === followed.add(name).size) continue;
        let found = pseudoElement ? on(element, pseudoElement, name) : undefined;
        for (const each of [element, ...ancestorsOf(element)]) found ??= on(each, '', name);
        found ??= firstOf(definitionsOf(name), element, pseudoElement, name);
        if (found) return found;
      }
      return undefined;
    }

    return startName.startsWith('@')
      ? (firstOf(definitionsOf(startName), start, startPseudoElement, startName) ??
          on(start, startPseudoElement, 'animation-name'))
      : (on(start, startPseudoElement, startName) ?? on(start, startPseudoElement, 'all'));
  };
}
