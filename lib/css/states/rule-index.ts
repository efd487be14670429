// Looks up, among all of a page's declarations, those that set a property and those that read a name.
import { isResetByAll, slotsOf } from '../edits/cascade.ts';
import { type Declaration, keyframesNameOf, type Subject } from '../edits/declarations.ts';
import { groupBy, memoized } from '../../collections/maps.ts';
import { isCondition } from './conditions.ts';
import { implicitInputs, type Inputs, inputsOf } from './value-inputs.ts';

/** A rule whose effect is in question, and the properties that matter. An edit is one. */
export interface Concern {
  subject: Subject;
  properties: string[];
  kind?: string;
}

export const isCustomProperty = (name: string): boolean => name.startsWith('--');

function compete(first: string, second: string): boolean {
  if (first.startsWith('@') || second.startsWith('@')) return false;
  if (first === 'all' || second === 'all') return isResetByAll(first) && isResetByAll(second);
  return slotsOf(first).some((slot) => slotsOf(second).includes(slot));
}

/** What other declarations can read of a rule: its custom properties, or the at-rule's name. */
export function namesDefinedBy({ subject, properties }: Concern): string[] {
  const keyframes = keyframesNameOf(subject);
  if (keyframes !== undefined) return [`@keyframes ${keyframes}`];
  return /^@(?:property|function) ([^\s(]+)/.exec(subject.selector)?.slice(1) ?? properties.filter(isCustomProperty);
}

export class RuleIndex {
  readonly #byProperty: Map<string, Declaration[]>;
  readonly #definitions: Map<string, Declaration[]>;
  readonly #bySubject = memoized((property) =>
    groupBy(this.#byProperty.get(property) ?? [], ({ subject }) => subject.key),
  );
  readonly #inputs = memoized((property) => memoized((written) => this.#readInputs(property, written)));
  #readers: Map<string, { declaration: Declaration }[]> | undefined;

  /** Of one side, or of both in any order. */
  constructor(declarations: Declaration[]) {
    this.#byProperty = groupBy(declarations, ({ property }) => property);
    const atRules = [...this.#byProperty].flatMap(([property, group]) => (property.startsWith('@') ? group : []));
    this.#definitions = groupBy(atRules, ({ subject }) => namesDefinedBy({ subject, properties: [] })[0] ?? '');
    this.#definitions.delete('');
  }

  /** The declarations of style rules that can set the property. */
  readonly settersOf = memoized((property): Declaration[] => {
    const names = isCustomProperty(property)
      ? [property]
      : [...this.#byProperty.keys()].filter((name) => compete(name, property));
    return [...new Set(names.flatMap((name) => this.#byProperty.get(name) ?? []))].filter(
      ({ subject }) => subject.resolved,
    );
  });

  /** The declarations of the property in one rule, on any side. */
  declarationsIn({ key }: Subject, property: string): Declaration[] {
    return this.#bySubject(property).get(key) ?? [];
  }

  /** With those of the functions and `@keyframes` that it names, and of the style queries around it. */
  inputsOf({ subject, property, text }: Declaration): Inputs {
    const styleQueries = subject.atRules.filter((atRule) => atRule.includes('style(')).join(' ');
    return this.#inputs(property)(`${text} ${styleQueries.replaceAll('@container', '')}`);
  }

  #readInputs(property: string, written: string): Inputs {
    const animations = /^--|animation/.test(property)
      ? written.split(/[\s,"']+/).map((word) => `@keyframes ${word}`)
      : [];
    const inputs = inputsOf(property, written);
    const names = new Set([...inputs.names, ...animations.filter((name) => this.#definitions.has(name))]);
    for (const name of names) {
      for (const definition of this.#definitions.get(name) ?? []) {
        const more = inputsOf('', definition.text);
        for (const each of more.names) names.add(each);
        inputs.conditions.push(...more.conditions, ...definition.subject.atRules.filter(isCondition));
      }
    }
    return { ...inputs, names: [...names], conditions: [...new Set(inputs.conditions)] };
  }

  /** The declarations of style rules that read a custom property, a function or `@keyframes name`. */
  readersOf(name: string): Declaration[] {
    const mayRead = ({ subject, property, text }: Declaration): boolean =>
      subject.resolved !== undefined &&
      (text.includes('--') || /^--|animation/.test(property) || subject.atRules.some((each) => each.includes('--')));
    this.#readers ??= groupBy(
      [...new Set([...this.#byProperty.values()].flat().filter(mayRead))].flatMap((declaration) =>
        this.inputsOf(declaration).names.map((read) => ({ read, declaration })),
      ),
      ({ read }) => read,
    );
    return (this.#readers.get(name) ?? []).map(({ declaration }) => declaration);
  }

  /**
   * The declarations that read these names, directly or through custom properties. An edit to `.btn { --hover-ink }`
   * shows only in the state of `.btn:hover { color: var(--hover-ink) }`.
   */
  dependentsOf(names: string[]): Declaration[] {
    const [reached, dependents] = [new Set(names), new Set<Declaration>()];
    for (const name of reached) {
      for (const reader of this.readersOf(name)) {
        dependents.add(reader);
        if (isCustomProperty(reader.property)) reached.add(reader.property);
      }
    }
    return [...dependents];
  }

  /** The declarations that can have a say in these properties, of those that `mayApply`. */
  influencing(properties: string[], mayApply: (subject: Subject) => boolean): Declaration[] {
    const [reached, found] = [new Set(properties), new Set<Declaration>()];
    for (const property of reached) {
      for (const name of implicitInputs(property)) reached.add(name);
      for (const setter of this.settersOf(property)) {
        if (found.has(setter) || !mayApply(setter.subject)) continue;
        found.add(setter);
        for (const name of this.inputsOf(setter).names) reached.add(name);
      }
    }
    return [...found];
  }
}
