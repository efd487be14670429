import { describe, expect, test } from 'vitest';
import { z } from 'zod';
import { Decimal } from '../../../lib/codecs/index.ts';
import { checkedHandler } from '../../../lib/contracts/handler.ts';
import {
  argument,
  constrained,
  contract,
  ContractViolation,
  eq,
  except,
  iff,
  impliedBy,
  implies,
  notEq,
  numEq,
  provide,
  whitelist,
  withConstraints,
  within,
  xor,
} from '../../../lib/contracts/index.ts';
import { thrownBy } from '../../codecs/support.ts';

const doubling = contract<[number], number>({
  pre: { positive: (n) => n > 0 },
  post: { doubled: (result, n) => result === n * 2 },
});
const square = (n: number) => n * n;

test('a violation names the function, the condition, the value and who is at fault', () => {
  const checked = withConstraints(square, doubling);
  expect([checked(2), checked.name, checked.length]).toEqual([4, 'square', 1]);
  expect(thrownBy(() => checked(-1))).toMatchObject({
    message: 'square: the precondition "positive" fails for -1. The caller is at fault.',
    value: -1,
    blame: 'caller',
    kind: 'usage',
  });
  expect(thrownBy(() => checked(3))).toMatchObject({
    functionName: 'square',
    stage: 'postcondition',
    condition: 'doubled',
    value: 9,
    blame: 'function',
    kind: 'internal',
  });
});

test('an async function rejects, and is checked by what it resolves to', async () => {
  const checked = withConstraints(async (n: number) => n * n, doubling);
  await expect(checked(2)).resolves.toBe(4);
  await expect(checked(0)).rejects.toMatchObject({ condition: 'positive' });
  await expect(checked(3)).rejects.toMatchObject({ condition: 'doubled', value: 9 });
});

test('schemas are conditions, on the first argument or a chosen one', () => {
  const repeat = constrained(
    'repeat',
    { pre: { item: z.object({ text: z.string() }), times: argument(1, z.int()) }, post: { short: z.string().max(4) } },
    ({ text }: { text: any }, times: number) => text.repeat(times),
  );
  expect(repeat({ text: 'ab' }, 2)).toBe('abab');
  expect(thrownBy(() => repeat({ text: 1 }, 2)).problems).toEqual([{ field: 'text', message: 'must be text, not 1' }]);
  expect(thrownBy(() => repeat({ text: 'a' }, 0.5))).toMatchObject({ condition: 'times', value: [{ text: 'a' }, 0.5] });
  expect(thrownBy(() => repeat({ text: 'ab' }, 3)).condition).toBe('short');
});

test('each arity has its clause', () => {
  const sum = constrained(
    'sum',
    [
      { arity: 1, pre: { even: (n) => n % 2 === 0 } },
      { arity: { atLeast: 3 }, post: { small: (total) => total < 10 } },
    ],
    (...numbers: number[]) => numbers.reduce((a, b) => a + b),
  );
  expect([sum(20), sum(1, 2, 3)]).toEqual([20, 6]);
  expect([[1], [1, 2], [5, 5, 5, 5]].map((args) => thrownBy(() => sum(...args)).condition)).toEqual([
    'even',
    'takes 1 or at least 3 arguments',
    'small',
  ]);
});

test('a condition that throws or is async does not hold', () => {
  const messageWith = (condition: any) => thrownBy(constrained('f', { pre: { condition } }, () => 1)).message;
  expect(messageWith((value: any) => value.missing)).toContain('the condition threw');
  expect(messageWith(async () => false)).toContain('a condition cannot be async');
});

test('a callback is checked on each call, with the blame the other way round', () => {
  const map = constrained('map', { callbacks: { 1: doubling } }, (numbers: number[], fn: any) =>
    numbers.map((n) => fn(n)),
  );
  expect(map([2, 2], square)).toEqual([4, 4]);
  expect(thrownBy(() => map([2, 3], square))).toMatchObject({
    functionName: 'argument 2 of map',
    condition: 'doubled',
    blame: 'caller',
  });
  expect(thrownBy(() => map([2, -1], square))).toMatchObject({ condition: 'positive', blame: 'function' });
  expect(thrownBy(() => map([], 'no'))).toMatchObject({ condition: 'argument 2 is a function', blame: 'caller' });
});

