import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { runCommand } from '../support/command.ts';
import { scratchFolder } from '../support/scratch.ts';

/** What stands between « and » must go. */
const MARKED = `:root {
  --ink: 7;
  «--orphan: 0;
  »--motion: wobble;
  --inline: 0;
  --in-shadow: 0;
  --in-sprite: red;
  --read: 0;
  --tone-warm: 0;
  --in-source: 0;
  --kept: 0;«
  --of-relic: 0»
}
«@media print { .a { --orphan: 1 } }
@property --orphan { syntax: "*"; inherits: false }
»@keyframes pulse { to { opacity: 0 } }
@keyframes wobble { to { opacity: 0 } }
«@keyframes twirl { to { opacity: 0 } }
»@font-face { font-family: "Text Face"; src: local(Arial) }
«@font-face { font-family: Forgotten; src: local(Arial) }
».a { z-index: var(--ink); font: 1em text face; animation: 1s pulse }
.a:hover { animation: var(--motion) 1s }«
.relic { top: var(--of-relic); animation: twirl 1s }»
`;
const FILES = {
  'dist/s.css': MARKED.replace(/[«»]/g, ''),
  'dist/index.html': `<!doctype html><link rel=stylesheet href=s.css><p class=a>x</p><svg><use href="icons.svg#i"/></svg>
    <script>const style = getComputedStyle(document.body);
    console.log(style.getPropertyValue('--read'), style.getPropertyValue('--tone-' + location.hash));</script>`,
  'dist/other.html': `<!doctype html><p style="top: var(--inline)">
    <div><template shadowrootmode=closed><style>b { top: var(--in-shadow) }</style><b></b></template></div>`,
  'dist/icons.svg': '<svg xmlns="http://www.w3.org/2000/svg"><path id="i" fill="var(--in-sprite)"/></svg>',
  'app/error.html': '<p style="top: var(--in-source)">',
};

test('definitions get verdicts, and prune drops the unused ones on request and checks that', async () => {
  const cwd = scratchFolder(FILES);
  const read = (file: string) => readFileSync(path.join(cwd, file), 'utf8');
  const run = (line: string) => runCommand(line.split(' '), { cwd });
  const audit = await run('dist -p run --no-screenshots --source app --safelist=--kept');
  expect(audit.stdout).toMatch(
    /Unused keyframes, fonts and custom properties.*\n.* --orphan +dist\/s\.css:3 and 2 more/,
  );
  const report = JSON.parse(read('run/report.json'));
  expect(Object.fromEntries(report.definitions.map((each) => [each.name, `${each.status} ${each.reason}`]))).toEqual({
    '--ink': 'used rule',
    '--orphan': 'unused null',
    '--motion': 'possible rule',
    '--inline': 'used markup',
    '--in-shadow': 'used rule',
    '--in-sprite': 'used markup',
    '--read': 'possible script',
    '--tone-warm': 'possible script',
    '--in-source': 'possible source',
    '--kept': 'possible safelist',
    '--of-relic': 'unused null',
    pulse: 'used rule',
    wobble: 'possible rule',
    twirl: 'unused null',
    'Text Face': 'used rule',
    Forgotten: 'unused null',
  });

  await run('prune run --out kept --no-verify');
  expect(read('kept/s.css')).toBe(FILES['dist/s.css'].replace(/\.relic.*\n/, ''));
  const pruned = await run('prune run --out out --patch dead.patch --drop definitions');
  expect(pruned.stdout).toMatch(/Removed 6 definitions[^]*Verified/);
  expect([pruned.exit, read('out/s.css')]).toEqual([0, MARKED.replace(/«[^»]*»/g, '')]);

  for (const each of report.definitions) if (/ink|pulse|Text/.test(each.name)) each.status = 'unused';
  writeFileSync(path.join(cwd, 'run/report.json'), JSON.stringify(report));
  const faulty = await run('prune run --out faulty --drop definitions');
  expect(faulty.exit).toBe(1);
  for (const lost of ['z-index: 7', 'opacity at 100%: 0 → 1', '@font-face Text Face']) {
    expect(faulty.stdout).toContain(lost);
  }

  execFileSync('git', ['apply', 'dead.patch'], { cwd });
  expect(read('dist/s.css')).toBe(read('out/s.css'));
});

test('a run of the first release is refused, since it has no verdicts on definitions', async () => {
  const folder = path.join(import.meta.dirname, '../fixtures/format-1/judged');
  const { exit, stderr } = await runCommand(['prune', folder, '--out', scratchFolder({}), '--drop', 'definitions']);
  expect([exit, stderr]).toEqual([2, expect.stringContaining('Audit again')]);
});
