import { expect, test } from 'vitest';
import { runCommand } from '../support/command.ts';
import { scratchFolder } from '../support/scratch.ts';
import { html, serve } from '../support/site.ts';

async function audit(args: string[], options?) {
  const { exit, stdout, stderr } = await runCommand(['-f', 'json', ...args], options);
  expect(stdout, stderr).not.toBe('');
  const report = JSON.parse(stdout);
  const pages = report.pages.map(({ url, status }) => `${new URL(url).pathname} ${status}`);
  return { exit, report, pages, output: stdout + stderr };
}

test('a crawl follows the links that a visitor gets', async () => {
  const leaves = ['/base/relative', '/area', '/svg', '/made', '/closed', '/framed', '/narrow'];
  const { origin, requests } = await serve({
    '/': html(`<base href=/base/><a href=relative#top>a</a><a href="http://[">bad</a><a href="javascript:void 0">script</a>
      <map><area href=/area></map><svg><a xlink:href=/svg></a></svg><a href=/leave> Log  out </a><a href=/private>p</a>
      <a href=/guide.txt>t</a><a href=/gone>g</a><div></div><iframe src=/frame></iframe><img name=baseURI>
      <script>
        document.body.insertAdjacentHTML('beforeend', '<a href=/made>m</a>');
        document.querySelector('div').attachShadow({ mode: 'closed' }).innerHTML = '<a href=/closed>c</a>';
        if (innerWidth < 500) document.body.insertAdjacentHTML('beforeend', '<a href=/narrow>n</a>');
      </script>`),
    '/frame': html('<a href=framed>f</a>'),
    '/guide.txt': 'text',
    '/robots.txt': 'User-agent: *\nDisallow: /private',
    ...Object.fromEntries(leaves.map((leaf) => [leaf, html('')])),
  });
  const { exit, report, pages } = await audit([
    '-s',
    'a',
    '--crawl',
    '--viewport=800x600',
    '--viewport=400x600',
    origin,
  ]);
  expect(pages).toEqual([
    '/ ok',
    '/base/relative ok',
    '/area ok',
    '/svg ok',
    '/guide.txt skipped',
    '/gone failed',
    '/made ok',
    '/closed ok',
    '/framed ok',
    '/narrow ok',
  ]);
  expect(exit).toBe(3);
  expect(report.pages[5].error.message).toContain(`Linked from ${origin}/`);
  expect(report.warnings.map(({ code }) => code)).toEqual(['robots-disallowed', 'logout-link']);
  expect(requests.filter(({ url }) => /leave|private/.test(url))).toEqual([]);
});

test('a local page gets its files from above it and from its root', async () => {
  const cwd = scratchFolder({
    'site/blog/über.html': html('<script src=../a.js></script><script src=/b.js></script>'),
    'site/a.js': "document.body.classList.add('ä')",
    'site/b.js': "document.body.classList.add('b')",
  });
  const { exit, report } = await audit(['-s', '.ä.b', 'site/blog/über.html'], { cwd });
  expect([exit, report.selectors[0].count]).toEqual([0, 1]);
});

test('flags win over a config file, whose secrets come from the environment', async () => {
  const { origin, requests } = await serve({ '/a': html('<p></p>') });
  const config = {
    sitemaps: [`${origin}/never.xml`],
    selectors: ['div'],
    viewports: ['400x500'],
    headers: { 'X-Key': '${KEY}', 'X-Mode': 'file' },
  };
  const cwd = scratchFolder({ 'audit.json': JSON.stringify(config) });
  const args = ['--config', 'audit.json', '-s', 'p', '--header', 'x-mode: flag', `${origin}/a`];
  const { report, pages, output } = await audit(args, { cwd, env: { KEY: 's3cret' } });
  expect(pages).toEqual(['/a ok']);
  expect(report).toMatchObject({ selectors: [{ selector: 'p', count: 1 }], views: [{ viewport: { width: 400 } }] });
  expect(requests[0].headers).toMatchObject({ 'x-key': 's3cret', 'x-mode': 'flag' });
  expect(output).not.toContain('s3cret');
});

