import { symlinkSync, writeFileSync } from 'node:fs';
import http from 'node:http';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { emptyResult } from '../../lib/contracts/results/page-result.ts';
import { planFor, runPlan } from '../support/plan.ts';
import { scratchFolder } from '../support/scratch.ts';

const textAt = async (reference: string, page: string) => {
  const response = await fetch(new URL(reference, page));
  return response.ok ? response.text() : response.status;
};

/** Sends a path as it is written, which `fetch` would tidy first. */
const rawStatus = (page: string, rawPath: string, headers = {}) =>
  new Promise((resolve) =>
    http.get(page, { path: rawPath, headers }, (response) => resolve(response.resume().statusCode)),
  );

async function planFiles(files: Record<string, string>, named: string[]) {
  const folder = scratchFolder(files);
  return runPlan({ urls: named.map((name) => path.join(folder, name)) });
}

test('a folder gives every HTML file, whatever its name holds', async () => {
  const names = ['index.html', '100% #1?.html', 'B.HTM', 'a\\b.html', 'über uns/index.html'];
  const others = { 'app.js': '', '.cache/a.html': '', 'node_modules/a/index.html': '' };
  const { urls, paths } = await planFiles({ ...Object.fromEntries(names.map((name) => [name, name])), ...others }, [
    '.',
  ]);
  expect(paths).toEqual(['/', '/100%25%20%231%3F.html', '/B.HTM', '/a%5Cb.html', '/%C3%BCber%20uns/']);
  expect(await Promise.all(urls.map((url) => textAt('', url)))).toEqual(names);
});

test.runIf(process.platform === 'linux')('a name that is not UTF-8 is served', async () => {
  const folder = scratchFolder();
  writeFileSync(Buffer.from(`${folder}/\xfc.html`, 'latin1'), 'page');
  const { urls, paths } = await runPlan({ urls: [folder] });
  expect([paths, await textAt('', urls[0])]).toEqual([['/%FC.html'], 'page']);
});

test('clean URLs and index files are served, and a crawl knows them for the same pages', async () => {
  const folder = scratchFolder({ 'index.html': '', 'about.html': 'about', 'docs/index.html': 'docs', 'a.pdf': '' });
  const links = ['/index.html', '/about', '/about/', '/docs', '/docs/index.html#top', '/a.pdf', '/gone'];
  const { urls, paths } = await runPlan({ urls: [folder], crawl: true }, ({ url }) => ({
    links: links.map((link) => new URL(link, url).href),
  }));
  expect(paths).toEqual(['/', '/about.html', '/docs/', '/gone']);
  expect(await textAt('/about', urls[0])).toBe('about');
  expect((await fetch(`${urls[0]}docs?a`)).url).toBe(`${urls[0]}docs/?a`);
});

test('nothing hidden or outside the folder is served', async () => {
  const { urls } = await planFiles({ 'site/index.html': '', 'site/.env': '', 'site/.git/config': '', 'out.txt': '' }, [
    'site',
  ]);
  for (const asked of ['/../out.txt', '/%2e%2e/out.txt', '/..%2fout.txt', '/.env', '/%2Egit/config', '/%00']) {
    expect([asked, await rawStatus(urls[0], asked)]).toEqual([asked, 404]);
  }
  expect(await rawStatus(urls[0], '/', { host: 'other.test:80' })).toBe(403);
});

test('a link out of the folder is a gap, unless links are followed', async () => {
  const folder = scratchFolder({ 'site/index.html': '', 'site/real/a.html': '', 'lib.js': 'lib' });
  symlinkSync('../lib.js', path.join(folder, 'site/lib.js'));
  symlinkSync('real', path.join(folder, 'site/alias'));
  symlinkSync('..', path.join(folder, 'site/real/loop'));
  symlinkSync('gone', path.join(folder, 'site/broken.html'));
  const urls = [path.join(folder, 'site')];

  const kept = await runPlan({ urls });
  expect(kept.paths).toEqual(['/', '/real/a.html']);
  expect(await textAt('lib.js', kept.urls[0])).toBe(404);
  expect(kept.gaps).toEqual([
    { code: 'symlink-not-followed', message: expect.stringMatching(/lib\.js.*--follow-symlinks/) },
  ]);

  const followed = await runPlan({ urls, followSymlinks: true });
  expect([await textAt('lib.js', followed.urls[0]), followed.gaps]).toEqual(['lib', []]);
});

test.each([
  ['<link href="../css/a.css">', '/blog/post.html'],
  ['<link href=/css/a.css?v=1>', '/blog/post.html'],
  ['<link href="own.css">', '/blog/post.html'],
  ['<link href="../../gone.css"><a href="/">', '/post.html'],
])('a page with %s is served as %s', async (markup, served) => {
  const files = {
    'site/blog/post.html': markup,
    'site/blog/own.css': '@import url(../css/a.css);',
    'site/css/a.css': '',
  };
  expect((await planFiles(files, ['site/blog/post.html'])).paths).toEqual([served]);
});

