import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { runCommand } from '../support/command.ts';
import { scratchFolder } from '../support/scratch.ts';

const RULES = ['.live{top:1px}', '.named{top:2px}', '.guessed{top:3px}', '.dead{top:4px}'];

test('--drop guesses removes the probably unused rules too, says what it risks, and verifies', async () => {
  const cwd = scratchFolder({
    'dist/index.html': '<!doctype html><link rel=stylesheet href=s.css><p class=live style=position:relative>',
    'dist/s.css': RULES.join(''),
  });
  await runCommand(['dist', '-p', 'run', '--no-screenshots'], { cwd });
  const keepBy = (strengths: Record<string, string>) => {
    const file = path.join(cwd, 'run/report.json');
    const report = JSON.parse(readFileSync(file, 'utf8'));
    for (const verdict of report.stylesheets[0].rules.flatMap(({ selectors }) => selectors)) {
      const strength = strengths[verdict.selector];
      const evidence = { file: 'app.js', line: 1, text: 'add(a + b)', strength };
      if (strength) Object.assign(verdict, { status: 'possible', reason: 'script', count: 0, evidence });
    }
    writeFileSync(file, JSON.stringify(report));
  };
  const prune = async (out: string, ...flags: string[]) => {
    const { exit, stdout } = await runCommand(['prune', 'run', '--out', out, ...flags], { cwd });
    return { exit, stdout, css: readFileSync(path.join(cwd, out, 's.css'), 'utf8') };
  };

  keepBy({ '.named': 'pattern', '.guessed': 'guess' });
  expect((await prune('safe', '--no-verify')).css).toBe(RULES.slice(0, 3).join(''));
  expect(await prune('bold', '--drop', 'guesses')).toEqual({
    exit: 0,
    stdout: expect.stringContaining('Risk: 1 selector that only a guess kept was taken for unused.'),
    css: RULES.slice(0, 2).join(''),
  });

  keepBy({ '.live': 'guess' });
  const wrong = await runCommand(['prune', 'run', '--out', 'wrong', '--drop', 'guesses'], { cwd });
  expect(wrong).toMatchObject({ exit: 1, stdout: expect.stringContaining('top') });
  expect(existsSync(path.join(cwd, 'wrong'))).toBe(false);
});