test('--list prints the pages of standard input, and loads none', async () => {
  const { origin, requests } = await serve({});
  const input = ['/a', '/old/b', '/a#top', '/c', '/d'].map((page) => origin + page).join('\r\n');
  const listed = await runCommand(['--list', '--urls', '-', '--exclude', '/old/', '--max-pages', '2'], { input });
  expect(listed).toMatchObject({
    exit: 3,
    stdout: `${origin}/a\n${origin}/c\n`,
    stderr: expect.stringContaining('--max-pages 2'),
  });
  expect(requests).toEqual([]);
});

test('--list prints the HTML pages of a crawl, which goes on where its start redirects', async () => {
  const site = await serve({ '/': html('<a href=/a></a><a href=/b.txt></a>'), '/a': html(''), '/b.txt': '' });
  const old = await serve({ '/': { status: 301, headers: { location: site.origin } } });
  const { exit, stdout } = await runCommand(['--list', '--crawl', '-f', 'json', old.origin]);
  expect([exit, JSON.parse(stdout)]).toEqual([0, [`${old.origin}/`, `${site.origin}/a`]]);
});

test('--list of a crawl passes over the swaps and sources of the audit', async () => {
  const { origin } = await serve({ '/': html('') });
  const cwd = scratchFolder({ 'a.css': 'p{top:0}' });
  const ended = await runCommand(['--list', '--crawl', '--swap', 'a.css', '--source', 'absent', origin], { cwd });
  expect(ended).toMatchObject({ exit: 0, stdout: `${origin}/\n`, stderr: '' });
});

test('a folder and its index file count once, if they are the same page', async () => {
  const home = html('<a href=/index.html></a><a href=/a/></a><a href=/a/index.html></a>');
  const { origin } = await serve({ '/': home, '/index.html': home, '/a/': html(''), '/a/index.html': html('<p></p>') });
  const { report, pages } = await audit(['-s', 'a', '--crawl', origin]);
  expect(pages).toEqual(['/ ok', '/index.html skipped', '/a/ ok', '/a/index.html ok']);
  expect(report.selectors[0].count).toBe(3);
});

test('a crawl follows translations, and ends where a parameter only reorders the same rows', async () => {
  const list = ({ url }) => {
    const turn = Number(new URL(url, 'http://site').searchParams.get('turn'));
    const rows = ['tea', 'jam', 'egg'].map((_, index, all) => `<p class="row row-${turn}">${all[(index + turn) % 3]}`);
    return html(
      `<link rel=alternate hreflang=ar href=/ar><a href="?turn=${turn + 1}">${turn}</a>${rows.join('')} 12:00:${turn}`,
    );
  };
  const { origin } = await serve({ '/': list, '/ar': html('') });
  const { exit, report, pages } = await audit(['-s', 'p', '--crawl', origin]);
  expect([exit, pages.length, pages[1]]).toEqual([0, 22, '/ar ok']);
  expect(report.warnings[0].message).toContain(`left 1 link to ${origin}/.`);
});

test('a run is resumed by its folder and its secrets alone, from anywhere', async () => {
  const cwd = scratchFolder({ 'dist/index.html': html('<p>'), 'other/secrets.json': '{"cookies":{"sid":"s3cret"}}' });
  const first = await audit(['-s', 'p', '--no-screenshots', '--cookie', 'sid=s3cret', '-p', 'dist/run', 'dist'], {
    cwd,
  });
  const resume = ['--resume', '-p', '../dist/run'];
  const elsewhere = { cwd: `${cwd}/other` };
  expect((await audit([...resume, '--config', 'secrets.json'], elsewhere)).report).toEqual(first.report);
  expect((await runCommand(resume, elsewhere)).stderr).toContain('secrets that a run does not keep: cookies');
  expect((await runCommand(['--resume', '-p', '.'], elsewhere)).stderr).toContain('holds no run to resume');
});
