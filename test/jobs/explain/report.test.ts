import { readdirSync, readFileSync, rmSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { explainConflict } from '../../../lib/contracts/request/explain.ts';
import { networkRequestSchema } from '../../../lib/contracts/request/network-request.ts';
import { requestSchema } from '../../../lib/contracts/request/request.ts';
import { REPORT_FORMATS } from '../../../lib/report/formats/index.ts';
import { checkGatesApply } from '../../../lib/report/gates/fit.ts';
import { pruneRun } from '../../../lib/prune/prune-run.ts';
import { openRunIn } from '../../../lib/store/stored-run.ts';
import { runCommand } from '../../support/command.ts';
import { scratchFolder } from '../../support/scratch.ts';

const LINK = '<!doctype html><link rel=stylesheet href=s.css>';

test.each([
  [{ selectors: [] }, 'Name one with -s'],
  [{ static: true }, '--static does not load'],
  [{ swaps: [{ stylesheet: 's.css', text: '' }] }, 'Leave out --explain or --swap'],
  [{ compare: 'https://b.test/' }, 'Leave out --explain or --compare'],
])('refuses %o, here and on a service', (settings, cure) => {
  const request = { urls: ['https://a.test/'], selectors: ['.a'], explain: true, ...settings };
  expect(explainConflict(requestSchema.parse(request))).toContain(cure);
  expect(networkRequestSchema.safeParse(request).error?.issues[0].message).toContain(cure);
});

test('a run says what never wins and where that was written, in each format, and keeps no secret', async () => {
  const cwd = scratchFolder({
    'package.json': '{}',
    'dist/index.html': `${LINK}<span class="hint muted" style="--user: swordfish">a</span>`,
    'dist/b.html': `${LINK}<style>\n.hint {\n  top: 0;\n}</style><span class="hint muted">b</span>`,
    'dist/s.css': '.hint{color:red;width:5px;-webkit-user-select:none;user-select:none}.muted{color:gray}',
    'src/s.scss':
      '.hint {\n  color: $warn;\n  width: 5px;\n  -webkit-user-select: none;\n  user-select: none;\n}\n.muted {\n  color: gray;\n}',
  });
  const audit = (...args: string[]) => runCommand([...args, '-p', 'run', '--basic-auth', 'ada:swordfish'], { cwd });
  const { exit, stdout } = await audit('dist', '-s', '.hint', '--explain', '--no-screenshots', '--fail-on', 'no-match');
  expect(exit).toBe(0);
  expect(stdout.slice(stdout.indexOf('Of '))).toMatchInlineSnapshot(`
    "Of 7 declarations on the 2 matches of .hint, 1 never wins, 2 do nothing, 1 is a fallback, 3 always win.
    Other elements and pages may need what is idle here. Try an edit with --swap.

    Never win
      .hint { color: red }  src/s.scss:2  2 elements
        loses to .muted { color: gray } at src/s.scss:8

    Win, but do nothing
      .hint { width: 5px }  src/s.scss:3  2 elements
        width has no effect on an inline element
      .hint { top: 0 }  dist/b.html:3  1 element
        top has no effect on an element that is not positioned

    Overridden here, and perhaps meant for other browsers
      .hint { -webkit-user-select: none }  src/s.scss:4  2 elements
        loses to .hint { user-select: none } at src/s.scss:5

    Always win
      .hint { user-select: none }  src/s.scss:5  2 elements
      .muted { color: gray }  src/s.scss:8  2 elements
      style="--user: ***"  inline (/)  1 element
    "
  `);
  const files = readdirSync(path.join(cwd, 'run'), { recursive: true, withFileTypes: true }).filter((each) =>
    each.isFile(),
  );
  expect(files.map(({ parentPath, name }) => readFileSync(path.join(parentPath, name))).join()).not.toContain(
    'swordfish',
  );

  const run = await openRunIn(path.join(cwd, 'run'));
  const rendered = (format: string) => String(REPORT_FORMATS[format].render(run.report, { color: false }));
  expect(run.report.selectors).toMatchObject([{ count: 2, pageCount: 2 }]);
  expect(rendered('csv').split('\r\n')[1]).toBe('.hint,.hint,,color,red,src/s.scss:2,0,2,0,0,2,,.muted,src/s.scss:8,');
  expect(rendered('markdown')).toContain(
    '| `.hint { width: 5px }`<br>`src/s.scss:3` | 2 | 2 | `width` has no effect on an inline element |',
  );
  await expect(pruneRun(run)).rejects.toThrow('That is advice');
  expect(() => checkGatesApply([], 'explain', undefined, 'sarif')).toThrow('none of the declarations');

  rmSync(path.join(cwd, 'run/report.json'));
  expect((await audit('--resume')).stdout).toBe(stdout);
});