test('a page may refer both above its site and from its root', async () => {
  const markup = '<link href="../lib/a.css"><link href="/css/b.css">';
  const { urls } = await planFiles({ 'site/a.html': markup, 'site/css/b.css': 'b', 'lib/a.css': 'a' }, ['site/a.html']);
  expect([await textAt('../lib/a.css', urls[0]), await textAt('/css/b.css', urls[0])]).toEqual(['a', 'b']);
});

test('files of one site share an origin, and a site inside it has its own', async () => {
  const rooted = '<link href="/a.css">';
  const files = {
    'index.html': rooted,
    'a.css': 'outer',
    'blog/b.html': '',
    'demo/c.html': rooted,
    'demo/a.css': 'inner',
  };
  const { urls, paths } = await planFiles(files, ['blog/b.html', 'demo/c.html', 'index.html']);
  expect(paths).toEqual(['/blog/b.html', '/c.html', '/']);
  expect(await Promise.all(urls.map((url) => textAt('/a.css', url)))).toEqual(['outer', 'inner', 'outer']);
});

test('a page is planned once under all its names, and keeps its URL from run to run', async () => {
  const folder = scratchFolder({ 'docs/a b.html': '' });
  const file = path.join(folder, 'docs/a b.html');
  const relative = path.relative('.', file);
  const urls = [
    file,
    pathToFileURL(file).href,
    relative.replaceAll('/', '\\'),
    folder,
    path.dirname(file),
    `${file}#/route`,
  ];
  const first = await runPlan({ urls });
  expect(first.paths).toEqual(['/docs/a%20b.html', '/docs/a%20b.html#/route']);
  const meanwhile = await runPlan({ urls });
  expect(meanwhile.urls).not.toEqual(first.urls);
  await first.plan.close();
  expect((await runPlan({ urls })).urls).toEqual(first.urls);
});

test('UTF-8 is announced only for a file that declares nothing', async () => {
  const { urls } = await planFiles({ 'a.html': 'ü', 'b.html': '<meta charset=latin1>' }, ['.']);
  const types = await Promise.all(urls.map(async (url) => (await fetch(url)).headers.get('content-type')));
  expect(types).toEqual(['text/html; charset=utf-8', 'text/html']);
});

test('a folder without pages is an error', async () => {
  await expect(planFor({ urls: [scratchFolder({ 'a.css': '' })] })).rejects.toThrow('holds no HTML files');
});

test.each([
  ['its stylesheets', '<link rel=stylesheet href="/app/v2/assets/a.css"><script src=/app/v2/gone.js></script>', {}, 1],
  ['its base element', '<base href="/app/v2/"><link rel=stylesheet href=assets/a.css>', {}, 1],
  ['--base', '', { base: 'app/v2' }, 0],
])('a folder is served under the base path from %s', async (_name, page, settings, warningCount) => {
  const folder = scratchFolder({ 'index.html': page, 'about.html': 'about', 'assets/a.css': 'a' });
  const links = ['/app/v2', '/app/v2/about', '/about.html', '/blog/'];
  const { urls, paths, warnings } = await runPlan({ urls: [folder], crawl: true, ...settings }, ({ url }) => ({
    links: links.map((link) => new URL(link, url).href),
  }));
  expect([paths, warnings.length]).toEqual([['/app/v2/', '/app/v2/about.html'], warningCount]);
  const files = ['assets/a.css', '/assets/a.css', 'gone.js'];
  expect(await Promise.all(files.map((file) => textAt(file, urls[0])))).toEqual(['a', 'a', 404]);
});

test('one stray reference makes no base path', async () => {
  const page = '<link href=/a.css><script src=/old/a.js></script><script src=//cdn.test/a.js></script>';
  expect((await planFiles({ 'index.html': page, 'a.css': '', 'a.js': '' }, ['.'])).paths).toEqual(['/']);
});

test('--spa answers routes with the index, and is suggested for a route without a file', async () => {
  const folder = scratchFolder({ 'index.html': 'app', 'a/about.html': 'about' });
  const { urls } = await runPlan({ urls: [folder], spa: true });
  const open = async (route: string) =>
    (await fetch(new URL(route, urls[0]), { headers: { accept: 'text/html' } })).text();
  expect([await open('/users/j.doe'), await open('/a/about'), await textAt('/api/me', urls[0])]).toEqual([
    'app',
    'about',
    404,
  ]);

  const plain = await runPlan({ urls: [folder] });
  const error = { code: 'http-error', message: '404.' };
  const messageFor = (route: string) =>
    plain.plan.complete(emptyResult(new URL(route, plain.urls[0]).href, { status: 'failed', error })).error?.message;
  expect(['/users/1', '/gone.html'].map(messageFor)).toEqual([
    "404. If the folder's index.html answers every route, pass --spa.",
    '404.',
  ]);
  await expect(planFor({ urls: [path.join(folder, 'a')], spa: true })).rejects.toThrow('--spa needs an index.html');
});

test("a run that is kept in the folder is left out, but not the site's own report.html", async () => {
  const files = { 'report.html': '', 'out/report.html': '', 'out/a.html': '', 'out/check-css-run/run.json': '' };
  expect((await planFiles(files, ['.'])).paths).toEqual(['/report.html', '/out/a.html']);
});
