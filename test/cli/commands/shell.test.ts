import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { PNG } from 'pngjs';
import { afterAll, expect, onTestFinished, test, vi } from 'vitest';
import { closeIdleBrowsers } from '../../../lib/browser/pool/browsers.ts';
import { complete } from '../../../lib/cli/shell/completion.ts';
import { addToHistory, readHistory } from '../../../lib/cli/shell/history.ts';
import { OpenPages } from '../../../lib/cli/shell/open-pages.ts';
import { requestSchema } from '../../../lib/contracts/index.ts';
import { folderStore } from '../../../lib/store/folder-store.ts';
import { runCommand } from '../../support/command.ts';
import { scratchFolder } from '../../support/scratch.ts';
import { html, serve } from '../../support/site.ts';

const SHEET = '<link rel=stylesheet href=/site.css>';
const { signal } = new AbortController();
const squeezed = (text: string) => text.replace(/ +/g, ' ');

function openPages(settings = {}) {
  const pages = new OpenPages(requestSchema.parse(settings));
  onTestFinished(() => pages.end());
  return pages;
}

afterAll(closeIdleBrowsers);

test('no mistake ends a script, in whatever encoding it was saved', async () => {
  const script = ['# a comment', 'help a b', 'count', 'cuont a', 'count a', 'open ftp://x', 'close 1', 'browser lynx'];
  const ending = ['echo "two  spaces" it\'s', 'help where', 'exit', 'echo too late'];
  const input = Buffer.from(`\ufeff${[...script, ...ending].join('\r\n')}`, 'utf16le');
  const { exit, stdout, stderr } = await runCommand(['shell'], { input });
  expect(stderr.split('\n')).toEqual([
    'help: wrong number of args',
    '  help [COMMAND]  explain a command, or list them all',
    'count: wrong number of args',
    '  count SELECTOR  count its matches on each page and on all',
    'Unknown command "cuont". Did you mean "count"?',
    'No page is open. Start with: open URL',
    '"ftp://x" is no http or https URL, file or folder.',
    '"1" is not one open page. Type pages for their numbers.',
    'unknown browser "lynx": use one of chrome, firefox, webkit',
    '',
  ]);
  expect([exit, stdout]).toEqual([
    0,
    "two  spaces it's\n  where SELECTOR  show the path and opening tag of its matches\n",
  ]);
});

test('it counts, locates, pictures and judges pages that were each loaded once', async () => {
  const { origin, requests } = await serve({
    '/a': html(`${SHEET}<nav id=top><a class=btn>1</a> <a class=btn hidden>2</a></nav>`),
    '/b': html(`${SHEET}<p class=note>3</p>`),
    '/site.css': '.btn { top: 0 }\n.note, .dead { top: 0 }\n.gone { top: 0 }',
  });
  const cwd = scratchFolder();
  const script = `open ${origin}/a ${origin}/b ${origin}/missing
    count nav > a[
    count nav > a
    where #top .btn
    explain #top .btn
    shot .btn
    unused
    close b
    pages
    unused note`;
  const { exit, stdout, stderr } = await runCommand(['shell'], { input: script, cwd });
  const output = squeezed(stdout.replaceAll(origin, ''));

  expect([exit, stderr.split('\n')[0]]).toEqual([0, 'nav > a[ is not a valid selector.']);
  expect(output).toMatch(/^1 \/a t\n2 \/b t\n \/missing not opened: .*404/);
  expect(output).toContain('Page nav > a\n/a 2\n/b 0\nTotal on 2 pages 2\n');
  expect(output).toContain('/a 2 matches\n nav#top > a.btn:nth-of-type(1)\n <a class="btn">\n');
  expect(output).toContain('nav#top > a.btn:nth-of-type(2) (hidden)\n');
  expect(output).toContain('.btn { top: 0 } site.css:1 2 elements\n');
  expect(output).toContain('/site.css 2 unused selectors\n 2:1 .dead\n 3:1 .gone\n\nUnused: 1 of 3 rules');
  expect(output).toContain('Closed 1 page.\n1 /a t\n/site.css 1 unused selector\n 2:1 .note\n');
  expect(
    requests
      .map(({ url }) => url)
      .filter((url) => /^\/[ab]$/.test(url))
      .sort(),
  ).toEqual(['/a', '/b']);

  const files = stdout.match(/^check-css-shots.*png$/gm)!;
  expect(files).toHaveLength(1);
  const { data } = PNG.sync.read(readFileSync(path.join(cwd, files[0])));
  expect(data.includes(Buffer.of(255, 0, 0, 255))).toBe(true);
  expect(existsSync(path.join(cwd, 'report.json'))).toBe(false);
});

