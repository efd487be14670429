// The few Sass values that are known without compiling: plain words that are handed to a mixin or listed in an
// `@each`. With them `@include modifier(ghost)` emits `.btn--ghost`, and not any `.btn--*`.
import { splitSelectorList } from '../../css/selector-list.ts';
import { allNodes, sassName, type SourceNode } from '../../css/source-tree.ts';

/** By `sassName`, such as `$size`. */
export type Values = ReadonlyMap<string, string>;

export const NO_VALUES: Values = new Map();

/** Sass writes these as they stand. It would write `1.0` as `1`, and `null` as nothing. */
const PLAIN_WORD = /^(?!null$)([a-z_][\w-]*|0|[1-9]\d{0,8})$|^(["'])([\w.-]+)\2$/i;
const NAMED = /^(\$[\w-]+)\s*(?::\s*([^]*))?$/;

const itemsOf = (list: string): string[] => splitSelectorList(list).map(({ selector }) => selector);
const argumentsIn = (text: string): string[] => itemsOf(/^[^(]*\(([^]*)\)\s*$/.exec(text)?.[1] ?? '');

function valueOf(expression: string | undefined, values: Values): string | undefined {
  if (expression !== undefined && /^\$[\w-]+$/.test(expression)) return values.get(sassName(expression));
  const [, word, , quoted] = PLAIN_WORD.exec(expression ?? '') ?? [];
  return word ?? quoted;
}

/** Whether something in the block gives the variable another value, or declares one of that name. */
function rebinds({ children }: SourceNode, variable: string): boolean {
  return allNodes(children).some(({ kind, name, text }) => {
    if (kind === 'variable') return sassName(name) === variable;
    const declared = kind === 'loop' ? text.split(/\s(?:in|from)\b/)[0] : text.split(/\busing\b/)[1];
    return kind === 'import' || declared?.match(/\$[\w-]+/g)?.some((each) => sassName(each) === variable);
  });
}

/** The parameters whose values are known inside a mixin. `values` are those at the `@include`. */
export function parameterValues(mixin: SourceNode, include: SourceNode, values: Values): Values {
  if (/\.\.\.|\busing\b|\/[/*]/.test(mixin.text + include.text)) return NO_VALUES;
  const given = argumentsIn(include.text).filter((each) => each !== '');
  const named = new Map(given.flatMap((each) => (/^\$[\w-]+\s*:/.test(each) ? [[sassName(each), each]] : [])));
  const known = new Map<string, string>();
  for (const [index, parameter] of argumentsIn(mixin.text).entries()) {
    const name = sassName(parameter);
    const written = index < given.length - named.size ? given[index] : NAMED.exec(named.get(name) ?? '')?.[2];
    const value = written === undefined ? valueOf(NAMED.exec(parameter)?.[2], NO_VALUES) : valueOf(written, values);
    if (value !== undefined && !rebinds(mixin, name)) known.set(name, value);
  }
  return known;
}

/** The values in each round of a loop. One that is not over plain words has a single round, which stands for all. */
export function roundValues(loop: SourceNode, values: Values): Values[] {
  const [, variable, list = ''] = /^(\$[\w-]+)\s+in\s([^]+)$/.exec(loop.text) ?? [];
  if (variable === undefined || rebinds(loop, sassName(variable))) return [values];
  // A variable may hold a list of its own, but none that is known does.
  const words = itemsOf(list.trim().replace(/^\(([^()]*)\)$/, '$1')).map((item) => valueOf(item, values));
  const known = words.filter((word) => word !== undefined);
  return known.length < words.length ? [values] : known.map((word) => new Map([...values, [sassName(variable), word]]));
}

/** Fills in the interpolations that are known. `parent` is what `&` stands for, if that is one selector. */
export function interpolated(selector: string, values: Values, parent: string | undefined): string {
  return selector.replace(
    /#\{\s*(&|\$[\w-]+)\s*\}/g,
    (written, name: string) => (name === '&' ? parent : values.get(sassName(name))) ?? written,
  );
}
