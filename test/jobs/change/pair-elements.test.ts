import fc from 'fast-check';
import { parseDocument } from 'htmlparser2';
import { expect, test } from 'vitest';
import { pairElements } from '../../../lib/jobs/change/pairs/pair-elements.ts';

/** `n` names an element for the test alone, and `look` stands for its style. */
function treeOf(html) {
  const elements = [];
  const visit = (node, parent) => {
    const text = node.children.map(({ data = '' }) => data).join('');
    const { n, look = 0, label = '' } = node.attribs;
    const at = elements.push({
      parent,
      tag: node.name,
      text,
      label,
      look: Number(look),
      name: n ?? (text || node.name),
    });
    for (const child of node.children) if (child.name) visit(child, at - 1);
  };
  visit(parseDocument(`<body>${html}</body>`, { xmlMode: true }).children[0], -1);
  return elements;
}

function outcome(oldHtml, newHtml) {
  const [before, after] = [treeOf(oldHtml), treeOf(newHtml)];
  const { partners, added, moved } = pairElements(before, after);
  return [
    ...before.flatMap(({ name }, at) => {
      const other = after[partners[at]]?.name;
      return other === undefined ? `-${name}` : other === name ? [] : `${name}>${other}`;
    }),
    ...added.map((at) => `+${after[at].name}`),
    ...moved.map((at) => `~${before[at].name}`),
  ].join(' ');
}

const items = (...texts) => texts.map((text) => `<li>${text}</li>`).join('');
const card = (title, price) => `<div n="card${title}"><h2>${title}</h2><p>${price}</p><a n="buy${title}">Buy</a></div>`;

test.each([
  ['a new first item', items('a', 'b'), items('x', 'a', 'b'), '+x'],
  ['one item in and one out', items('a', 'b', 'c'), items('x', 'a', 'b'), '-c +x'],
  ['an edited item', items('a', 'b', 'c'), items('a', 'x', 'c'), 'b>x'],
  ['an item that went to the end', items('a', 'b', 'c'), items('b', 'c', 'a'), '~a'],
  ['other figures, of which one comes up elsewhere', items(1, 2, 3, 4), items(5, 1, 6, 7), '1>5 2>1 3>6 4>7'],
  ['another tag', '<p>a</p><b>b</b>', '<p>a</p><i>b</i>', ''],
  [
    'another tag around edited content',
    '<div n="x"><p>a</p><p>b</p></div>',
    '<main n="x"><p>a</p><p>c</p></main>',
    'b>c',
  ],
  ['a wrapper', '<p>a</p><p>b</p>', '<div><p>a</p><p>b</p></div>', '+div'],
  ['two wrappers that go', '<div><nav><p>a</p></nav></div><p>b</p>', '<p>a</p><p>b</p>', '-div -nav'],
  ['a like wrapper outside', '<div look="1"><p>a</p></div>', '<div n="w"><div look="1"><p>a</p></div></div>', '+w'],
  ['a like wrapper inside', '<div look="1"><p>a</p></div>', '<div look="1"><div n="w"><p>a</p></div></div>', '+w'],
  ['a wrapper around a text', '<p n="p">a</p>', '<p n="p"><span>a</span></p>', '+a'],
  [
    'a move to another parent',
    '<nav><a>a</a><a>b</a></nav><p><b>c</b></p>',
    '<nav><a>b</a></nav><p><b>c</b><a>a</a></p>',
    '~a',
  ],
  [
    'a new card before an edited one',
    card('A', 1) + card('B', 2),
    card('X', 9) + card('A', 3) + card('B', 2),
    '1>3 +cardX +X +9 +buyX',
  ],
  [
    'a new one among empty elements',
    '<i n="a" look="1"/><i n="b" look="2"/>',
    '<i n="x" look="3"/><i n="a" look="1"/><i n="b" look="2"/>',
    '+x',
  ],
  ['restyled empty elements', '<i n="a" look="1"/><i n="b" look="2"/>', '<i n="a" look="2"/><i n="b" look="3"/>', ''],
])('pairs across %s', (_, before, after, expected) => {
  expect(outcome(before, after)).toBe(expected);
});

const randomTree = fc
  .array(fc.tuple(fc.nat(2), fc.constantFrom('div', 'p', 'b'), fc.constantFrom('', '', 'a', 'b', 'c')), {
    maxLength: 40,
    size: 'max',
  })
  .map((steps) => {
    const elements = [{ parent: -1, tag: 'body', text: '', label: '', look: 0 }];
    for (const [up, tag, text] of steps) {
      let parent = elements.length - 1;
      for (let n = 0; n < up && parent > 0; n++) parent = elements[parent].parent;
      elements.push({ parent, tag, text, label: '', look: 0 });
    }
    return elements;
  });

test('accounts for each element once, and finds nothing only between equal trees', () => {
  fc.assert(
    fc.property(randomTree, randomTree, (before, after) => {
      const { partners, added, moved } = pairElements(before, after);
      expect([...partners.filter((at) => at >= 0), ...added].sort((a, b) => a - b)).toEqual([...after.keys()]);
      if (added.length + moved.length === 0 && !partners.includes(-1))
        expect(after.map(({ parent }) => parent)).toEqual(before.map(({ parent }) => parent));
      expect(pairElements(before, before)).toEqual({ partners: [...before.keys()], added: [], moved: [] });
    }),
    { seed: 28, numRuns: 500 },
  );
});

test('a subtree that is taken out puts nothing else out of step', () => {
  fc.assert(
    fc.property(randomTree, fc.nat(), (tree, pick) => {
      fc.pre(tree.length > 1);
      const whole = tree.map((element, at) => ({ ...element, text: tree[at + 1]?.parent === at ? '' : `${at}` }));
      const gone = new Set([1 + (pick % (whole.length - 1))]);
      for (const [at, { parent }] of whole.entries()) if (gone.has(parent)) gone.add(at);
      const kept = [...whole.keys()].filter((at) => !gone.has(at));
      const rest = kept.map((at) => ({ ...whole[at], parent: kept.indexOf(whole[at].parent) }));
      expect(pairElements(rest, whole)).toEqual({ partners: kept, added: [...gone], moved: [] });
      expect(pairElements(whole, rest).partners).toEqual([...whole.keys()].map((at) => kept.indexOf(at)));
    }),
    { seed: 28, numRuns: 500 },
  );
});

test('pairs 50,000 items in reverse order', () => {
  const list = (texts) => [
    { parent: -1, tag: 'ul', text: '', label: '', look: 0 },
    ...texts.map((text) => ({ parent: 0, tag: 'li', text, label: '', look: 0 })),
  ];
  const texts = Array.from({ length: 50_000 }, (_, n) => `${n}`);
  const { partners, moved } = pairElements(list(texts), list(texts.toReversed()));
  expect([partners[1], moved.length]).toEqual([50_000, 49_999]);
});