test('local pages opened one by one share their stylesheet, and opening again shows an edit', async () => {
  const link = '<link rel=stylesheet href=../site.css>';
  const folder = scratchFolder({
    'one/a.html': html(`${link}<p class=a>`),
    'two/b.html': html(`${link}<p class=b>`),
    'site.css': '.a {} .b {}',
  });
  const pages = openPages();
  const statuses = async () =>
    (await pages.ask({ selectors: [] }, signal)).stylesheets.map(({ rules }) =>
      rules.map(({ selectors }) => selectors[0].status),
    );

  await pages.open([path.join(folder, 'one/a.html')], signal);
  await pages.open([path.join(folder, 'two/b.html')], signal);
  expect(await statuses()).toEqual([['used', 'used']]);

  writeFileSync(path.join(folder, 'site.css'), '.a {} .b {} .c {}');
  await pages.open([folder], signal);
  expect(pages.list).toHaveLength(2);
  expect(await statuses()).toEqual([['used', 'used', 'unused']]);
});

test('another browser takes over the open pages, unless it is missing', async () => {
  const marker =
    "<p><script>document.querySelector('p').className = /Firefox/.test(navigator.userAgent) ? 'fox' : 'other'</script>";
  const { origin } = await serve({ '/': html(marker) });
  const [pages, broken] = [openPages(), openPages({ firefoxPath: '/no/such/firefox' })];
  for (const each of [pages, broken]) await each.open([origin], signal);

  await pages.useBrowser('firefox', signal);
  await expect(broken.useBrowser('firefox', signal)).rejects.toMatchObject({ code: 'browser-missing' });
  expect((await pages.ask({ selectors: ['.fox'] }, signal)).selectors[0].count).toBe(1);
  expect((await broken.ask({ selectors: ['.other'] }, signal)).selectors[0].count).toBe(1);
});

test('a whole-page picture does not make the page fold as on a phone', async () => {
  const { origin } = await serve({
    '/': html(`<h1 style="height: 2000px">x</h1><script>
      const fold = () => innerWidth < 480 && document.body.classList.add('folded');
      addEventListener('resize', fold);
      matchMedia('(max-width: 480px)').addEventListener('change', fold);
    </script>`),
  });
  const pages = openPages();
  await pages.open([origin], signal);
  const store = folderStore(scratchFolder());
  for (let shots = 0; shots < 3; shots++) await pages.ask({ selectors: ['h1'] }, signal, store);
  expect((await pages.ask({ selectors: ['.folded'] }, signal)).selectors[0].count).toBe(0);
});

test('a stopped question costs no page', async () => {
  const { origin } = await serve({ '/': html('<p>') });
  const pages = openPages();
  await pages.open([origin], signal);
  const stop = new AbortController();
  const asking = pages.ask({ selectors: ['p'] }, stop.signal);
  stop.abort();
  await asking.catch(() => {});
  expect(await pages.ask({ selectors: ['p'] }, signal)).toMatchObject({ complete: true, selectors: [{ count: 1 }] });
});

