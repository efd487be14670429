// test/fixtures/format-1 holds runs as users have them. Never make them anew: every later release must open these.
import { cpSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { brotliCompressSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { runKeys } from '../../lib/contracts/results/run-keys.ts';
import { FORMATS } from '../../lib/contracts/request/defaults.ts';
import { renderHtml } from '../../lib/report/formats/html/document.ts';
import { REPORT_FORMATS } from '../../lib/report/formats/index.ts';
import { unpackSourceFacts } from '../../lib/run/source-facts.ts';
import { openRunIn } from '../../lib/store/stored-run.ts';
import { runCommand } from '../support/command.ts';
import { scratchFolder } from '../support/scratch.ts';
import { verdictsIn } from '../support/sources.ts';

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

test('a run with sources says where a class is written, and is pruned', async () => {
  const { cwd, run } = copyOfFixture();
  expect((await run('report', 'sourced', '-s', '.alert-danger')).stdout).toContain('app/views.py:1, as alert-*');
  expect(await run('prune', 'sourced', '--out', 'pruned')).toMatchObject({ exit: 0 });
  expect(readFileSync(path.join(cwd, 'pruned/shop.css'), 'utf8')).toBe(
    readFileSync(path.join(cwd, 'shop/shop.css'), 'utf8').replace('.relic { top: 0 }\n', ''),
  );
});

test('a run with sources resumes on its own facts, which are then stored as hashes', async () => {
  const { cwd, run } = copyOfFixture();
  const stored = (key: string) => readFileSync(path.join(cwd, 'sourced', key), 'utf8');
  const before = JSON.parse(stored(runKeys.report));
  const lost = [runKeys.report, ...before.pages.map(({ url }: any) => runKeys.page(url))];
  for (const key of lost) rmSync(path.join(cwd, 'sourced', key));
  rmSync(path.join(cwd, 'app'), { recursive: true });
  expect(stored(runKeys.sources)).toContain('hush-one');

  const resumed = await run('shop', '--source', 'app', '-p', 'sourced', '--no-screenshots', '--resume');
  expect(resumed).toMatchObject({ exit: 0 });
  const after = JSON.parse(stored(runKeys.report));
  expect(verdictsIn(after)).toEqual({
    '.cart': 'used',
    '.errors': 'possible source app/form.html:2 name',
    '.alert-danger': 'possible source app/views.py:1 pattern',
    '.in-review': 'possible source app/views.py:2 guess',
    '.fa-lock': 'possible source app/views.py:3 guess',
    '.relic': 'unused',
  });
  expect(after.classes).toMatchObject(before.classes);
  expect(stored(runKeys.sources)).not.toMatch(/hush|errors|alert-/);
});

test('a service hashes the facts that an earlier release sends in clear', async () => {
  const packed = brotliCompressSync(readFileSync(path.join(FIXTURE, 'sourced', runKeys.sources))).toString('base64');
  const json = await unpackSourceFacts(packed);
  expect(JSON.parse(json)).toMatchObject({ formatVersion: 2, files: ['app/form.html', 'app/views.py'] });
  expect(json).not.toMatch(/hush|errors|alert-/);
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
