import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { runCommand } from '../../support/command.ts';
import { scratchFolder } from '../../support/scratch.ts';
import { html, type Route, serve } from '../../support/site.ts';

const site = (file: string, css: string, body: string) =>
  serve({ '/': html(`<link rel=stylesheet href=/${file}>${body}`), [`/${file}`]: css });

test('reports, compares and gates kept runs', async () => {
  const cwd = scratchFolder();
  // A browser that cannot start shows that these commands need none.
  const stored = (...args: string[]) => runCommand(args, { cwd, env: { CHECK_CSS_CHROME: '/no/chrome' } });
  const old = await site('app.1a.css', '.a{top:0}\n.b{top:0}\n.c{top:0}\n.d{top:0}', '<p class=a><p class=b>');
  const now = await site('app.2b.css', '.d{top:0}.c{top:0}.b{top:0}.a{top:0}', '<p class=a><p class=c>');

  const first = await runCommand([old.origin, '-p', 'old', '-f', 'json', '--fail-on', 'unused-rules>2'], { cwd });
  expect(first).toMatchObject({ exit: 0, stderr: 'Gate unused-rules>2 passed: 2 unused rules.\n' });
  const gate = ['--fail-on', 'new-unused', '--baseline', 'old'];
  expect(await runCommand([now.origin, '-p', 'new', ...gate], { cwd })).toMatchObject({
    exit: 1,
    stderr: 'Gate new-unused failed: 1 newly unused selector.\n  .b (app.2b.css:1)\n',
  });

  expect(await stored('report', 'old', '-f', 'json')).toMatchObject({ exit: 0, stdout: first.stdout });
  expect((await stored('report', 'old', '-f', 'csv')).stdout).toContain(
    `.c,unused,,0,0,,${old.origin}/app.1a.css,3,1,,9,`,
  );
  expect((await stored('report', 'new', ...gate)).exit).toBe(1);
  expect(await stored('diff', 'old', 'old')).toMatchObject({ exit: 0, stdout: 'Nothing changed.\n' });
  expect((await stored('diff', 'old', 'new')).stdout).toBe(`Newly unused (1)
  .b  1 on 1 page → unused  app.2b.css:1

Revived (1)
  .c  unused → 1 on 1 page  app.2b.css:1

Classes (2)
  .b  1 on 1 page → unused, impact local → none
  .c  unused → 1 on 1 page, impact none → local
`);
  expect((await stored('diff', 'old', 'new', '-f', 'markdown')).stdout).toContain(
    '- `.b`: 1 on 1 page → unused (`app.2b.css:1`)',
  );
});

test('a baseline in the folder of --path is kept until a complete run passes', async () => {
  const cwd = scratchFolder();
  const routes: Record<string, Route> = {
    '/': html('<link rel=stylesheet href=/s.css><p class=a>'),
    '/s.css': '.a{top:0}',
  };
  const { origin } = await serve(routes);
  const audit = (...args: string[]) => runCommand([origin, '-p', 'r', '--no-screenshots', ...args], { cwd });
  const gate = () => audit('--baseline', './r/', '--fail-on', 'new-unused');
  const read = (file: string) => readFileSync(path.join(cwd, 'r', file), 'utf8');
  await audit();
  const baseline = read('report.json');

  routes['/s.css'] = '.a{top:0}.new{top:0}';
  const failed = await gate();
  expect(failed).toMatchObject({ exit: 1, stderr: expect.stringContaining('The baseline in r is unchanged') });
  expect(failed.stdout).toContain(path.normalize('r/check-css-run/next/report.html'));
  expect(read('check-css-run/next/report.json')).toContain('.new');
  routes['/'] = { status: 404 };
  expect([(await gate()).exit, read('report.json')]).toEqual([3, baseline]);

  routes['/'] = html('<link rel=stylesheet href=/s.css><p class="a new">');
  const passed = await gate();
  expect(passed).toMatchObject({ exit: 0, stdout: (await runCommand(['report', 'r'], { cwd })).stdout });
  expect(read('report.json')).toContain('.new');
  expect(readdirSync(path.join(cwd, 'r')).sort()).toEqual(['check-css-run', 'report.html', 'report.json']);
  expect(readdirSync(path.join(cwd, 'r/check-css-run'))).not.toContain('next');
});

test('an incomplete run passes no gate', async () => {
  const { origin } = await serve({ '/': html('<p>') });
  expect(await runCommand(['-s', '.retired', '--fail-on', 'match', origin, `${origin}/gone`])).toMatchObject({
    exit: 3,
    stderr: expect.stringContaining('Gate match cannot pass: the run is incomplete.'),
  });
});

test.each([
  [['--fail-on', 'dead'], 'unknown rule "dead"'],
  [['--fail-on', 'match'], 'Name them with -s'],
  [['--fail-on', 'new-unused', '--baseline', 'nowhere'], 'nowhere holds no run'],
])('%j is refused before any page loads', async (args, message) => {
  const { origin, requests } = await serve({});
  expect(await runCommand([origin, ...args])).toMatchObject({ exit: 2, stderr: expect.stringContaining(message) });
  expect(requests).toEqual([]);
});

test("a config file's gates hold, with their baseline beside the file, and --fail-on replaces them", async () => {
  const config = { urls: ['../site'], failOn: ['new-unused'], baseline: 'main', screenshots: false };
  const cwd = scratchFolder({ 'ci/audit.json': JSON.stringify(config), 'site/index.html': '<style>.a{top:0}</style>' });
  const audit = (...args: string[]) => runCommand(['--config', 'ci/audit.json', ...args], { cwd });
  expect(await audit('-p', 'ci/main', '--fail-on', 'unused-rules>1')).toMatchObject({
    exit: 0,
    stderr: 'Gate unused-rules>1 passed: 1 unused rule.\n',
  });
  expect((await runCommand(['prune', 'ci/main', '--out', 'out', '--config', 'ci/audit.json'], { cwd })).exit).toBe(0);
  writeFileSync(path.join(cwd, 'site/index.html'), '<style>.a{top:0}.b{top:0}</style>');
  expect(await audit()).toMatchObject({
    exit: 1,
    stderr: 'Gate new-unused failed: 1 newly unused selector.\n  .b (site/index.html:1)\n',
  });
});
