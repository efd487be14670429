// From the folders to the page requests and back, with a stand-in for the browser.
import { randomBytes } from 'node:crypto';
import { rmSync } from 'node:fs';
import { brotliCompressSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { RunCache } from '../../lib/cache/run-cache.ts';
import { requestSchema } from '../../lib/contracts/request/request.ts';
import { emptyResult } from '../../lib/contracts/results/page-result.ts';
import { recordedStatesOf } from '../../lib/page/gather/recorded-states.ts';
import { renderText } from '../../lib/report/formats/text.ts';
import { orchestrate } from '../../lib/run/orchestrate.ts';
import { packRecording, unpackRecording } from '../../lib/run/packed-recording.ts';
import { readRecordings } from '../../lib/run/read-recordings.ts';
import { recordedFolder, stateFiles } from '../support/recorded-folder.ts';
import { scratchFolder } from '../support/scratch.ts';
import { serve } from '../support/site.ts';

const SITE = 'https://shop.test';
const CI = 'http://localhost:3001';
const onCi = (path: string, test = path) => ({ url: CI + path, test, site: CI });

/** `live` gives what loading a path finds. `asked` is each page's URL, whether it was loaded, and its states' tests. */
async function run(request: object, live: Record<string, object> = {}) {
  const asked: string[] = [];
  const report = await orchestrate(requestSchema.parse({ concurrency: 1, ...request }), {
    runId: 'run',
    async invoke(event, { store }) {
      const { url, isOnlyRecorded } = event;
      const loaded: any = { finalUrl: url, ...(!isOnlyRecorded && live[new URL(url).pathname]) };
      const states = await recordedStatesOf(event, { store, cache: new RunCache() }, loaded.finalUrl);
      for (const state of states) await state.read();
      asked.push(
        [url, isOnlyRecorded ? 'recorded' : 'live', ...states.map((state) => String(state.test)).sort()].join(' '),
      );
      const listed = states.map(({ id, test }) => ({ id, test, screenshots: [] }));
      const recorded = states.length > 0 && {
        recorded: { isOnly: isOnlyRecorded, stateCount: states.length, states: listed },
      };
      return emptyResult(url, {
        status: 'ok',
        identities: [loaded.finalUrl],
        exits: { links: [] },
        ...loaded,
        ...recorded,
      });
    },
  });
  return { report, asked };
}

test("the site's states move to the audited site, and those of other sites stay out", async () => {
  const shard = 'http://localhost:3002';
  const paying = { url: 'https://pay.test/card', test: 'pays', site: CI };
  const recordings = [
    recordedFolder([onCi('/', 'opens'), onCi('/', 'closes'), onCi('/account?tab=1'), paying]),
    recordedFolder([{ url: `${shard}/about`, test: 'reads', site: shard }]),
  ];
  const { report, asked } = await run({ urls: [SITE, `${SITE}/about.html`], recordings });
  expect(asked).toEqual([
    `${SITE}/ live closes opens`,
    `${SITE}/about.html live reads`,
    `${SITE}/account?tab=1 recorded /account?tab=1`,
  ]);
  expect(report.recording).toMatchObject({ stateCount: 4, pageCount: 3, addedPageCount: 1, testCount: 4 });
  expect(report.recording?.origins).toEqual({ [CI]: SITE, [shard]: SITE });
  expect(report.warnings).toMatchObject([{ code: 'foreign-states', message: expect.stringContaining('pay.test') }]);
  expect(report.reach).toMatchObject({ isWhole: false, reasons: [{ code: 'only-recorded' }] });

  expect((await run({ recordings })).asked).toEqual([
    `${CI}/ recorded closes opens`,
    `${CI}/account?tab=1 recorded /account?tab=1`,
    `${shard}/about recorded reads`,
  ]);
  const named = await run({ urls: ['https://pay.test/', SITE], recordings, include: ['/card', '/about'] });
  expect(named.asked).toEqual(['https://pay.test/card recorded pays', `${SITE}/about recorded reads`]);
});

test('a redirect takes the states of its end, and keeps its own', async () => {
  const recordings = [recordedFolder([onCi('/en/'), onCi('/account')])];
  const home = { finalUrl: `${SITE}/en/` };
  const urls = [SITE, `${SITE}/old`, `${SITE}/account`];
  const { report, asked } = await run({ urls, recordings }, { '/': home, '/old': home, '/account': home });
  expect(asked).toEqual([`${SITE}/ live /en/`, `${SITE}/old live /en/`, `${SITE}/account live /account /en/`]);
  expect(report.pages.map(({ status }) => status)).toEqual(['ok', 'skipped', 'ok']);
  expect(report.recording?.stateCount).toBe(2);
});

test('what a crawl may not load is still audited as recorded, within the patterns and the limit', async () => {
  const { origin } = await serve({ '/robots.txt': 'User-agent: *\nDisallow: /private' });
  const paths = ['/a', '/private', '/logout', '/draft'];
  const request = {
    urls: [origin],
    crawl: true,
    exclude: ['/draft'],
    recordings: [recordedFolder(paths.map((path) => onCi(path)))],
  };
  const live = { '/': { links: paths.map((path) => origin + path) } };
  const all = [`/ live`, `/a live /a`, `/logout recorded /logout`, `/private recorded /private`].map(
    (line) => origin + line,
  );
  expect((await run(request, live)).asked).toEqual(all);
  const { report, asked } = await run({ ...request, maxPages: 3 }, live);
  expect(asked).toEqual(all.slice(0, 3));
  expect(report.gaps).toEqual([
    { code: 'max-pages', message: `--max-pages 3 left no room for 1 recorded page: ${origin}/private.` },
  ]);
});

test('a resumed run keeps its states, though their folder has gone', async () => {
  const request = { urls: [SITE], recordings: [recordedFolder([onCi('/a'), onCi('/b')])], path: scratchFolder() };
  await run(request, { '/': { status: 'failed', error: { code: 'timeout', message: 'Late.' } } });
  rmSync(request.recordings[0]!, { recursive: true });
  const { report, asked } = await run({ ...request, resume: true });
  expect(asked).toEqual([`${SITE}/ live`]);
  expect(report).toMatchObject({ complete: true, recording: { stateCount: 2 } });
});

test('a damaged state is a named gap, and a folder without a usable one is refused', async () => {
  const damaged = { 'torn.state.jsonl': '{"formatVersion":1,"ur' };
  const { report } = await run({ recordings: [scratchFolder({ ...stateFiles([onCi('/')]), ...damaged })] });
  expect(report.gaps).toMatchObject([{ code: 'recording-damaged', message: expect.stringContaining('torn.state') }]);
  for (const files of [damaged, { 'notes.txt': '' }]) {
    const folder = scratchFolder(files);
    const refusal = { code: 'recording-unreadable', kind: 'usage', message: expect.stringContaining(folder) };
    await expect(run({ recordings: [folder] })).rejects.toMatchObject(refusal);
  }
});

test('a packed recording gives the same pages, and what is no such thing is refused', async () => {
  const long = { ...onCi('/b'), classes: Array.from({ length: 3000 }, (_, index) => `k${index}`) };
  const recordings = [recordedFolder([onCi('/'), long, onCi('/c')])];
  const packedRecording = await packRecording(await readRecordings(recordings));
  expect(await run({ urls: [SITE], packedRecording })).toEqual(await run({ urls: [SITE], recordings }));

  const packed = (...parts: [length: number, text: string][]) => {
    const frames = parts.flatMap(([length, text]) => [
      Buffer.from(Uint32Array.of(length).buffer).reverse(),
      Buffer.from(text),
    ]);
    return { sites: [CI], states: brotliCompressSync(Buffer.concat(frames)).toString('base64') };
  };
  const listing = (state: object): [number, string] => {
    const states = [{ id: 'a'.repeat(24), url: CI, file: 'a', ...state }];
    const text = JSON.stringify({ formatVersion: 1, sites: [], states, gaps: [] });
    return [text.length, text];
  };
  const halved = { ...packedRecording, states: packedRecording.states.slice(0, 400) };
  for (const bad of [
    halved,
    packed(),
    packed(listing({ id: '../run' })),
    packed(listing({ url: 'file:///a' })),
    packed(listing({})),
  ])
    await expect(run({ packedRecording: bad })).rejects.toMatchObject({ code: 'invalid-request' });
  await expect(unpackRecording(packed([2 ** 30, 'x']))).rejects.toThrow(/too large to send/);

  const { index } = await readRecordings(recordings);
  async function* states() {
    yield { id: '', bytes: randomBytes(3_100_000) };
  }
  await expect(packRecording({ index, states })).rejects.toThrow(/3 MB once compressed/);
});

test('the report says that states of another build make the recording stale', async () => {
  const recorded = { stateCount: 2, staleCount: 2, states: ['a', 'b'].map((id) => ({ id, screenshots: [] })) };
  const { report } = await run({ urls: [SITE], recordings: [recordedFolder([onCi('/a')])] }, { '/': { recorded } });
  expect(renderText(report, { color: false })).toContain('The recording is stale: 2 states are of another build');
});
