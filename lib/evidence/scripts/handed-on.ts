// A method's result is taken to be a class only where that is seen, unless a call of it goes out of sight.
// Then it is worked out again with that call's arguments, which say more than the method's parameters do:
//
//     const names = { join: (a, b) => a + '-' + b };      *-*
//     unknown(names.join('fill', x));                     fill-*
import type { Flow } from './flow.ts';
import { variableOf } from './scopes.ts';
import { type Call, type FunctionNode, isCall } from './syntax.ts';
import { passDestinations, To, Value } from './value.ts';

const MAX_COPIED_VALUES = 60;

/** The argument for each parameter that can be nothing else. */
function argumentsOf(flow: Flow, method: FunctionNode, { arguments: given }: Call): Map<Value, Value> {
  const byParameter = new Map<Value, Value>();
  for (const [index, parameter] of method.params.entries()) {
    const argument = given[index];
    if (!argument || argument.type === 'SpreadElement') break;
    if (variableOf(parameter)?.writes.length === 1) byParameter.set(flow.valueOf(parameter), flow.valueOf(argument));
  }
  return byParameter;
}

/** What a method gives to one call. One that is made of too much is left as it is for all calls. */
function resultFor(flow: Flow, method: FunctionNode, call: Call): Value {
  const [result, given] = [flow.resultOf(method), argumentsOf(flow, method, call)];
  const copies = new Map([[result, new Value(result.node)]]);
  for (const [{ inputs = [], pieces = [] }] of copies) {
    for (const part of [...inputs, ...pieces]) {
      if ((part.inputs ?? part.pieces) && !given.has(part) && !copies.has(part)) copies.set(part, new Value(part.node));
    }
    if (copies.size > MAX_COPIED_VALUES) return result;
  }
  const copyOf = (value: Value): Value => given.get(value) ?? copies.get(value) ?? value;
  for (const [value, copy] of copies) {
    const [inputs, pieces] = [value.inputs?.map(copyOf), value.pieces?.map(copyOf)];
    Object.assign(copy, value, { inputs, pieces, direct: 0, joined: 0, classDistance: Infinity });
    if (pieces) flow.joins.push(copy);
  }
  return copyOf(result);
}

export function followHandedOnResults(flow: Flow): void {
  const calls = [...flow.methodCalls].flatMap(([method, results]) => results.map((result) => ({ method, result })));
  // An item of an array is not followed far, so it may be joined to anything.
  const items = calls.filter(({ result }) => result.direct & To.item);
  passDestinations(items.map(({ method }) => [flow.resultOf(method), To.unknown]));
  const waiting = new Set(calls);
  // What one method hands on may be the result of another.
  for (let count = Infinity; waiting.size < count;) {
    count = waiting.size;
    for (const each of waiting) {
      const { method, result } = each;
      if (!(result.direct & To.unknown) || !isCall(result.node)) continue;
      waiting.delete(each);
      if (!(flow.resultOf(method).direct & To.unknown))
        passDestinations([[resultFor(flow, method, result.node), To.unknown]]);
    }
  }
}