test('more pages than the shell holds are refused before any is loaded', async () => {
  const { origin, requests } = await serve({});
  const urls = Array.from({ length: 51 }, (_, index) => `${origin}/${index}`);
  await expect(openPages().open(urls, signal)).rejects.toThrow('That makes 51 pages, and the shell holds 50.');
  expect(requests).toEqual([]);
});

test("it completes commands and the open pages' classes", async () => {
  const { origin } = await serve({ '/': html('<p class="btn btn-main md:w-1/2 2xl">') });
  const pages = openPages();
  await pages.open([origin], signal);
  const lines = ['c', 'help wh', 'browser f', 'count nav p.bt', 'where .md\\:', 'shot ', 'count p', 'echo .b'];
  expect(await Promise.all(lines.map((line) => complete(line, pages)))).toEqual([
    [['close ', 'count '], 'c'],
    [['where '], 'wh'],
    [['firefox'], 'f'],
    [['.btn', '.btn-main'], '.bt'],
    [['.md\\:w-1\\/2'], '.md\\:'],
    [['.\\32 xl', '.btn', '.btn-main', '.md\\:w-1\\/2'], ''],
    [[], ''],
    [[], '.b'],
  ]);
});

test('history is kept newest first, each line once, and without passwords', () => {
  vi.stubEnv('XDG_STATE_HOME', scratchFolder());
  onTestFinished(() => void vi.unstubAllEnvs());
  for (const line of [
    'opne https://ann:secret@a.test/',
    'pages',
    'open https://ann:secret@a.test/',
    ' ',
    'count a:not([href$="@b"])',
    'pages',
  ])
    addToHistory(line);
  expect(readHistory()).toEqual(['pages', 'count a:not([href$="@b"])', 'open https://a.test/', 'opne https://a.test/']);
});

test('a config file gives its secrets and steps, and neither its pages nor its folder', async () => {
  const site = await serve({
    '/': html('<button onclick="this.after(document.createElement(`hr`))">x</button><a href=/b>b</a>'),
  });
  const config = {
    sitemaps: [`${site.origin}/sitemap.xml`],
    crawl: true,
    path: 'out',
    failOn: ['unused'],
    headers: { a: 'file', b: 'file' },
    steps: [{ click: 'button' }],
  };
  const cwd = scratchFolder({ 'audit.json': JSON.stringify(config) });
  const args = ['shell', '--config', 'audit.json', '--header', 'b: flag', site.origin];
  const { stdout, stderr } = await runCommand(args, { cwd, input: 'count hr' });
  expect([stderr, squeezed(stdout)]).toEqual(['', expect.stringContaining('Total on 1 page 1\n')]);
  expect(site.requests.map(({ url, headers: { a, b } }) => [url, a, b])).toEqual([['/', 'file', 'flag']]);
  expect(existsSync(path.join(cwd, 'out'))).toBe(false);
});

test('swap tries files on the open pages, and leaves the pages as they were', async () => {
  const { origin } = await serve({ '/': html(`${SHEET}<b></b><i></i>`), '/site.css': 'b { order: 1 }' });
  const cwd = scratchFolder({ 'site.css': 'b, i { order: 2 }', 'same.css': 'b{order:1}', '_a.scss': '', 'b.scss': '' });
  const input = 'swap site.css\nswap _a.scss\nswap site.css=same.css\ncount link';
  const { stdout, stderr } = await runCommand(['shell', origin], { cwd, input });
  expect(stdout).toContain(`site.css replaces ${origin}/site.css on 1 page\n\n2 elements change on 1 of 1 page\n`);
  expect(squeezed(stdout)).toMatch(/No element changes on 1 page\n[^]*Total on 1 page 1\n/);
  expect(stderr).toMatch(/^_a\.scss is a partial/);
  const [choices] = await complete(`swap a.css=${cwd}/`, openPages());
  expect(choices.map((choice) => path.basename(choice))).toEqual(['b.scss', 'same.css', 'site.css']);
});
