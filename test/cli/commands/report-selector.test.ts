import { expect, test } from 'vitest';
import { runCommand } from '../../support/command.ts';
import { scratchFolder } from '../../support/scratch.ts';

const LINK = '<!doctype html><link rel=stylesheet href=s.css>';

test('a stored run answers for one class or selector, and lists what is new', async () => {
  const cwd = scratchFolder({
    'dist/index.html': `${LINK}<p class="btn md:flex"><script src=app.js></script>`,
    'dist/b.html': `${LINK}<nav style="left: var(--gap)"><p class=btn><p class=btn></nav>`,
    'dist/app.js': "\nonclick = () => document.querySelector('p').classList.add('lit')",
    'dist/s.css':
      '.btn { top: 0 }\n.btn.lit { top: 0 }\n@media print { .old .btn, .btn-x { top: 0 } }\nnav > p { top: var(--y) }\n:root { --gap: 0; --y: var(--gap) }',
    'app/a.html': '\n\n<a class=btn>',
  });
  await runCommand(['dist', '-p', 'run', '--no-screenshots', '--source', 'app'], { cwd });
  const stored = (...args: string[]) => runCommand(['report', 'run', ...args], { cwd });
  const textOf = async (selector: string) =>
    (await stored('-s', selector)).stdout.replace(/http:\/\/[\d.:]+/g, '').replace(/(?<=app\.js:2).*\n.*lit.*/, '');

  expect(await textOf('.btn')).toMatchInlineSnapshot(`
    ".btn is used: 3 elements on 2 of 2 pages.
    Do not touch: on 2 of 2 pages.

    Pages
      2  /b.html
      1  /

    Rules
      dist/s.css:1  used (3)           .btn
      dist/s.css:2  possible (script)  .btn.lit
      dist/s.css:3  unused             .old .btn in @media print

    Evidence
      /app.js:2

    .btn is written on 1 line of the sources:
      app/a.html:3
    "
  `);
  expect(await textOf('nav>p')).toMatchInlineSnapshot(`
    "nav>p is used: 2 elements on 1 of 2 pages.

    Pages
      2  /b.html

    Rules
      dist/s.css:4  used (2)  nav > p
    "
  `);
  const facts = JSON.parse((await stored('-s', '.md\\:flex', '-s', '.old', '-f', 'json')).stdout);
  expect(facts).toMatchObject([
    { class: { name: 'md:flex', styled: false }, pages: [{ count: 1 }], rules: [] },
    {
      class: { status: 'unused', advice: 'change-freely' },
      pages: [],
      rules: [{ place: { file: 'dist/s.css', line: 3 } }],
    },
  ]);
  expect(await textOf('--gap')).toMatchInlineSnapshot(`
    "--gap is used.
    The audited stylesheets set it in 1 place, and read it in 1 place, and in 1 more through other properties. Those rules match on 1 of 2 pages.

    Set by
      :root { --gap: 0 }
        dist/s.css:5, on 2 pages

    Read by
      :root { --y: var(--gap) }
        dist/s.css:5, on 2 pages

    May be read through other properties by
      nav > p { top: var(--y) }
        dist/s.css:4, on /b.html, through --y

    Outside the stylesheets
      --gap is read by a style attribute or other markup on /b.html

    Pages on which a rule reads it
      /b.html
    "
  `);
  expect(JSON.parse((await stored('-s=--gap', '--selector=var(--y)', '-f', 'json')).stdout)).toMatchObject([
    { property: '--gap', verdict: { status: 'used' }, readBy: [{ through: [] }, { through: ['--y'] }] },
    { property: '--y', readBy: [{ selector: 'nav > p', pageCount: 1 }] },
  ]);
  expect(await runCommand(['dist', '-s', '--gap'], { cwd })).toMatchObject({
    exit: 2,
    stderr: expect.stringContaining('check-css report DIR --selector=--gap'),
  });
  expect(await stored('-s', '.btm')).toMatchObject({
    exit: 2,
    stderr: expect.stringContaining('Did you mean ".btn"?'),
  });
  expect(await stored('-s', '.btn', '-f', 'csv')).toMatchObject({ exit: 2, stdout: '' });

  expect((await stored('-f', 'github')).stdout).toMatch(/^::warning file=dist\/s\.css,line=3,col=16,/m);
  expect(await stored('-f', 'github', '--baseline', 'run')).toMatchObject({ exit: 0, stdout: '' });
});
