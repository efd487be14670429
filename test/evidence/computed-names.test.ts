// Generates scripts that compute a class, runs them, and asks the evidence about each class that they made.
import { runInNewContext } from 'node:vm';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { evidenceOf } from '../support/facts.ts';

const word = fc.constantFrom('btn', 'card', 'tone', 'wide', 'dark', 'menu', 'top', 'item', 'open', 'lg');
const separator = fc.constantFrom('-', '-', '_', '--', '__');

/** Ways to put `a`, the separator `s` and `b` together. */
const JOINS: ((a: string, s: string, b: string) => string)[] = [
  (a, s, b) => `(${a} + '${s}' + ${b})`,
  (a, s, b) => `\`\${${a}}${s}\${${b}}\``,
  (a, s, b) => `[${a}, ${b}].join('${s}')`,
  (a, s, b) => `[${a}, ${b}].filter(Boolean).join('${s}')`,
  (a, s, b) => `''.concat(${a}, '${s}').concat(${b})`,
  (a, s, b) => `(() => { let t = ${a}; t += '${s}'; t += ${b}; return t })()`,
  (a, s, b) => `(() => { let t = ${a}; if (on) t = t + '${s}' + ${b}; return t })()`,
  (a, s, b) => `(() => { const list = [${a}]; list.push(${b}); return list.join('${s}') })()`,
  (a, s, b) => `((x, y, joint = '${s}') => x + joint + y)(${a}, ${b})`,
  (a, s, b) => `((x) => (y) => x + '${s}' + y)(${a})(${b})`,
  (a, s, b) => `((...parts) => parts.join('${s}'))(${a}, ${b})`,
  (a, s, b) => `[${a}, ${b}].reduce((x, y) => x + '${s}' + y)`,
  (a, s, b) => `(({ x, y }) => x + '${s}' + y)({ x: ${a}, y: ${b} })`,
  (a, s, b) => `new (class { constructor(x) { this.x = x } with(y) { return this.x + '${s}' + y } })(${a}).with(${b})`,
  (a, s, b) =>
    `new (class extends (class { stem() { return 'base' } full() { return this.stem() + '${s}' + ${b} } }) { stem() { return ${a} } })().full()`,
];

/** Ways to hand on `a`, or else `b`. */
const DETOURS: ((a: string, b: string) => string)[] = [
  (a, b) => `(on ? ${a} : ${b})`,
  (a, b) => `((on && ${a}) || ${b})`,
  (a, b) => `[${a}, ${b}][+on]`,
  (a, b) => `({ true: ${a}, false: ${b} })[on]`,
  (a, b) => `(() => { const table = { yes: ${a}, no: ${b} }; return on ? table.yes : table.no })()`,
  (a, b) => `(() => { const table = { yes: ${a} }; if (on) table.yes = ${b}; return table.yes })()`,
  (a, b) => `new Map([[true, ${a}], [false, ${b}]]).get(on)`,
  (a, b) => `(() => { let last; for (const each of [${a}, ${b}]) if (on || !last) last = each; return last })()`,
  (a, b) => `(function (x, y = ${b}) { return on ? x : y })(${a})`,
  (a, b) => `(function () { return arguments[+on] })(${a}, ${b})`,
  (a, b) => `(() => { const [x, y] = [${a}, ${b}]; return on ? x : y })()`,
  (a, b) => `[${a}, ${b}].map((x) => x)[+on]`,
  (a, b) => `new (class { x = ${a}; static y = ${b}; get name() { return on ? this.x : this.constructor.y } })().name`,
  (a, b) => `({ pick(x, y) { return on ? x : y } }).pick(${a}, ${b})`,
];

const { name } = fc.letrec<{ name: string }>((tie) => ({
  name: fc.oneof(
    { maxDepth: 3 },
    word.map((text) => `'${text}'`),
    fc.tuple(fc.constantFrom(...JOINS), tie('name'), separator, tie('name')).map(([join, a, s, b]) => join(a, s, b)),
    fc.tuple(fc.constantFrom(...DETOURS), tie('name'), tie('name')).map(([detour, a, b]) => detour(a, b)),
  ),
}));

const use = fc.constantFrom(
  (value: string) => `element.className = ${value}`,
  (value: string) => `element.classList.add(${value})`,
  (value: string) => `element.className = 'plain ' + ${value}`,
  (value: string) => `element.innerHTML = '<p class="' + ${value} + '">'`,
);

function classesMadeBy(script: string): string[] {
  const made: string[] = [];
  const element = {
    classList: { add: (added: string) => made.push(added) },
    show: (added: string) => made.push(added),
    set className(list: string) {
      made.push(...list.split(' '));
    },
    set innerHTML(markup: string) {
      made.push(markup.split('"')[1]);
    },
  };
  runInNewContext(`for (on of [true, false]) { ${script} }`, { element });
  return made;
}

test('every class that a script computes may appear, and one of words that it lacks may not', () => {
  fc.assert(
    fc.property(name, use, (value, used) => {
      const script = used(value);
      const { adds } = evidenceOf(script);
      expect(classesMadeBy(script).filter((made) => !adds('class', made))).toEqual([]);
      expect(adds('class', 'never-made')).toBeUndefined();
    }),
    { seed: 1, numRuns: 500 },
  );
});

test.each(JOINS.map((join) => `element.show(${join("'btn'", '-', "'top'")})`))(
  'unknown code gets a class in %s',
  (script) => {
    expect(classesMadeBy(script)).toContain('btn-top');
    expect(evidenceOf(script).adds('class', 'btn-top')).toBeDefined();
  },
);
