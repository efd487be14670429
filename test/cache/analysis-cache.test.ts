import { mkdirSync, readdirSync, readFileSync, statSync, truncateSync, utimesSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { beforeEach, expect, test, vi } from 'vitest';
import { cacheEntry } from '../../lib/cache/analysis-cache.ts';
import { requestSchema } from '../../lib/contracts/request/request.ts';
import { indexSources } from '../../lib/evidence/sources/source-index.ts';
import { readSources } from '../../lib/run/read-sources.ts';
import { createMask } from '../../lib/secrets/mask.ts';
import { runCommand } from '../support/command.ts';
import { scratchFolder } from '../support/scratch.ts';
import { html, serve } from '../support/site.ts';
import { factsOf } from '../support/sources.ts';

const LONG = `/*${' padding'.repeat(300)} */`;
const VALUE = { names: new Set(['a']) };
const context = { usesDiskCache: true, mask: createMask([]) };
const entryOf = (input = LONG, changed = {}) => cacheEntry('test', [input], { ...context, ...changed });

let folder: string;
const files = () => readdirSync(folder).map((name) => path.join(folder, name));
const inodes = () => files().map((file) => statSync(file).ino);
beforeEach(() => {
  folder = scratchFolder();
  vi.stubEnv('CHECK_CSS_CACHE_DIR', folder);
});

test('an entry is found by its kind and its inputs, and only its owner may read it', () => {
  entryOf().write(VALUE);
  expect(entryOf().read()).toEqual(VALUE);
  expect(entryOf(`${LONG} `).read()).toBeUndefined();
  expect(cacheEntry('other', [LONG], context).read()).toBeUndefined();
  expect(cacheEntry('test', [LONG.slice(0, 9), LONG.slice(9)], context).read()).toBeUndefined();
  expect(files().map((file) => statSync(file).mode & 0o777)).toEqual([0o600]);
});

test.each([
  ['emptied', () => ''],
  ['cut short', (bytes: Buffer) => bytes.subarray(0, -1)],
  ['changed in one bit', (bytes: Buffer) => bytes.fill(bytes[20] ^ 1, 20, 21)],
])('an entry that was %s is ignored, and replaced', (_, damage) => {
  entryOf().write(VALUE);
  writeFileSync(files()[0], damage(readFileSync(files()[0])));
  expect(entryOf().read()).toBeUndefined();
  entryOf().write(VALUE);
  expect(entryOf().read()).toEqual(VALUE);
});

test.each([
  ['the cache is off', LONG, { usesDiskCache: false }],
  ['a service audits', LONG, { guard: {} }],
  ['the input has a token', `${LONG} k3y%2F9f2c`, { mask: createMask(['k3y/9f2c']) }],
  ['the input has a password of plain words', `${LONG} "swordfish"`, { mask: createMask(['swordfish']) }],
])('nothing is kept if %s', (_, input, changed) => {
  entryOf(input, changed).write(VALUE);
  expect(files()).toEqual([]);
});

test('an entry shows nothing of what it holds', () => {
  entryOf().write({ names: ['hush-hush'] });
  expect(files().map((file) => readFileSync(file).includes('hush'))).toEqual([false]);
});

test('the entries that earlier builds wrote in clear go with the first use, and no other file', () => {
  const entry = `${'a'.repeat(64)}.analysis`;
  for (const name of [entry, `${entry}.${'0'.repeat(36)}`, 'my.analysis'])
    writeFileSync(path.join(folder, name), 'hush');
  entryOf('short').read();
  expect(readdirSync(folder)).toEqual(['my.analysis']);
});

test('a folder that cannot be made costs only the cache', () => {
  writeFileSync(path.join(folder, 'file'), '');
  vi.stubEnv('CHECK_CSS_CACHE_DIR', path.join(folder, 'file/cache'));
  entryOf().write(VALUE);
  expect(entryOf().read()).toBeUndefined();
});

test('past 256 MB the entries that were used longest ago go, and no other file', () => {
  const names = ['a', 'b', 'c', 'd', 'e'].map((digit) => `${digit.repeat(64)}.sealed`);
  for (const [index, name] of ['notes.txt', ...names].entries()) {
    writeFileSync(path.join(folder, name), '');
    truncateSync(path.join(folder, name), 70 * 2 ** 20);
    utimesSync(path.join(folder, name), index, index);
  }
  entryOf().write(VALUE);
  const left = readdirSync(folder);
  expect(['notes.txt', ...names].filter((name) => !left.includes(name))).toEqual(names.slice(0, 2));
  expect(entryOf().read()).toEqual(VALUE);
});

test('sources give the same facts from the cache, and an edit renews one entry', async () => {
  const project = scratchFolder();
  mkdirSync(path.join(project, 'app'));
  const textOf = (n: number) =>
    `<!--${LONG}-->\n<p class="all own-${n} mod-${n % 7}" id=top>\n<b class="{{ x }}-${n % 3} all">`;
  const fileOf = (n: number) => path.join(project, `app/${n}.html`);
  for (let n = 0; n < 500; n++) writeFileSync(fileOf(n), textOf(n));
  const read = () => readSources(requestSchema.parse({ sources: [project] }));

  const first = await read();
  expect(first).toEqual(factsOf(Object.fromEntries(first.files.map((file) => [file, readFileSync(file, 'utf8')]))));
  const before = inodes();
  expect(await read()).toEqual(first);
  expect(inodes()).toEqual(before);

  writeFileSync(fileOf(7), textOf(7).replace('own-7', 'new-7'));
  const { adds } = indexSources(await read());
  expect([adds('class', 'new-7')?.strength, adds('class', 'own-7')?.strength]).toEqual(['name', undefined]);
  expect([before.length > 1, inodes().length - before.length]).toEqual([true, 1]);
});

test('two runs fill one cache, a third gets the same report from it, and no secret is in it', async () => {
  const { origin } = await serve({
    '/': html(
      '<link rel=stylesheet href=a.css><link rel=stylesheet href=echo.css><p class=a><script src=a.js></script><script src=echo.js></script>',
    ),
    '/a.css': `${LONG} .a, .dead { & > .late, &:hover { color: red } } .a.late {} @scope (.a) { :scope {} }`,
    '/echo.css': `${LONG} [data-key="k3y-v4lue-12345"] {}`,
    '/echo.js': `${LONG} onclick = () => (document.body.id = 'k3y-v4lue-12345')`,
    '/a.js': `${LONG} onclick = ({ target }) => target.classList.add('late')`,
  });
  const audit = async (...flags: string[]) =>
    JSON.parse((await runCommand([origin, '-f', 'json', '--header', 'x-key: k3y-v4lue-12345', ...flags])).stdout);

  const uncached = await audit('--no-cache');
  expect([uncached.usage.total.rules, files()]).toEqual([5, []]);
  expect(await Promise.all([audit(), audit()])).toEqual([uncached, uncached]);
  const written = inodes();
  expect(await audit()).toEqual(uncached);
  expect([written.length, inodes()]).toEqual([2, written]);
});
