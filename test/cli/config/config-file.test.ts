import path from 'node:path';
import { expect, test } from 'vitest';
import { readConfigFile } from '../../../lib/cli/config/config-file.ts';
import { requestSchema } from '../../../lib/contracts/request/request.ts';
import { scratchFolder } from '../../support/scratch.ts';

const read = (content, environment = {}) =>
  readConfigFile(path.join(scratchFolder({ 'audit.json': content }), 'audit.json'), requestSchema, environment);

const COMMENTED = '// ours\r\n{ "$schema": "x", /* why */ "selectors": [".über",], }';
test.each([
  ['UTF-8 with a mark', `\uFEFF${COMMENTED}`],
  ['UTF-16', Buffer.from(`\uFEFF${COMMENTED}`, 'utf16le')],
  ['windows-1252', Buffer.from(COMMENTED, 'latin1')],
])('comments and trailing commas are read in %s', async (_, content) => {
  expect(await read(content)).toEqual({ selectors: ['.über'] });
});

test('references to the environment are filled in once', async () => {
  const headers = { a: 'Bearer ${TOKEN}', b: '${GONE:-x}', c: '$${TOKEN} $TOKEN' };
  expect(await read(JSON.stringify({ headers }), { TOKEN: '"$&${GONE}' })).toEqual({
    headers: { a: 'Bearer "$&${GONE}', b: 'x', c: '${TOKEN} $TOKEN' },
  });
});

test('all problems are named at once, and no value from the environment is shown', async () => {
  const config = { selecters: [], proxy: '${EMPTY}', concurrency: '${TOKEN}' };
  const error = await read(JSON.stringify(config), { TOKEN: 's3cret'.repeat(30), EMPTY: '' }).catch((thrown) => thrown);
  expect(error.message.split('\n').slice(1)).toEqual([
    'proxy: the environment variable EMPTY is not set, or is empty',
    'concurrency: must be a number, not "${TOKEN}"',
    'selecters: unknown key: did you mean "selectors"?',
  ]);
});

test("relative paths start from the file's folder", async () => {
  const config = {
    urls: ['site\\dist', 'a.test/x', 'mirror.test', 'https://a.test/'],
    urlLists: ['-', 'pages.txt'],
    path: '../out',
    chromePath: 'chromium',
  };
  const folder = scratchFolder({ 'ci/audit.json': JSON.stringify(config), 'ci/mirror.test/index.html': '' });
  const at = (name) => path.join(folder, name);
  expect(await readConfigFile(at('ci/audit.json'), requestSchema)).toEqual({
    urls: [at('ci/site/dist'), 'a.test/x', at('ci/mirror.test'), 'https://a.test/'],
    urlLists: ['-', at('ci/pages.txt')],
    path: at('out'),
    chromePath: 'chromium',
  });
});

test.each([
  ['{\n  "path": "C:\\site" }', 'line 2, column 11: a backslash must be doubled'],
  ['{ “urls”: [] }', 'line 1, column 3: this is not JSON'],
  ['{ "urls": [],\n"urls": [] }', 'line 2, column 1: this key was given before'],
  ['['.repeat(100_000), 'more than 100 levels'],
  ['[]', 'it must hold an object'],
  ['', 'a value is missing'],
])('a broken file is refused with its place (%#)', async (content, message) => {
  await expect(read(content)).rejects.toThrow(message);
});
