// Holds the graph of a script's values while it is built, and after.
import { HOLES } from '../pattern.ts';
import { Definitions, isGetter, type Table } from './definitions.ts';
import { cutAt, isMarkupOrCode, outlineOf, sectionsOf } from './joins.ts';
import { type Variable, variableOf } from './scopes.ts';
import { type AnyNode, type FunctionNode, isFunction, stringOf } from './syntax.ts';
import { type Destinations, To, Value } from './value.ts';

type Valued = (AnyNode | Variable | Table) & { flowValue?: Value };

/** A place that sets classes, and one value that it sets. */
export interface ClassSetter {
  node: AnyNode;
  value: Value;
}

export class Flow {
  readonly definitions: Definitions;
  readonly strings: Value[] = [];
  readonly joins: Value[] = [];
  readonly sent: [Value, Destinations][] = [];
  readonly classSetters: ClassSetter[] = [];
  /** The functions that may be called from out of sight, and the script's own calls of those that are methods. */
  readonly publicFunctions: FunctionNode[] = [];
  readonly methodCalls = new Map<FunctionNode, Value[]>();
  readonly #results = new Map<AnyNode, Value>();
  readonly #properties = new Map<string, Value | undefined>();
  readonly #assigned = new Map<Variable, { first: Value; sofar: Value }>();
  /** The strings that were cut into sections, and are read there. */
  readonly #replaced = new Set<Value>();

  constructor(nodes: AnyNode[]) {
    this.definitions = new Definitions(nodes);
  }

  /** All the names of one variable have one value, which is everything that it is ever given. */
  valueOf(node: AnyNode): Value {
    const variable = variableOf(node);
    return (((variable ?? node) as Valued).flowValue ??= variable
      ? this.#variableValue(node, variable)
      : this.#nodeValue(node));
  }

  resultOf(node: FunctionNode): Value {
    const result = this.#results.get(node) ?? new Value(node);
    this.#results.set(node, result);
    return result;
  }

  /** Each function that returns something, and what. */
  get results(): ReadonlyMap<AnyNode, Value> {
    return this.#results;
  }

  /** What any object of the script has under a name. */
  propertyNamed(name: string): Value | undefined {
    if (!this.#properties.has(name)) {
      const inputs = this.definitions
        .valuesOfProperty(name)
        .flatMap((node) => (!isFunction(node) ? [this.valueOf(node)] : isGetter(node) ? [this.resultOf(node)] : []));
      this.#properties.set(name, inputs.length > 0 ? Object.assign(new Value(), { inputs }) : undefined);
    }
    return this.#properties.get(name);
  }

  /** Any entry of what may be a table. */
  entryOf(node: AnyNode): Value {
    const table = this.definitions.tableOf(node);
    if (!table) return new Value(undefined, HOLES.any).add('origins', this.valueOf(node));
    return ((table as Valued).flowValue ??= Object.assign(
      new Value(undefined, table.isClosed ? undefined : HOLES.any),
      {
        inputs: table.entries.map((entry) => this.valueOf(entry.node)),
      },
    ));
  }

  send(value: Value, destinations: Destinations, place?: AnyNode): void {
    this.sent.push([value, destinations]);
    if (place && destinations & To.class) this.classSetters.push({ node: place, value });
  }

  string(text: string, node: AnyNode | undefined): Value {
    const value = Object.assign(new Value(node), { text });
    this.strings.push(value);
    return value;
  }

  /** Gives a variable a value, other than by adding to it. */
  assign(name: AnyNode, value: Value): void {
    this.#historyOf(name).first.add('inputs', value);
  }

  /**
   * For `name += more`. Each addition builds on those before it in the text, and not on itself, so a list of classes
   * that always ends in a space is known to.
   */
  append(name: AnyNode, node: AnyNode, more: Value[]): void {
    const [history, join] = [this.#historyOf(name), this.valueOf(node)];
    this.join(join, [history.sofar, ...more]);
    history.sofar = new Value().add('inputs', history.sofar).add('inputs', join);
    this.valueOf(name).add('inputs', join);
  }

  join(value: Value, pieces: Value[]): void {
    const outline = outlineOf(pieces);
    const sections = sectionsOf(outline);
    const lists =
      sections.length === 0
        ? [pieces]
        : this.#cut(
            pieces,
            sections.flatMap(({ from, to }) => [from, to]),
          );
    for (const [index, { destinations }] of sections.entries()) {
      const inner = lists[2 * index + 1] ?? [];
      if (destinations === 'css') this.#addStylesheet(inner, value.node);
      else {
        const section = Object.assign(new Value(value.node), { pieces: inner });
        this.joins.push(section);
        this.send(section, destinations, value.node);
      }
    }
    value.pieces = lists.filter((_, index) => index % 2 === 0).flat();
    this.joins.push(value);
    if (isMarkupOrCode(outline)) this.send(value, To.unknown);
  }

  /** The strings that are still to be read. */
  ownStrings(): Value[] {
    return this.strings.filter((value) => !this.#replaced.has(value));
  }

  #cut(pieces: Value[], offsets: number[]): Value[][] {
    const lists = cutAt(pieces, offsets);
    for (const piece of pieces) if (piece.text !== undefined) this.#replaced.add(piece);
    for (const part of lists.flat()) if (part.text !== undefined) this.strings.push(part);
    return lists;
  }

  #addStylesheet(pieces: Value[], node: AnyNode | undefined): void {
    this.send(this.string(outlineOf(pieces), node), To.unknown);
    for (const piece of pieces) {
      if (piece.text === undefined) this.send(piece, To.text);
      else this.#replaced.add(piece);
    }
  }

  #historyOf(name: AnyNode): { first: Value; sofar: Value } {
    const value = this.valueOf(name);
    const variable = variableOf(name);
    return (variable && this.#assigned.get(variable)) ?? { first: value, sofar: new Value(undefined, HOLES.any) };
  }

  #variableValue(name: AnyNode, variable: Variable): Value {
    const first = new Value(name, variable.isSetElsewhere || variable.writes.length === 0 ? HOLES.any : undefined);
    const isAddedTo = variable.writes.length > 1 || variable.isSetElsewhere;
    const value = isAddedTo ? new Value(name).add('inputs', first) : first;
    if (isAddedTo) this.#assigned.set(variable, { first, sofar: first });
    if (variable.isShared) this.send(value, To.unknown);
    return value;
  }

  #nodeValue(node: AnyNode): Value {
    const text = node.type === 'TemplateElement' ? (node.value.cooked ?? node.value.raw) : stringOf(node);
    return text === undefined ? new Value(node) : this.string(text, node);
  }
}
