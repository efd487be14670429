import { existsSync, readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { progressLine } from '../../../lib/cli/progress.ts';
import { runCommand } from '../../support/command.ts';
import { scratchFolder } from '../../support/scratch.ts';
import { html, serve } from '../../support/site.ts';

const SITE = { '/a': html('<input><input type=hidden>'), '/b': html('<input>'), '/c': html('<p>') };
const filesIn = (folder: string) => readdirSync(folder, { recursive: true }).map(String).sort();

test('prints each count, the total and the impact, and writes nothing without --path', async () => {
  const { origin } = await serve(SITE);
  const [cwd, temp] = [scratchFolder(), scratchFolder()];
  const urls = ['/a', '/b', '/c', '/gone'].map((page) => origin.slice('http://'.length) + page);
  const { exit, stdout, stderr } = await runCommand(['-s', 'input', '-s', '.x', '--whole-site', ...urls], {
    cwd,
    env: { TMPDIR: temp },
  });
  expect(stdout.replaceAll(origin, '@').replace(/ +/g, ' ')).toBe(`Page input .x
@/a 2 0
@/b 1 0
@/c 0 0
@/gone - - failed: http-error
Total on 3 pages 3 0

Incomplete: 1 page failed.
 The server answered 404 Not Found.
 on @/gone

Selector Impact
input critical 3 matches (1 hidden) on 2 of 3 pages: a change shows on most of the site
.x none unused: nothing on the audited pages can match it
`);
  expect(stderr).toBe(`The report is incomplete. 1 page failed.
  The server answered 404 Not Found.
    on ${origin}/gone
`);
  expect([exit, filesIn(cwd), filesIn(temp)]).toEqual([3, [], []]);
});

test('audits a local file, as JSON Lines', async () => {
  const cwd = scratchFolder({
    'my page.html': html('<script src=app.js></script>'),
    'app.js': "document.write('<input>')",
  });
  const { exit, stdout } = await runCommand(['-s', 'input', '-f', 'jsonl', 'my page.html'], { cwd });
  expect([
    exit,
    stdout
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line)),
  ]).toMatchObject([
    0,
    [
      { type: 'page', counts: { input: 1 } },
      { type: 'selector', count: 1 },
      { type: 'summary', complete: true },
    ],
  ]);
});

test("-p . leaves the user's files alone, a second run replaces the first, and a mistake replaces nothing", async () => {
  const { origin } = await serve(SITE);
  const own = { 'notes.txt': 'mine', 'screenshots/a.png': 'mine', 'check-css/x': 'mine' };
  const cwd = scratchFolder(own);
  await runCommand(['-s', 'input', '-p', '.', `${origin}/a`], { cwd });
  const { stdout } = await runCommand(['-s', 'input', '-p', '.', '-f', 'json', `${origin}/b`], { cwd });
  expect((await runCommand(['-s', 'p[=x]', '-p', '.', `${origin}/a`], { cwd })).exit).toBe(2);

  expect(readFileSync(path.join(cwd, 'report.json'), 'utf8')).toBe(stdout);
  const pictures = filesIn(cwd).filter((file) => /^check-css-run.*png$/.test(file));
  expect(pictures).toEqual(JSON.parse(stdout).pages[0].screenshots.map(path.normalize));
  expect(Object.keys(own).map((file) => readFileSync(path.join(cwd, file), 'utf8'))).toEqual(['mine', 'mine', 'mine']);
});

test("a report.json of the user's own is not overwritten", async () => {
  const cwd = scratchFolder({ 'report.json': '{"sales":1}', 'a.html': html('') });
  const { exit, stderr } = await runCommand(['-s', 'p', '-p', '.', 'a.html'], { cwd });
  expect([exit, stderr, filesIn(cwd)]).toEqual([
    2,
    expect.stringContaining('report.json is not from check-css'),
    ['a.html', 'report.json'],
  ]);
});

test.for([
  [['-s', 'p[=x]'], /p\[=x\] is not a valid selector/],
  [
    ['-s', 'p', '--timeout', '0', '--frmat', 'json'],
    /--frmat: did you mean --format\?\n--timeout: must be more than 0/,
  ],
  [['-s', 'p', 'missing.html'], /missing\.html/],
  [['-s', 'p', '--resume'], /--resume needs the --path/],
] as const)('%j is named before any page loads', async ([args, message]) => {
  const { origin, requests } = await serve(SITE);
  const cwd = scratchFolder();
  const { exit, stdout, stderr } = await runCommand([...args, `${origin}/a`], { cwd });
  expect([exit, stdout, stderr, requests, existsSync(path.join(cwd, 'out'))]).toEqual([
    2,
    '',
    expect.stringMatching(message),
    [],
    false,
  ]);
});

test('help comes for -h, for no arguments and for an unknown command', async () => {
  const [flag, bare, unknown] = await Promise.all([['-h'], [], ['reprot']].map((args) => runCommand(args)));
  expect([flag.exit, bare.stdout, unknown.exit]).toEqual([0, flag.stdout, 2]);
  expect(flag.stdout).toMatch(/Usage: check-css[^]*Examples:\n {2}check-css -s/);
  expect(unknown.stderr).toBe(
    `${flag.stdout}\nUnknown command "reprot": it is no file or host either. Did you mean "report"?\n`,
  );
});

test('colour comes only on request in a pipe, and NO_COLOR wins', async () => {
  const cwd = scratchFolder({ 'a.html': html('<p>') });
  const hasColor = async (env) => (await runCommand(['-s', 'p', 'a.html'], { cwd, env })).stdout.includes('\x1b[');
  expect([
    await hasColor({ FORCE_COLOR: '1', NO_COLOR: '' }),
    await hasColor({ FORCE_COLOR: '1', NO_COLOR: '1' }),
  ]).toEqual([true, false]);
});

test('progress says how long is left, by the pages that took time', () => {
  expect(progressLine({ planned: 40, done: 20, failed: 1, resumed: 10, elapsedMs: 100_000 })).toBe(
    '██████████░░░░░░░░░░ 20 of 40 pages, 1 failed, about 3 min left',
  );
});
