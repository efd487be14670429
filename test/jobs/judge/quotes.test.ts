import { transformSync } from 'esbuild';
import { expect, test } from 'vitest';
import { renderMarkdown } from '../../../lib/report/formats/markdown.ts';
import { renderText } from '../../../lib/report/formats/text.ts';
import { evidenceClaim, evidencePlaces } from '../../../lib/report/model/evidence-wording.ts';
import { judge, linked, rulesFor } from '../../support/judged.ts';
import { plain } from '../../support/reports.ts';

const LONG_NAME = `is-${'very-'.repeat(12)}long`;
const SOURCE = `// The key is sk-ONLY-IN-A-COMMENT.
window.intro = '${'x'.repeat(150)}';
window.onclick = ({ target }) => {
  target.classList.toggle('open');
  for (const side of ['top', 'left']) target.classList.add('tip-' + side);
  target.classList.add('size-' + target.dataset.size);
  window.handOn(target.id + ' .first-of-many,' + target.id + ' .second-of-many,' + target.id + ' .last-of-many');
  target.classList.add('wide ${LONG_NAME}');
  document.querySelector('#zone').append(document.querySelector('hr'));
  target.classList.add('tab');
};`;
const { code, map } = transformSync(SOURCE, { minify: true, sourcemap: true, sourcefile: '../src/app.js' });
const SCRIPTS = '<script src=/js/app.js></script><script src=/js/idle.js></script>';
const ROUTES = {
  '/': linked(`<div class=card id=zone></div><hr><a class=tab href=#></a>${SCRIPTS}`),
  '/bare': linked(`<p>Nothing</p>${SCRIPTS}`),
  '/js/app.js': `${code}//# sourceMappingURL=app.js.map\n`,
  '/js/app.js.map': map,
  '/js/idle.js': 'void 0\n//# sourceMappingURL=idle.js.map',
};

test('a quote says what is missing and what could supply it, and is said to spell only what it holds', async () => {
  const claims = {
    '.card.open': 'Missing: .open. This spells the name in full: ',
    '.open .tab': 'Missing: .open. This spells the name in full: ',
    '.open.wide': 'Missing: .open, .wide. For .wide, this spells the name in full: ',
    '.card.tab': 'Missing: .tab where the selector needs it. This spells the name in full: ',
    '.last-of-many': 'Missing: .last-of-many. This spells the name in full: ',
    [`.${LONG_NAME}`]: `Missing: .${LONG_NAME}. This spells the name in full: `,
    '.tip-left': 'Missing: .tip-left. This could build, copy or imply the name: ',
    '.size-xl': 'Missing: .size-xl. This could build a name of that pattern: ',
    '.card>hr': 'Missing: its elements in this arrangement. This could move elements, or copy their markup: ',
    '.card:not(:empty)': 'Missing: an element with such siblings or children. This could add or remove children: ',
  };
  const { verdicts, outcomes, report, origin, requests } = await judge(
    { ...ROUTES, '/s.css': rulesFor([...Object.keys(claims), '.tab:focus']) },
    { paths: ['/bare', '/'] },
  );
  const quoted = verdicts.filter(({ evidence }) => evidence) as any[];
  expect(Object.fromEntries(quoted.map((kept) => [kept.selector, plain(evidenceClaim(kept))]))).toEqual(claims);
  for (const { selector, evidence } of quoted) {
    const isHeld = evidence.text.split(/[^\w-]/).includes(evidence.supplies.part?.slice(1));
    expect([selector, claims[selector].includes('spells')]).toEqual([selector, isHeld]);
  }
  // One page has a tab, and on the other only a script could make one.
  expect(outcomes['.tab:focus']).toBe('state');

  const column = code.indexOf('"open"') + 1;
  expect(plain(evidencePlaces(quoted[0].evidence, origin))).toBe(
    `src/app.js:4 (built into /js/app.js:1 column ${column})`,
  );
  expect(renderMarkdown(report)).toContain('`.open`: a script names it at `src/app.js:4`');
  expect(renderText(report, { color: false, all: true })).toMatch(
    /app\.js:1 column \d+ keeps 2 rules, by adding or removing children/,
  );
  expect(requests.map(({ url }) => url).filter((url) => url.endsWith('.map'))).toEqual(['/js/app.js.map']);
  expect(JSON.stringify(report)).not.toContain('ONLY-IN-A-COMMENT');
});

test('an asked selector is explained too, and a map that cannot be had costs only the place', async () => {
  const adding = (name, address) =>
    `onclick = () => document.body.classList.add('${name}')\n//# sourceMappingURL=${address}`;
  const { report, requests } = await judge(
    {
      ...ROUTES,
      '/': linked(`${SCRIPTS}<script src=/a.js></script><script src=/b.js></script><script src=/c.js></script>`),
      '/a.js': adding('broken', 'a.js.map'),
      '/a.js.map': '{"version":3,"sources":["a.ts"],"names":[],"mappings":[[null]]}',
      '/b.js': adding('acting', '/account/delete'),
      '/c.js': adding('local', 'file:///nowhere/c.js.map'),
    },
    { selectors: ['.open', '.broken', '.acting', '.local'] },
  );
  expect(report.complete).toBe(true);
  expect(report.selectors.map(({ status, evidence }) => [status, evidence?.original?.line])).toEqual([
    ['possible', 4],
    ['possible', undefined],
    ['possible', undefined],
    ['possible', undefined],
  ]);
  expect(requests.map(({ url }) => url)).not.toContain('/account/delete');
  expect(renderText(report, { color: false })).toMatch(
    /\(src\/app\.js:4\)\n +Missing: \.open\. This spells the name in full: open\n/,
  );
});

test.each([
  ['.nav-link', 'addClass("nav-link")', 'This spells the name in full: '],
  ['.nav', 'addClass("nav-link")', 'This could make the change that the selector needs: '],
  ['.card>hr', '.innerHTML', 'This could make the change that the selector needs: '],
  ['.page', '(a message that the page received)', ''],
])('a run that does not say what %s lacks claims no more than %s shows', (selector, text, claim) => {
  expect(plain(evidenceClaim({ selector, evidence: { file: 'a.js', line: 1, text, strength: 'name' } }))).toBe(claim);
});
