// SAVES and SEED ask for more random saves.
import { cpSync, existsSync, readdirSync, readFileSync, utimesSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import fc from 'fast-check';
import { expect, onTestFinished, test } from 'vitest';
import { handler as freshRun } from '../../functions/orchestrate.ts';
import { requestSchema } from '../../lib/contracts/request/request.ts';
import { judgedText } from '../../lib/jobs/change/reach/judged-text.ts';
import { KeptRun } from '../../lib/watch/kept-run.ts';
import { linked } from '../support/judged.ts';
import { el, link, recordingOf } from '../support/recorded.ts';
import { scratchFolder } from '../support/scratch.ts';
import { html, serve } from '../support/site.ts';

const [SAVE_COUNT, SEED] = [Number(process.env.SAVES ?? 4), Number(process.env.SEED ?? 30)];

function watch(request: object) {
  const run = new KeptRun(requestSchema.parse(request));
  onTestFinished(() => run.close());
  return run;
}

const swapsOf = (text: string) => [{ stylesheet: 's.css', text }];
const reportOf = async (run: KeptRun, text: string) => (await run.answer({ swaps: swapsOf(text) }))!.report;
const countOf = async (run: KeptRun, text: string) => (await reportOf(run, text)).change!.elementCount;

const SELECTORS = `.a, .b, .c, .a:hover, .b.open, .c .a, .toast, .gone, .gone .a, .lost, .b:visited, p, :root, .c::before, .a:-moz-x,
  p:not(.gone), :is(.gone,.b), .c:has(.lost), .gone + *, [class~=b]`;
const DECLARATIONS = `color: red, color: blue, color: red !important, color: var(--ink), --ink: red, --ink: blue, --idle: 1,
  content: "x", animation: 1s spin forwards, top: 0`;
const rule = fc
  .tuple(
    fc.constantFrom(...SELECTORS.split(/,\s+/)),
    fc.constantFrom(...DECLARATIONS.split(/,\s+/)),
    fc.constantFrom('', '', '', '', '@media (max-width: 600px)', '@layer x', '@layer y', '@scope (.c)'),
  )
  .map(([selector, declaration, group]) =>
    group ? `${group} { ${selector} { ${declaration} } }` : `${selector} { ${declaration} }`,
  );
const anyRule = fc.oneof(
  { arbitrary: rule, weight: 12 },
  fc.constantFrom(
    '@keyframes spin { to { top: 1px } }',
    '/* note */',
    '@layer y, x;',
    '@property --ink { syntax: "*"; inherits: false }',
  ),
);
const save = fc.record({
  kind: fc.constantFrom('add', 'add', 'replace', 'remove', 'revalue', 'anew', 'anew'),
  at: fc.nat(),
  rule: anyRule,
});
const SITE_RULES = [
  '.a { color: red }',
  '.b { top: 0 }',
  '.b.open { color: red }',
  '.gone { top: 0 }',
  '.c { --ink: red }',
];

function saved(rules: string[], { kind, at, rule: text }: { kind: string; at: number; rule: string }) {
  if (kind === 'anew') return [...SITE_RULES, text];
  if (kind === 'revalue') return rules.map((each) => each.replace(/top: \d+\w*/, `top: ${at % 9}px`));
  return rules.toSpliced(at % (rules.length + 1), kind === 'add' ? 0 : 1, ...(kind === 'remove' ? [] : [text]));
}

test(
  'after each of some random saves, the report is that of a fresh run',
  { timeout: 30_000 * SAVE_COUNT },
  async () => {
    const script = `<script>function flip(node) { node.classList.toggle('open'); node.innerHTML = '<i class="toast"></i>' }</script>`;
    const pages = {
      '/a': linked('<p class=a>a</p>', '/s.css'),
      '/b': linked(`<a class=b href=/a>b</a>${script}`, '/s.css'),
      '/c': linked('<style>b { color: red }</style><div class=c><b class=a>c</b></div>', '/s.css'),
      '/plain': html('<p class=a>a</p>'),
    };
    const { origin } = await serve({ ...pages, '/s.css': SITE_RULES.join('\n') });
    const request = { urls: Object.keys(pages).map((page) => origin + page), swaps: swapsOf(SITE_RULES.join('\n')) };
    const run = watch(request);
    await run.answer({});
    const pathsWith = async (more: string) =>
      (await reportOf(run, SITE_RULES.join('\n') + more)).change!.elements!.map((element) => element.path);
    // A state that was staged for one save leaves nothing behind.
    expect(await pathsWith('.b.open { top: 1px }')).toEqual(['body > a.b.open']);
    expect(await pathsWith('.b { top: 1px }')).toEqual(['body > a.b']);
    let rules = SITE_RULES;
    for (const each of fc.sample(save, { seed: SEED, numRuns: SAVE_COUNT })) {
      const text = (rules = saved(rules, each)).join('\n');
      expect(await reportOf(run, text), text).toEqual(await freshRun({ ...request, swaps: swapsOf(text) }));
    }
  },
);

test('a page is tried only if the edit can reach it, and loaded again only if it has changed', async () => {
  const css = '.a { top: 0 } .b { top: 0 } .c { top: 0 } .gone { top: 0 }';
  // Trying a width leaves a mark on this page.
  const marks = `<script>matchMedia('(max-width: 600px)').onchange = () => document.body.append(document.querySelector('p').cloneNode())</script>`;
  const { origin, requests } = await serve({
    '/a': linked('<p class=a>a</p><a href=/b></a><a href=/c></a>', '/s.css'),
    '/b': linked('<p class=b>b</p>', '/s.css'),
    '/c': linked(`<p class=c>c</p>${marks}`, '/s.css'),
    '/s.css': css,
  });
  const run = watch({ urls: [`${origin}/a`], crawl: true, swaps: swapsOf(css) });
  await run.answer({});
  const asked = () =>
    requests
      .splice(0)
      .map(({ url, headers }) => (url === '/s.css' ? `css of ${new URL(headers.referer!).pathname}` : url));
  asked();

  expect(await countOf(run, css.replace('.b { top: 0', '.b { top: 1px'))).toBe(1);
  // The first page finds the edits.
  expect(asked()).toEqual(['css of /a', 'css of /b']);
  for (const top of [1, 2]) {
    const { change } = await reportOf(run, css.replace('.gone { top: 0', `.gone { top: ${top}px`));
    expect(change!.untested).toMatchObject([{ selector: '.gone', isDead: true }]);
    expect(asked()).toEqual(['css of /a']);
  }
  await countOf(run, `${css} @media (max-width: 600px) { .c { top: 1px } }`);
  expect(await countOf(run, `${css} .c { top: 1px }`)).toBe(1);
  expect(asked().filter((url) => url.startsWith('/'))).toEqual(['/c']);
});

test('a newer save cancels the older, and the stored run follows with nothing left of earlier ones', async () => {
  const [site, out] = [scratchFolder(), scratchFolder()];
  writeFileSync(path.join(site, 's.css'), '');
  function build(name: string, body: string) {
    writeFileSync(path.join(site, `${name}.html`), linked(body, '/s.css'));
    utimesSync(path.join(site, `${name}.html`), 1000, 1000);
  }
  for (const name of ['a', 'b']) build(name, `<p class=${name}>${name}</p>`);
  const run = watch({ urls: [site], path: out, swaps: swapsOf('') });
  const filesIn = (name: string) => readdirSync(path.join(out, 'check-css-run', name));
  await (await run.answer({ swaps: swapsOf('p { color: red }') }))!.stored;
  expect(filesIn('screenshots')).toHaveLength(4);

  const older = run.answer({ swaps: swapsOf('p { color: blue }') });
  const { report, stored } = (await run.answer({ swaps: swapsOf('.b { color: red }') }))!;
  expect(await older).toBeUndefined();
  expect([report.change!.elementCount, report.pages.flatMap(({ screenshots }) => screenshots)]).toEqual([1, []]);
  const pictures = (await stored)!.pages.flatMap(({ screenshots }) => screenshots);
  expect(JSON.parse(readFileSync(path.join(out, 'report.json'), 'utf8')).change.elementCount).toBe(1);
  expect(filesIn('screenshots').map((name) => `check-css-run/screenshots/${name}`)).toEqual(pictures.toSorted());
  expect([pictures.length, filesIn('edits').length, existsSync(path.join(out, 'report.html'))]).toEqual([2, 1, true]);

  // The page is rebuilt with the same size and time.
  build('a', '<p class=b>a</p>');
  expect(await countOf(run, '.b { color: red }')).toBe(2);
});

test('once a page shows that the site has a new stylesheet, no page is compared with the old one', async () => {
  const marks = `<script>matchMedia('(max-width: 600px)').onchange = () => document.body.append(document.createElement('hr'))</script>`;
  const routes = {
    '/a': linked('<p>a</p>', '/s.css'),
    '/b': linked(`<p>b</p>${marks}`, '/s.css'),
    '/s.css': 'p { top: 0 }',
  };
  const { origin } = await serve(routes);
  const run = watch({ urls: [`${origin}/a`, `${origin}/b`], swaps: swapsOf('') });
  await reportOf(run, 'p { top: 0 }');
  routes['/s.css'] = 'p { top: 1px }';
  // This try changes the second page, which is then loaded again.
  await reportOf(run, '@media (max-width: 600px) { p { top: 2px } }');
  const { change, warnings } = await reportOf(run, 'p { top: 3px }');
  expect(change!.properties).toMatchObject([{ before: '1px', after: '3px', pageCount: 2 }]);
  expect(warnings.map(({ code }) => code)).toEqual(['site-changed']);
});

test('a login is done once, and steps and recorded states are tried for each save, also those recorded since', async () => {
  const css = '.opened { top: 0 } .first { top: 0 } .later { top: 0 }';
  const page = linked(`<button onclick="this.outerHTML = '<b class=opened>b</b>'">a</button>`);
  const { origin, requests } = await serve({
    '/login': html(`<button onclick="document.cookie = 'in=1'">in</button>`),
    '/a': ({ headers }) => (headers.cookie ? page : { status: 401 }),
    '/s.css': css,
  });
  const stateWith = (name: string, at: string) => ({ path: at, body: [link('/s.css'), el(`p.${name}`, {}, name)] });
  const recording = recordingOf([stateWith('first', '/a')]);
  const steps = [{ click: 'button' }];
  const login = { url: `${origin}/login`, steps };
  const run = watch({ urls: [`${origin}/a`], login, steps, recordings: [recording], swaps: swapsOf(css) });
  async function changedBy(name: string) {
    const { change, gaps } = await reportOf(run, css.replace(`.${name} { top: 0`, `.${name} { top: 1px`));
    expect(gaps).toEqual([]);
    return change!.elements!.map((element) => element.path);
  }
  expect(await changedBy('opened')).toEqual(['body > b.opened']);
  expect(await changedBy('first')).toEqual(['body > p.first']);
  cpSync(recordingOf([stateWith('first', '/a'), stateWith('later', '/b')]), recording, { recursive: true });
  expect(await changedBy('later')).toEqual(['body > p.later']);
  expect(requests.filter(({ url }) => url === '/login')).toHaveLength(1);
});

test('a comparison sees the rebuilt folder, with its new pages', async () => {
  const [old, next] = [scratchFolder(), scratchFolder()];
  for (const folder of [old, next]) {
    writeFileSync(path.join(folder, 'index.html'), linked('<p>a</p>', '/s.css'));
    writeFileSync(path.join(folder, 's.css'), 'p { top: 0 }');
  }
  const run = watch({ urls: [old], compare: next });
  const changeNow = async () => (await run.answer({}))!.report.change!;
  expect((await changeNow()).elementCount).toBe(0);
  writeFileSync(path.join(next, 's.css'), 'p { top: 1px }');
  expect((await changeNow()).elementCount).toBe(1);
  writeFileSync(path.join(next, 'new.html'), html('new'));
  expect(await changeNow()).toMatchObject({ elementCount: 1, oneSidedPages: [{ onlyIn: 'after' }] });
});

test('the judge is asked again for other selectors, definitions and readers, but not for other values', () => {
  const base = judgedText('.a { top: 0; color: var(--a) } .b { --a: red }');
  expect(judgedText('.a {\n  top: 1px;\n  left: 0;\n  color: var(--a) } .b { --a: red }')).toBe(base);
  for (const other of [
    '.c { top: 0; color: var(--a) } .b { --a: red }',
    '.a { top: 0; color: red } .b { --a: red }',
    '.a { top: 0; color: var(--a) } .b { --b: red }',
  ])
    expect(judgedText(other)).not.toBe(base);
});