test('a violation survives JSON, whatever its value', () => {
  const refuse = constrained('refuse', { pre: { never: () => false } }, (_value: unknown) => {});
  const throughJson = (value: unknown) =>
    ContractViolation.fromJSON(JSON.parse(JSON.stringify(thrownBy(() => refuse(value)))));
  expect(throughJson({ a: [1] })).toEqual(thrownBy(() => refuse({ a: [1] })));
  expect(throughJson({ big: 1n }).value).toEqual({ big: '1n' });
  const cycle: unknown[] = [];
  cycle.push(cycle);
  expect(throughJson(cycle).message).toContain('[Circular *1]');
});

describe('provide', () => {
  class Scale {
    factor = 2;
    apply(n: number) {
      return n * this.factor;
    }
  }

  test('guards a method until it is undone', () => {
    const scale = new Scale();
    const undo = provide(scale, { apply: doubling });
    expect(scale.apply(4)).toBe(8);
    expect(thrownBy(() => scale.apply(-1)).functionName).toBe('apply');
    expect(new Scale().apply(-1)).toBe(-2);
    undo();
    expect([scale.apply(-1), Object.getOwnPropertyNames(scale)]).toEqual([-2, ['factor']]);
  });

  test('can be undone in any order', () => {
    const math = { square };
    const undoFirst = provide(math, { square: doubling });
    const undoSecond = provide(math, { square: contract({ pre: { small: (n: number) => n < 10 } }) });
    undoFirst();
    expect(math.square(-3)).toBe(9);
    expect(thrownBy(() => math.square(10)).condition).toBe('small');
    undoSecond();
    expect(math.square(10)).toBe(100);
  });

  test('changes nothing if one method is missing', () => {
    const math: any = { square };
    expect(() => provide(math, { square: doubling, cube: doubling })).toThrow('Cannot give "cube" a contract');
    expect(math.square).toBe(square);
  });
});

test.each([
  ['implies', implies, [true, false, true, true]],
  ['impliedBy', impliedBy, [true, true, false, true]],
  ['iff', iff, [true, false, false, true]],
  ['xor', xor, [false, true, true, false]],
  ['except', except, [false, true, false, false]],
])('%s joins booleans and conditions', (_name, join, table) => {
  const rows = [6, 4, -2.5, -1].map((n, row) => [n, row < 2, row % 2 === 0] as const);
  expect(rows.map(([, p, q]) => join(p, q))).toEqual(table);
  expect(rows.map(([n]) => join(z.number().positive(), within(6, -2.5))(n))).toEqual(table);
});

test('within, whitelist and the equalities', () => {
  const allowed = within(
    'auto',
    [1],
    { start: 0, end: 0.3, step: 0.1 },
    { start: 10, end: 20 },
    { start: -1, end: -5, step: -2 },
  );
  const inside = ['auto', [1], 0, 0.3, 10.5, 20, 12n, -3];
  expect([...inside, 0.15, 21, -2, '10', NaN, null].filter(allowed)).toEqual(inside);

  const listed = [{}, { a: 1 }, new Map([['b', 1]]), new Set(['a', 'b'])];
  expect([...listed, { c: 1 }, new Set(['c']), null].filter(whitelist(['a', 'b']))).toEqual(listed);

  const ones = [1, 1n, new Decimal('1.0'), '1', true, [1]];
  expect(ones.filter(numEq(1))).toEqual(ones.slice(0, 3));
  expect(ones.filter(eq([1]))).toEqual([[1]]);
  expect(ones.filter(notEq(1))).toEqual(ones.slice(1));
});

describe('a handler', () => {
  const input = z.strictObject({ count: z.int().default(1), password: z.string().optional() });
  const handlerOf = (handle: any) => checkedHandler({ name: 'demo', input, output: z.int() }, handle);

  test('gets its input with the defaults', async () => {
    await expect(handlerOf(async ({ count }: any) => count)({})).resolves.toBe(1);
  });

  test('blames the client for bad input, field by field and without its secrets', async () => {
    const error: any = await handlerOf(async () => 1)({ cuont: 1, count: 'x', password: 'hunter2' } as any).catch(
      (e) => e,
    );
    expect(error).toMatchObject({
      kind: 'usage',
      message: 'count: must be a number, not "x"\ncuont: unknown key: did you mean "count"?',
    });
    expect(JSON.stringify([error, error.cause])).not.toContain('hunter2');
  });

  test('blames itself for a bad result, and for any violation inside it', async () => {
    await expect(handlerOf(async () => 'x')({})).rejects.toMatchObject({
      code: 'internal',
      message: 'demo gave a bad result: must be a number, not "x"',
    });
    await expect(handlerOf(async () => withConstraints(square, doubling)(-1))({})).rejects.toMatchObject({
      code: 'internal',
    });
  });
});
