import { cpSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { expandState } from '../../lib/record/expand-state.ts';
import { hashOfShape, type Shape, tallyChange } from '../../lib/record/newness/features.ts';
import { valueLikeness } from '../../lib/record/newness/likeness.ts';
import { readRecording, readState } from '../../lib/record/read-recording.ts';
import { recordingWriter } from '../../lib/record/write-recording.ts';
import { stored } from '../support/recorded.ts';
import { scratchFolder } from '../support/scratch.ts';

const FIXTURE = path.join(import.meta.dirname, '../fixtures/recording-1');
const url = 'http://site.test/';

/** What the recorder sends for a body with a `<p>` of each class. */
function message(classes: string[], notes = {}, text = 'a') {
  const paragraphs = classes.map((name) => ({ parent: 1, tag: 'p', attributes: [['class', name]] }));
  const nodes = [{ tag: 'html' }, { parent: 0, tag: 'body' }, { parent: 1, text }, ...paragraphs];
  const state = { url, viewport: { width: 9, height: 9 }, colorScheme: 'light', nodes, scripts: [] };
  const head = { url, key: String(Math.random()), typed: [], passwords: [], cookies: '', isEditable: false, ...notes };
  return `${JSON.stringify(head)}\n${JSON.stringify(stored(state))}`;
}
const statesIn = async (...folders: string[]) => [...(await readRecording(folders)).pages.values()].flat();

test('1,000 visits to ten states store ten, with four writers at once, and two machines agree on them', async () => {
  const [folder, other] = [scratchFolder(), scratchFolder()];
  const writers = [folder, folder, folder, folder, other].map(recordingWriter);
  const added = await Promise.all(
    Array.from({ length: 1000 }, (_, n) => writers[Math.floor(n / 10) % 5].add(message([`s${n % 10}`], {}, `at ${n}`))),
  );
  expect(added.filter(({ isNew }) => isNew)).toHaveLength(20);
  expect(await statesIn(folder, other)).toHaveLength(10);
  cpSync(other, folder, { recursive: true });
  expect(await statesIn(folder)).toHaveLength(10);
});

test('a growing list keeps its longest, and things seen apart are new together', async () => {
  const folder = scratchFolder();
  const writer = recordingWriter(folder);
  for (let n = 3; n <= 40; n++) await writer.add(message(Array(n).fill('row')));
  const states = await Promise.all((await statesIn(folder)).map(({ file }) => readState(file)));
  expect(states.map(({ nodes }) => nodes.length - 3).sort((a, b) => a - b)).toEqual([39, 40]);
  const isNew = async (...classes: string[]) => (await writer.add(message(classes))).isNew;
  expect([await isNew('a on', 'gap', 'b'), await isNew('a', 'gap', 'b on'), await isNew('on a', 'gap', 'b')]).toEqual([
    true,
    true,
    false,
  ]);
  expect(await isNew('a on', 'gap', 'b on')).toBe(true);
});

test('a page past its limit is lost by name, and a bad message is refused without its text', async () => {
  const folder = scratchFolder();
  const writer = recordingWriter(folder);
  await writer.add(message(['first']));
  const [{ file }] = await statesIn(folder);
  for (let n = 0; n < 498; n++) cpSync(file, file.replace('.state', `-${n}.state`));
  for (const name of ['last', 'over', 'further']) await writer.add(message([name]));
  const { pages, lost } = await readRecording([folder]);
  expect(pages.get(url)).toHaveLength(500);
  expect(lost).toMatchObject([{ kind: 'dropped', url, message: expect.stringContaining('more than 500 states') }]);
  await expect(writer.add('{"typed":"Sesame')).rejects.toThrow(/^This is no message of the recorder/);
});

test("a test's name loses the password", async () => {
  const folder = scratchFolder();
  await recordingWriter(folder).add(message([], { passwords: ['Sesame1'] }), {
    test: 'logs in with Sesame1',
    site: url,
  });
  expect(await statesIn(folder)).toMatchObject([{ test: 'logs in with ***', site: url }]);
});

test('a recording of version 1 opens, also with a byte order mark and CRLF', async () => {
  const [listed, ...others] = await statesIn(FIXTURE);
  expect([listed, others]).toMatchObject([
    { url: 'http://shop.test/cart?token=***', test: 'cart > opens the dialog' },
    [],
  ]);
  const state = await readState(listed.file);
  const { nodes } = expandState(state);
  expect(nodes.map(({ parent }) => parent)).toEqual([undefined, 0, 1, 1, 0, 4, 5, 5, 7, 8, 4, 10, 10]);
  expect(nodes.slice(-2)).toMatchObject([{ tag: 'use' }, { tag: 'use' }]);
  expect(state).toEqual(JSON.parse(readFileSync(listed.file, 'utf8').split('\n')[1]));
  const saved = scratchFolder({
    'a.state.jsonl': `\ufeff${readFileSync(listed.file, 'utf8').replaceAll('\n', '\r\n')}`,
  });
  expect(await readState((await statesIn(saved))[0].file)).toEqual(state);
});

test('damage is named, what a killed run leaves is passed over, and a later version is refused', async () => {
  const good = readFileSync((await statesIn(FIXTURE))[0].file, 'utf8');
  const folder = scratchFolder({
    'cut.state.jsonl': good.slice(0, -40),
    'gap.state.jsonl': good.replace('"depths":[0,1,2', '"depths":[0,1,3'),
    'in-text.state.jsonl': good.replace('1,2,3,3,4', '1,2,3,4,4'),
    'no-part.state.jsonl': good.replace('"nodes":[0,1', '"nodes":[0,99'),
    'vast.state.jsonl': good
      .replace('#cart', 'x'.repeat(50_000))
      .replace('10,10]', `${Array(1000).fill(10).join()}]`)
      .replace('3,3]', `${Array(1000).fill(3).join()}]`),
    'empty.state.jsonl': '',
    'file-url.state.jsonl': good.replace('http://shop.test', 'file://'),
    'half.state.jsonl.1a2b.unfinished': '{',
  });
  const { pages, lost } = await readRecording([folder]);
  expect(lost.map(({ kind, file }) => `${kind} ${path.basename(file)}`)).toEqual([
    'damaged empty.state.jsonl',
    'damaged file-url.state.jsonl',
  ]);
  expect([...pages.values()].flat()).toHaveLength(5);
  for (const { file } of [...pages.values()].flat())
    await expect(readState(file)).rejects.toThrow(`${file} is damaged`);
  writeFileSync(path.join(folder, 'later.state.jsonl'), '{"formatVersion":2}\n');
  await expect(readRecording([folder])).rejects.toMatchObject({ code: 'recording-too-new' });
  mkdirSync(path.join(folder, 'none'));
  await expect(readRecording([path.join(folder, 'none')])).rejects.toThrow(/none holds no recording/);
  expect(readdirSync(folder)).toHaveLength(10);
});

test('values that differ by chance are alike, and names are not', () => {
  const alike = [
    ['row-4711', 'row-38'],
    ['12:00:05', '09:41:59'],
    [':r1:', ':r2f:'],
    ['tip-k3j9x0q', 'tip-a8fk2zz'],
    ['form-26600938', 'form-028f3c03'],
  ];
  for (const [a, b] of alike) expect(valueLikeness(a)).toBe(valueLikeness(b));
  const names = [
    'step-1',
    'step-2',
    'login-dialog',
    'signup-dialog',
    'expanded',
    'checkbox',
    'horizontal',
    'h1',
    '100',
  ];
  expect(names.map(valueLikeness)).toEqual(names);
});

test('following changes gives the features that reading anew gives', () => {
  const shape = (kind: number, elements: Shape[]): Shape => {
    const traits = { kind, features: [] };
    return { ...traits, elements, hasText: false, hash: hashOfShape(traits, elements, false) };
  };
  const kind = fc.constantFrom(1, 1, 1, 2, 3);
  const child = fc.tuple(kind, fc.array(kind, { maxLength: 1 })).map(([own, inner]) =>
    shape(
      own,
      inner.map((each) => shape(each, [])),
    ),
  );
  const some = fc.array(child, { maxLength: 6 });
  const tallyOf = (...trees: Shape[]) => {
    const tally = new Map<number, number>();
    trees.forEach((tree, at) =>
      tallyChange(trees[at - 1], tree, (feature, change) => tally.set(feature, (tally.get(feature) ?? 0) + change)),
    );
    return new Map([...tally].filter(([, count]) => count !== 0));
  };
  fc.assert(
    fc.property(some, some, some, some, (start, gone, come, end) => {
      const [before, after] = [gone, come].map((middle) => shape(9, [...start, ...middle, ...end]));
      expect(tallyOf(before, after)).toEqual(tallyOf(after));
    }),
    { seed: 1, numRuns: 1000 },
  );
});
