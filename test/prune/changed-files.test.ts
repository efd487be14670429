import { cpSync, existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { runCommand } from '../support/command.ts';
import { scratchFolder } from '../support/scratch.ts';
import { html } from '../support/site.ts';

test('refuses a run whose pages or sources have changed, and no other', async () => {
  const root = scratchFolder({
    'a/dist/index.html': html('<link rel=stylesheet href=s.css><p class=home>'),
    'a/dist/s.css': '.home { top: 0 }\n.relic { top: 0 }\n',
    'a/app/view.erb': '<p class=home>\n',
    'a/app/old.js': 'export {};\n',
    'a/.env': 'KEY=1',
  });
  const [first, cwd] = [path.join(root, 'a'), path.join(root, 'b')];
  const audit = await runCommand(['dist', '--source', '.', '-p', 'run', '--no-screenshots', '-f', 'json'], {
    cwd: first,
  });
  expect(readFileSync(path.join(first, 'run/check-css-run/files.json'), 'utf8')).not.toMatch(/\.env|home/);
  cpSync(first, cwd, { recursive: true });
  const write = (name: string, text: string) => writeFileSync(path.join(cwd, name), text);
  const prune = (...args: string[]) => runCommand(['prune', 'run', '--no-verify', ...args], { cwd });

  write('app/view.erb', '<p class=home>\r\n');
  write('saved.json', audit.stdout);
  expect((await prune('--out', 'dist/pruned', '--patch', 'dead.patch')).exit).toBe(0);
  expect((await prune('--out', 'again', '--drop', 'definitions')).exit).toBe(0);

  write('dist/new.html', html('<p class=relic>'));
  write('app/view.erb', '<p class=relic>\n');
  rmSync(path.join(cwd, 'app/old.js'));
  expect(await prune('--patch', 'late.patch')).toMatchObject({
    exit: 3,
    stderr: expect.stringContaining(
      '  added: dist/new.html\n  edited: app/view.erb\n  removed: app/old.js\nAudit again',
    ),
  });
  expect(existsSync(path.join(cwd, 'late.patch'))).toBe(false);
  expect((await prune('--patch', 'late.patch', '--force')).exit).toBe(0);

  rmSync(path.join(cwd, 'run/check-css-run/files.json'));
  expect((await prune('--patch', 'late.patch')).exit).toBe(0);
});

test('a patch that fails its check is not written, and an earlier one stays', async () => {
  const cwd = scratchFolder({
    'dist/index.html': html('<link rel=stylesheet href=s.css><p class=home>'),
    'dist/s.css': '.home { z-index: 1 }\n.relic { top: 0 }\n',
  });
  await runCommand(['dist', '-p', 'run', '--no-screenshots'], { cwd });
  await runCommand(['prune', 'run', '--patch', 'dead.patch', '--no-verify'], { cwd });
  const read = (name: string) => readFileSync(path.join(cwd, name), 'utf8');
  const earlier = read('dead.patch');
  expect(earlier).toContain('-.relic');
  const report = JSON.parse(read('run/report.json'));
  report.stylesheets[0].rules[0].selectors[0].status = 'unused';
  writeFileSync(path.join(cwd, 'run/report.json'), JSON.stringify(report));

  const { exit, stdout, stderr } = await runCommand(['prune', 'run', '--patch', 'dead.patch', '--out', 'out'], { cwd });
  expect([exit, read('dead.patch'), readdirSync(cwd).sort()]).toEqual([1, earlier, ['dead.patch', 'dist', 'run']]);
  expect(stdout + stderr).not.toMatch(/Apply it|Written to/);
});
