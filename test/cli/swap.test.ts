import { globSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { runCommand } from '../support/command.ts';
import { linked, plainTab } from '../support/judged.ts';
import { scratchFolder } from '../support/scratch.ts';
import { serveApi } from '../support/service.ts';
import { serve } from '../support/site.ts';

const OLD = '.btn { padding: 6px; color: red }\n.btn:hover { top: 0 }\n.modal { top: 0 }';
const NEW = '.btn { padding: 8px; color: blue }\n.btn:hover { top: 1px }\n.modal { top: 1px }';
const page = (body: string) => linked(body, '/assets/app-B7xQ2mZa.css');
const SITE = {
  '/a': page('<p class=btn>a <b>b</b></p><p class=btn>c</p>'),
  '/b': page('<p class=btn>d</p>'),
  '/c': page('<p>e</p>'),
  '/assets/app-B7xQ2mZa.css': OLD,
};
const BUILD = { 'next/assets/app-Dk39sLq1.css': NEW, 'next/assets/admin-Ck11sLq1.css': '' };

test("a build's changes are printed, gated, shown in the HTML report, and resumed", async () => {
  const { origin, requests } = await serve(SITE);
  const cwd = scratchFolder(BUILD);
  const urls = ['/a', '/b', '/c'].map((name) => origin + name);
  const first = await runCommand(['--swap', 'next', '-p', 'out', '--fail-on', 'change', ...urls], { cwd });
  expect(first).toMatchObject({ exit: 1, stderr: 'Gate change failed: 4 elements change on 2 of 3 pages.\n' });
  expect(first.stdout).toBe(`next/assets/app-Dk39sLq1.css replaces ${origin}/assets/app-B7xQ2mZa.css on 3 pages
No page loads next/assets/admin-Ck11sLq1.css

4 elements change on 2 of 3 pages
  .btn (next/assets/app-Dk39sLq1.css:1): color #ff0000 → #0000ff; padding 6px → 8px, 3 elements on 2 pages
  .btn:hover (next/assets/app-Dk39sLq1.css:2): top 0px → 1px, 3 elements on 2 pages (hover)
  1 other element only follows, in color

Changed pages
  ${origin}/a  3 elements
  ${origin}/b  1 element

Edits to dead CSS, which nothing uses
  .modal (edited, next/assets/app-Dk39sLq1.css:3)

Report: out/report.html and report.json
8 screenshots: out/check-css-run/screenshots/
`);
  const printed = async (format: string) => (await runCommand(['report', 'out', '-f', format], { cwd })).stdout;
  expect(await printed('markdown')).toContain(
    '| `.btn:hover`<br>`next/assets/app-Dk39sLq1.css:2` | `top` `0px` → `1px` | `hover` | 3 | 2 |',
  );
  expect(await printed('csv')).toMatch(
    /\r\n\.btn:hover,hover,top,0px,1px,3,2,,value,edited,\S+css:2,,\r\n[^]*\r\n\.modal,,,,,,,no-match,dead-edit,edited,\S+css:3,,\r\n$/,
  );

  const tab = await plainTab();
  await tab.goto(`file://${cwd}/out/report.html`);
  await tab.waitForSelector('.before-after');
  const texts = (selector: string) => tab.$$eval(selector, (all) => all.map(({ textContent }) => textContent));
  expect(await texts('h1, h3')).toEqual(['4 elements change on 2 of 3 pages', '2 pages with the same changes']);
  expect(await texts('[aria-label=After] .outlines rect')).toHaveLength(2);
  await tab.click('[aria-label=Layout] button:last-child');
  await tab.waitForSelector('.slider input[type=range]');

  // The run holds the new CSS, so a page that has lost its pictures is compared again without the build.
  for (const gone of ['next', globSync('out/**/b-*before.png', { cwd })[0]])
    rmSync(path.join(cwd, gone), { recursive: true });
  requests.length = 0;
  expect((await runCommand(['--resume', '-p', 'out'], { cwd })).stdout).toBe(first.stdout);
  expect(requests.map(({ url }) => url).filter((url) => /^\/\w$/.test(url))).toEqual(['/b']);
});

test('--remote sends the CSS, and a refactoring passes the gate', async () => {
  const { origin } = await serve(SITE);
  const api = await serveApi([origin]);
  const cwd = scratchFolder({ 'tidy.css': OLD.replace('6px', '6px 6px') });
  const args = ['--remote', api.url, '--swap', 'app.css=tidy.css', '--fail-on', 'change', `${origin}/a`];
  expect(await runCommand(args, { cwd })).toMatchObject({
    exit: 0,
    stderr: 'Gate change passed: no element changes on 1 page.\n',
  });
  expect((await api.client.list()).audits[0].subject).toBe(`A swap of tidy.css on ${origin}/a`);
});

test('what cannot work is refused, and a swap that replaces nothing is no success', async () => {
  const { origin } = await serve(SITE);
  const cwd = scratchFolder({
    'one/app.css': NEW,
    'two/app.css': OLD,
    'other.css': '',
    'app.scss': '',
    'none/a.js': '',
  });
  const cases: [string, number, RegExp][] = [
    ['--swap one/app.css -b firefox', 2, /cannot run in firefox/],
    ['--swap one/app.css -s p', 2, /either counts selectors or tries a swap/],
    ['--swap one/app.css --fail-on unused', 2, /is not about a swap/],
    ['--fail-on change', 2, /add --swap FILE/],
    ['--swap app.scss', 2, /app\.scss needs sass.*npm install -D sass/],
    ['--swap none', 2, /holds no CSS file/],
    ['--swap missing.css', 2, /missing\.css/],
    ['--swap one --swap two', 2, /one\/app\.css and two\/app\.css could each replace/],
    [
      '--swap other.css --fail-on change',
      3,
      /other\.css replaced no stylesheet on any page\. The pages load \S+app-B7/,
    ],
  ];
  for (const [args, exit, message] of cases) {
    const ended = await runCommand([...args.split(' '), `${origin}/a`], { cwd });
    expect(ended).toMatchObject({ exit, stderr: expect.stringMatching(message) });
  }
});

test("no secret leaves in a swap's results, or in the check of prune", async () => {
  const secret = 'k3y9f2c77ab';
  const css = (word: string) =>
    `p::after { content: "${word} ${secret}" } [data-key="${secret}"] { content: "${word}" }`;
  const { origin } = await serve({
    '/': linked(`<p id=${secret}><link rel=stylesheet href=/t.css>`),
    '/s.css': css('old'),
    '/t.css': 'p { top: 0 }',
  });
  const cwd = scratchFolder({ 's.css': css('new') });
  const header = ['--header', `X-Key: ${secret}`];
  const { stdout } = await runCommand(['--swap', 's.css', '-p', 'out', ...header, origin], { cwd });
  expect(stdout).toMatch(/"old \*\*\*" → "new \*\*\*"[^]*\[data-key="\*\*\*"\]/);
  const leaking = globSync('out/**/*.json', { cwd }).filter((file) =>
    readFileSync(path.join(cwd, file), 'utf8').includes(secret),
  );
  expect(leaking).toEqual([]);
  expect((await runCommand(['--resume', '-p', 'out', ...header], { cwd })).stderr).toContain(
    'a --swap whose CSS holds one',
  );

  await runCommand(['-p', 'run', '--no-screenshots', '--whole-site', ...header, origin], { cwd });
  const file = path.join(cwd, 'run/report.json');
  const report = JSON.parse(readFileSync(file, 'utf8'));
  report.stylesheets.find(({ url }) => url.endsWith('t.css')).rules[0].selectors[0].status = 'unused';
  writeFileSync(file, JSON.stringify(report));
  expect((await runCommand(['prune', 'run', '--out', 'pruned', ...header], { cwd })).stdout).toContain(
    'p#***  top: 0px → auto',
  );
});
