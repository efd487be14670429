import { execFileSync } from 'node:child_process';
import { symlinkSync, truncateSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { brotliCompressSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { classPlaceFinder } from '../../lib/evidence/sources/mentions.ts';
import { requestSchema } from '../../lib/contracts/request/request.ts';
import { readSources } from '../../lib/run/read-sources.ts';
import { packSourceFacts, unpackSourceFacts } from '../../lib/run/source-facts.ts';
import { scratchFolder } from '../support/scratch.ts';
import { factsOf } from '../support/sources.ts';

const PAGE = '<p class=a>';
const pages = (...names: string[]) => Object.fromEntries(names.map((name) => [name, PAGE]));

/** Reads sources below a folder, and gives paths from there. */
async function read(folder: string, sources: string[], ignoreEvidence: string[] = []) {
  const absolute = sources.map((source) => source.replace(/^!?/, `$&${folder}/`));
  const facts = await readSources(requestSchema.parse({ sources: absolute, ignoreEvidence }));
  const local = (file: string) => path.relative(folder, file);
  return { ...facts, files: facts.files.map(local), stylesheets: facts.stylesheets.map(local) };
}

test('a folder is read without what is ignored, installed, secret, binary or written by check-css', async () => {
  const folder = scratchFolder({
    ...pages('.git/HEAD', 'app/a.html', 'app/.hidden/b.html', 'app/tmp/c.html', 'app/d.gen.js', 'app/keep.gen.js'),
    ...pages('app/node_modules/e.js', 'app/.env.local', 'app/tls.key', 'app/config/secrets.yml', 'app/a.css.map'),
    ...pages('app/out/check-css-run/run.json', 'app/out/report.html', 'app/out/own.html', 'app/a.scss'),
    '.gitignore': '\uFEFFtmp/\r\n*.gen.js\r\n',
    'app/.gitignore': '!keep.gen.js',
    'app/baseline.json': '{ "formatVersion": 1, "complete": true }',
    'app/blob': Uint8Array.from({ length: 200 }, (_, index) => index),
  });
  symlinkSync(path.join(folder, 'app'), path.join(folder, 'app/loop'));
  symlinkSync(path.join(folder, 'app/.env.local'), path.join(folder, 'app/settings.txt'));
  expect(await read(folder, ['app'])).toMatchObject({
    files: ['app/.hidden/b.html', 'app/a.html', 'app/keep.gen.js', 'app/out/own.html'],
    stylesheets: ['app/a.scss'],
    warnings: [],
    gaps: [],
  });
});

test('what is named outright is read, unless it is a secret', async () => {
  const names = ['build/a.html', 'build/deep/b.html', 'node_modules/kit/c.js', 'd.log', '.env'];
  const folder = scratchFolder({ ...pages('.git/HEAD', ...names), '.gitignore': 'build\n*.log' });
  const { files, warnings } = await read(folder, ['build', 'node_modules/kit', 'd.log', '.env', 'build/a.html']);
  expect(files).toEqual(['build/a.html', 'build/deep/b.html', 'd.log', 'node_modules/kit/c.js']);
  expect(warnings).toEqual([{ code: 'source-secret', message: expect.stringMatching(/never read.*\.env/) }]);
});

test('globs pick files and folders, and ! leaves them out', async () => {
  const folder = scratchFolder(pages('a/x.erb', 'a/y.rb', 'a/[id]/z.erb', 'b/views/v.html', 'b/views/old/w.html'));
  const filesOf = async (...sources: string[]) => (await read(folder, sources)).files;
  expect(await filesOf('**/*.erb')).toEqual(['a/[id]/z.erb', 'a/x.erb']);
  expect(await filesOf('a/*.{rb,erb}')).toEqual(['a/x.erb', 'a/y.rb']);
  expect(await filesOf('a/[id]/*.erb')).toEqual(['a/[id]/z.erb']);
  expect(await filesOf('*/views', '!**/old')).toEqual(['b/views/v.html']);
  expect(await filesOf('b\\views', '!b/views/v.html')).toEqual(['b/views/old/w.html']);
});

test.each([
  [['a', 'missing'], /missing: there is no such file or folder/],
  [['a/*.erb'], /\*\.erb: no file matches it/],
  [['images'], /images: no file was found in it/],
  [['!a'], /only leaves files out/],
])('%j is refused', async (sources, message) => {
  const reading = read(scratchFolder(pages('a/x.html', 'images/x.png')), sources);
  await expect(reading).rejects.toMatchObject({ code: 'source-unreadable', message: expect.stringMatching(message) });
});

test('any usual encoding reads alike', async () => {
  const text = '<p>\r\n<p class="déjà">';
  const wide = Buffer.from(text, 'utf16le');
  const saved = [
    text,
    `\uFEFF${text}`,
    Buffer.from(text, 'latin1'),
    wide,
    Buffer.from(`\uFEFF${text}`, 'utf16le').swap16(),
  ];
  const folder = scratchFolder(Object.fromEntries(saved.map((bytes, index) => [`${index}.view`, bytes])));
  const { sources } = classPlaceFinder(await read(folder, ['.']))('déjà');
  expect(sources).toEqual(saved.map((_, index) => ({ file: `${index}.view`, line: 2 })));
});

test('a text that is too large is a gap', async () => {
  const folder = scratchFolder({ 'a.html': PAGE, 'dump.sql': 'x '.repeat(4096) });
  truncateSync(path.join(folder, 'dump.sql'), 20 * 2 ** 20 + 1);
  expect((await read(folder, ['.'])).gaps).toEqual([
    { code: 'source-unreadable', message: expect.stringMatching(/dump\.sql \(it is over the limit of 20 MB\).*!PATH/) },
  ]);
});

test('a project that is large enough for threads gives the facts of one read in order', async () => {
  const names = Array.from({ length: 100 }, (_, index) => `${100 + index}.html`);
  const folder = scratchFolder(
    Object.fromEntries(names.map((name) => [name, `<p class="all n${name}">`.padEnd(20_000)])),
  );
  const facts = await read(folder, ['.']);
  expect(classPlaceFinder(facts)('all').sources).toEqual(names.map((file) => ({ file, line: 1 })));
});

test('evidence that is set aside leaves the other places of a name', async () => {
  const folder = scratchFolder({ 'a.html': PAGE, 'b.html': `${PAGE}\n${PAGE}` });
  const { sources } = classPlaceFinder(await read(folder, ['.'], ['a.html', 'b.html:1']))('a');
  expect(sources).toEqual([{ file: 'b.html', line: 2 }]);
});

test('packed facts unpack as they were, and nothing else unpacks', async () => {
  const facts = factsOf({ 'a.html': '<p class="a b-{{ c }}">' });
  expect(JSON.parse(await unpackSourceFacts(await packSourceFacts(facts)))).toEqual(facts);
  const padded = JSON.stringify(facts) + ' '.repeat(32 * 2 ** 20);
  const packed = ['{}', padded].map((json) => brotliCompressSync(json, { params: { 1: 1 } }).toString('base64'));
  for (const each of ['AAAA', ...packed]) {
    await expect(unpackSourceFacts(each)).rejects.toMatchObject({ code: 'invalid-request' });
  }
});

test.runIf(process.platform === 'linux')(
  'a source whose name is not UTF-8 is a gap, and a picture is none',
  async () => {
    const folder = scratchFolder(pages('app/a.html'));
    for (const name of ['größe.html', 'größe.png'])
      writeFileSync(Buffer.concat([Buffer.from(`${folder}/app/`), Buffer.from(name, 'latin1')]), PAGE);
    expect(await read(folder, ['app'])).toMatchObject({
      files: ['app/a.html'],
      gaps: [{ code: 'source-unreadable', message: expect.stringContaining('e.html (its name is not UTF-8). If') }],
    });
  },
);

test('a stop while the folders are searched is a cancelled run', async () => {
  const request = requestSchema.parse({ sources: [scratchFolder(pages('a.html'))] });
  await expect(readSources(request, { signal: AbortSignal.abort() })).rejects.toMatchObject({ code: 'cancelled' });
});

test('a file that git tracks is read although .gitignore fits it', async () => {
  const names = ['app/a.html', 'app/logs/list.html', 'app/logs/old.html', 'app/b.gen.html'];
  const folder = scratchFolder({ ...pages(...names), '.gitignore': 'logs\n*.gen.html' });
  execFileSync('git', ['init', '-q'], { cwd: folder });
  execFileSync('git', ['add', '-f', 'app/logs/list.html'], { cwd: folder });
  expect((await read(folder, ['app'])).files).toEqual(['app/a.html', 'app/logs/list.html']);
  expect((await read(folder, ['app/*.html'])).files).toEqual(['app/a.html', 'app/b.gen.html']);
});

test('a named folder that ignores all its files is read, and a named binary file is a gap', async () => {
  const folder = scratchFolder({
    'cache/a.php': PAGE,
    'cache/.gitignore': '*',
    'site.dll': new Uint8Array(99).fill(1),
  });
  expect(await read(folder, ['cache', 'site.dll'])).toMatchObject({
    files: ['cache/a.php'],
    gaps: [{ code: 'source-unreadable', message: expect.stringContaining('site.dll (it is binary') }],
  });
});

test('of the dependencies, the templates are read', async () => {
  const templates = ['.venv/lib/kit/templates/a.html', 'node_modules/kit/b.njk', 'vendor/kit/views/c.php'];
  const others = ['.venv/pyvenv.cfg', 'node_modules/tool/d.njk', 'vendor/kit/src/E.php', 'vendor/kit/tests/f.twig'];
  const folder = scratchFolder({
    ...pages('.git/HEAD', 'app/a.html', ...templates, ...others),
    '.gitignore': 'vendor\n.venv',
    'package.json': '{ "dependencies": { "kit": "1" }, "devDependencies": { "tool": "1" } }',
  });
  expect((await read(folder, ['app'])).files).toEqual([...templates, 'app/a.html'].sort());
  expect((await read(folder, ['.'])).files).toEqual([...templates, 'app/a.html', 'package.json'].sort());
  expect((await read(folder, ['app', '!vendor', '!.venv', '!node_modules'])).files).toEqual(['app/a.html']);
});
