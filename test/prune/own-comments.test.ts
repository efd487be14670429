import { expect, test } from 'vitest';
import { pruned } from './cut-css.ts';
import { patchProject } from './patch/project.ts';

const [FIRST, DEAD, LIVE] = ['.first { top: 0 }\n\n', '.dead-promo { top: 0 }', '.card { top: 0 }\n'];
const staying = (comment: string) => [`${comment}\n${DEAD}\n${LIVE}`, `${comment}\n${LIVE}`];
const CASES = [
  [`/* rtl:ignore */\n\n${DEAD}\n\n${LIVE}`, LIVE],
  [`/*!rtl:ignore*/\n${DEAD}\n${LIVE}`, LIVE],
  [`/* stylelint-disable-next-line a, b */\n${DEAD}\n${LIVE}`, LIVE],
  [`/* Shown in the spring of 2019 */\n${DEAD}\n\n${LIVE}`, LIVE],
  [`/* Promo banner */\n${DEAD}\n${LIVE}`, LIVE],
  [`/* Promos */\n${DEAD}\n${DEAD}\n\n/* Cards */\n${LIVE}`, `/* Cards */\n${LIVE}`],
  [`${DEAD} /* old */\n${LIVE}`, LIVE],
  [`/* Components */\n/* rtl:ignore */\n${DEAD}\n\n${LIVE}`, /^\/\* Components \*\/\n+\.card/],
  [`${DEAD} /* rtl:ignore */\n${LIVE}`, `/* rtl:ignore */\n${LIVE}`],
  staying('/* Components */'),
  staying('/* Promo and card colours */'),
  staying('/* ===== Promo banner ===== */'),
  staying('/* Promo banner, copyright Acme */'),
  staying('/* rtl:begin:ignore */'),
  staying('/* stylelint-disable promo-rule */'),
];

test.each(CASES)('%j is pruned and patched with its own comments alone', async (written, expected) => {
  const patched = async (name: string) => (await patchProject({ [name]: FIRST + written })).read();
  for (const result of [pruned(FIRST + written), await patched('a.scss'), await patched('a.less')]) {
    expect(result.slice(FIRST.length)).toEqual(expected instanceof RegExp ? expect.stringMatching(expected) : expected);
  }
});

test.each(['a.scss', 'a.less'])('line comments go with a nested rule in %s', async (name) => {
  const dead =
    "  // It's the promo\r\n  // of last spring.\r\n  // stylelint-disable-next-line\r\n  .dead-promo { top: 0; } // old\r\n";
  const around = (inner: string) => `.a {\r\n  top: 0; // why\r\n${inner}  .b { top: 0; }\r\n}\r\n`;
  expect((await patchProject({ [name]: around(dead) })).read()).toBe(around(''));
});

test('a directive in minified CSS goes with its rule', () => {
  expect(pruned('a{}/*rtl:ignore*/.dead{}b{}')).toBe('a{}b{}');
});
