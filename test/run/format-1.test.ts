// test/fixtures/format-1 holds runs as users have them. Never make them anew: every later release must open these.
import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { runKeys } from '../../lib/contracts/run-keys.ts';
import { FORMATS } from '../../lib/contracts/defaults.ts';
import { renderHtml } from '../../lib/report/html/document.ts';
import { REPORT_FORMATS } from '../../lib/report/formats.ts';
import { openRunIn } from '../../lib/run/stored-run.ts';
import { runCommand } from '../support/command.ts';
import { scratchFolder } from '../support/scratch.ts';

const FIXTURE = path.join(import.meta.dirname, '../fixtures/format-1');

function copyOfFixture() {
  const cwd = scratchFolder();
  cpSync(FIXTURE, cwd, { recursive: true });
  return { cwd, run: (...args: string[]) => runCommand(args, { cwd }) };
}

test.each(['judged', 'counted'])(
  'every file of the %s run opens whole, and it renders in every format',
  async (name) => {
    const stored = (key: string) => JSON.parse(readFileSync(path.join(FIXTURE, name, key), 'utf8'));
    const run = await openRunIn(path.join(FIXTURE, name));
    expect(run.report).toMatchObject(stored(runKeys.report));
    expect(run.request).toMatchObject(stored(runKeys.manifest).request);
    expect(run.report.pages).toHaveLength(2);
    for (const { url, screenshots } of run.report.pages) {
      expect(await run.pageResult(url)).toMatchObject(stored(runKeys.page(url)));
      expect(await run.store.has(screenshots[0])).toBe(true);
    }
    for (const { id } of run.report.stylesheets) {
      expect(await run.stylesheet(id)).toMatchObject(stored(runKeys.stylesheet(id)));
    }
    for (const format of FORMATS) {
      expect(Buffer.from(REPORT_FORMATS[format].render(run.report, { color: false })).toString()).toContain('.ribbon');
    }
    expect(await renderHtml(run)).toContain('content="check-css"');
  },
);

test('report prints them', async () => {
  const { run } = copyOfFixture();
  expect((await run('report', 'counted', '-f', 'csv')).stdout).toContain('.btn,used,,3,2,critical');
  expect(await run('report', 'judged', '--fail-on', 'unused')).toMatchObject({
    exit: 1,
    stdout: expect.stringContaining('.ribbon .sale'),
  });
});

test("diff compares one with today's run", async () => {
  const { cwd, run } = copyOfFixture();
  writeFileSync(path.join(cwd, 'site/site.js'), '');
  await run('site', '-p', 'today');
  const { selectors, pages } = JSON.parse((await run('diff', 'judged', 'today', '-f', 'json')).stdout);
  expect(selectors).toMatchObject({ newlyUnused: [{ selector: '.btn.added' }], recounted: [], added: [], gone: [] });
  expect(pages).toEqual({ added: [], gone: [], statusChanged: [] });
});

test('prune cuts its stylesheet, and verifies that on the site, which has moved', async () => {
  const { cwd, run } = copyOfFixture();
  expect(await run('prune', 'judged', '--out', 'pruned')).toMatchObject({
    exit: 0,
    stdout: expect.stringContaining('Compared 16 elements on 2 pages'),
  });
  expect(readFileSync(path.join(cwd, 'pruned/site.css'), 'utf8')).toBe(
    '.btn { color: green }\n.btn:hover { color: red }\n.btn.added { color: gray }\n',
  );
});

test('a run of a newer format is refused by name, and left as it is', async () => {
  const { cwd, run } = copyOfFixture();
  const [manifest, newer] = [path.join(cwd, 'judged', runKeys.manifest), '{ "formatVersion": 99 }'];
  writeFileSync(manifest, newer);
  for (const args of [
    ['report', 'judged'],
    ['diff', 'counted', 'judged'],
    ['prune', 'judged', '--out', 'pruned'],
    ['site', '-p', 'judged', '--resume'],
  ]) {
    expect(await run(...args)).toMatchObject({
      exit: 2,
      stderr: expect.stringMatching(/format version 99, .* Upgrade check-css/),
    });
  }
  expect(readFileSync(manifest, 'utf8')).toBe(newer);
});
