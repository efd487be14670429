import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { runCommand } from '../support/command.ts';
import { auditRecorded, el, link, RECORDED_AT } from '../support/recorded.ts';
import { scratchFolder } from '../support/scratch.ts';
import { html, serve } from '../support/site.ts';

const page = (sheet: string, body = '') => html(`<link rel=stylesheet href=${sheet}>${body}`);
const changesOf = ({ properties }) => properties.map(({ name, state }) => `${name}: ${state}`).sort();

test("a swap tries its edits in each state, with the page's scripts, and none that a state uses is dead", async () => {
  const css = (value: number) =>
    `.dialog { order: ${value} } .save.busy { flex-grow: ${value} } .dialog::backdrop { top: ${value}px } .relic { order: ${value} }`;
  const { origin } = await serve({
    '/': page('/s.css', '<script src=/app.js></script>'),
    '/app.js': `onclick = ({ target }) => target.classList.add('busy')`,
    '/s.css': css(1),
  });
  const states = [
    {
      path: '/',
      test: 'opens',
      body: [link('/s.css'), el('div.dialog', {}, 'x'), el('p.save', {}, 'x')],
      scripts: [`${RECORDED_AT}/app.js`],
    },
  ];
  const { change, pages } = await auditRecorded([`${origin}/`], states, {
    swaps: [{ stylesheet: 's.css', text: css(2) }],
    path: scratchFolder(),
  });

  expect(changesOf(change)).toEqual([
    expect.stringMatching(/^flex-grow: .*busy.*, in recorded state 1 \(opens\)$/),
    'order: in recorded state 1 (opens)',
  ]);
  expect(change.untested.map(({ selector, isDead }) => [selector, isDead])).toEqual([
    ['.dialog::backdrop', undefined],
    ['.relic', true],
  ]);
  expect(pages[0].change.screenshots).not.toEqual([]);
});

test("a comparison gives a state each side's stylesheets, and leaves one untested whose names the other side lacks", async () => {
  const site = (hash: string, css: string) => serve({ '/': page(`/app.${hash}.css`), [`/app.${hash}.css`]: css });
  const old = await site('1111aaaa', '.dialog { order: 1 } ._card_a7b2c_1 { order: 1 }');
  const next = await site('2222bbbb', '.dialog { order: 2 } ._card_k3x9z_1 { order: 1 }');
  const states = [
    { path: '/', test: 'opens', body: [link('/app.1111aaaa.css'), el('p.dialog')] },
    { path: '/own', test: 'behind a login', body: [link('/app.1111aaaa.css'), el('p.dialog')] },
    { path: '/cards', body: [link('/app.1111aaaa.css'), el('p._card_a7b2c_1')] },
  ];
  const { change, complete } = await auditRecorded([`${old.origin}/`], states, { compare: next.origin });

  expect(changesOf(change)).toEqual([
    'order: in recorded state 1 (behind a login)',
    'order: in recorded state 1 (opens)',
  ]);
  expect(change.untested).toMatchObject([
    { selector: '1 recorded state', stylesheet: `${old.origin}/cards`, reason: 'other-markup' },
  ]);
  expect([complete, next.requests.filter(({ url }) => url === '/own')]).toEqual([true, []]);
});

test('prune verifies in each state', async () => {
  const { origin } = await serve({ '/': page('/s.css'), '/s.css': '.balance { order: 1 } .relic { order: 1 }' });
  const cwd = scratchFolder();
  const states = [{ path: '/own', test: 'logs in', body: [link('/s.css'), el('p.balance')] }];
  await auditRecorded([`${origin}/`], states, { wholeSite: true, path: path.join(cwd, 'run') });
  const sound = await runCommand(['prune', 'run', '--out', 'a'], { cwd });
  expect([sound.exit, sound.stdout]).toEqual([0, expect.stringMatching(/\/own {2}in 1 recorded state/)]);

  const file = path.join(cwd, 'run', 'report.json');
  const report = JSON.parse(readFileSync(file, 'utf8'));
  Object.assign(report.stylesheets[0].rules[0].selectors[0], { status: 'unused', count: 0, pageCount: 0 });
  writeFileSync(file, JSON.stringify(report));
  const wrong = await runCommand(['prune', 'run', '--out', 'b'], { cwd });
  expect(wrong.stdout).toMatch(/Verification failed[^]*in recorded state 1 \(logs in\)/);
});

test('the changes of the page where a recorded page lands are listed once', async () => {
  const css = (value: number) => `.hello { order: ${value} } .own { flex-grow: ${value} }`;
  const { origin } = await serve({
    '/login': page('/s.css', '<p class=hello>a</p><p class=hello>b</p>'),
    '/account': { status: 302, headers: { location: '/login' } },
    '/s.css': css(1),
  });
  const states = [{ path: '/account', body: [link('/s.css'), el('b.own', {}, 'x')] }];
  const { change, pages } = await auditRecorded([`${origin}/login`, `${origin}/account`], states, {
    swaps: [{ stylesheet: 's.css', text: css(2) }],
    path: scratchFolder(),
  });
  expect(change.elementCount).toBe(3);
  expect(pages.map((each) => each.change.properties.map(({ name }) => name))).toEqual([['order'], ['flex-grow']]);
  expect(pages[1].change.screenshots.map(({ state }) => state)).toEqual(['in recorded state 1']);
});
