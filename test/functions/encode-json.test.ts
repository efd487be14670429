import { expect, test } from 'vitest';
import { handler } from '../../functions/encode-json.ts';
import { parseJson, parseSmile, writeJson, writeSmile } from '../../lib/codecs/index.ts';
import { runKeys } from '../../lib/contracts/results/run-keys.ts';
import { folderStore } from '../../lib/store/folder-store.ts';
import { asked, page, report } from '../support/reports.ts';
import { scratchFolder } from '../support/scratch.ts';

const sample = () =>
  report({ warnings: [], selectors: [asked('.é', 2)], pages: [page('https://a.test/', { counts: { '.é': 2 } })] });

test.each([
  [{ value: null }, 'null\n'],
  [{ value: { a: [1, 2n] }, pretty: { inlineArrays: true, indent: 1 } }, '{\n "a": [1, 2]\n}\n'],
  [{ value: [new Date(0), '/'], format: 'jsonl', dateFormat: 'yyyy', escapeSlashes: true }, '"1970"\n"\\/"\n'],
  [{ input: '1.10\n12345678901234567890' }, '[1.10,12345678901234567890]\n'],
  [{ input: Buffer.from(writeSmile([1, 2])).toString('base64'), isBase64Encoded: true, format: 'jsonl' }, '1\n2\n'],
])('encodes event %#', async (event: any, body) => {
  expect(await handler(event)).toMatchObject({ body, isBase64Encoded: false });
});

test.each([{ value: { a: 1 } }, { input: '{"a": 1}' }])('SMILE comes in base64, from %j', async (event) => {
  expect(await handler({ ...event, format: 'smile', endMarker: true })).toEqual({
    contentType: 'application/x-jackson-smile',
    body: Buffer.from('3a290a03fa8061c2fbff', 'hex').toString('base64'),
    isBase64Encoded: true,
  });
});

test('a report is pretty unless the options say otherwise', async () => {
  expect((await handler({ report: sample() })).body).toMatch(/^\{\n {2}"formatVersion": 1,\n/);
  const { body } = await handler({ report: sample(), pretty: false, escapeNonAscii: true });
  expect(body).toContain('"selector":".\\u00e9"');
  expect(parseJson(body)).toEqual(sample());
});

test('a stored run is read from its folder, or from a lent store', async () => {
  const folder = scratchFolder({
    [runKeys.report]: writeJson(sample()),
    [runKeys.manifest]: writeJson({ formatVersion: 1, startedAt: new Date(0), request: {} }),
  });
  const fromFolder = await handler({ run: folder, format: 'smile' });
  expect(parseSmile(Buffer.from(fromFolder.body, 'base64'))).toEqual(sample());
  expect(await handler({ run: 'nightly', format: 'smile' }, { store: folderStore(folder) })).toEqual(fromFolder);
});

test.each([
  [{}, 'Give exactly one of value, input, report, run.'],
  [{ value: 1, input: '1' }, 'Give exactly one of'],
  [{ value: 1, format: 'text' }, 'format: text is for reports: use one of json, jsonl, smile'],
  [{ value: 1, prety: true }, 'prety: unknown key: did you mean "pretty"?'],
  [{ input: '{}', isBase64Encoded: true }, 'input: is not base64'],
  [{ input: '[1,]' }, 'line 1, column 4'],
  [{ run: 'no-such-folder' }, 'holds no run'],
])('%j is the caller’s fault', async (event: any, message) => {
  await expect(handler(event)).rejects.toMatchObject({ kind: 'usage', message: expect.stringContaining(message) });
});
