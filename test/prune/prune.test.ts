import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { runCommand } from '../support/command.ts';
import { scratchFolder } from '../support/scratch.ts';
import { html, serve } from '../support/site.ts';

const link = (href: string, more = '') => `<link rel=stylesheet href="${href}" ${more}>`;

async function audited(args: string[], files = {}, exit = 0) {
  const cwd = scratchFolder(files);
  const audit = await runCommand(['-p', 'run', '--no-screenshots', '--whole-site', ...args], { cwd });
  expect(audit.exit, audit.stdout + audit.stderr).toBe(exit);
  return {
    cwd,
    prune: (...more: string[]) => runCommand(['prune', 'run', '--out', 'out', ...more], { cwd }),
    written(encoding: BufferEncoding = 'utf8') {
      const entries = readdirSync(path.join(cwd, 'out'), { recursive: true, withFileTypes: true });
      const paths = entries
        .filter((entry) => entry.isFile())
        .map(({ parentPath, name }) => path.join(parentPath, name));
      return Object.fromEntries(
        paths.map((file) => [path.relative(path.join(cwd, 'out'), file), readFileSync(file, encoding)]),
      );
    },
    /** Makes the run wrong, as a faulty verdict would. */
    callUnused(pattern: RegExp) {
      const file = path.join(cwd, 'run/report.json');
      const report = JSON.parse(readFileSync(file, 'utf8'));
      const selectors = report.stylesheets.flatMap(({ rules }) => rules.flatMap((rule) => rule.selectors));
      for (const judged of selectors) if (pattern.test(judged.selector)) judged.status = 'unused';
      writeFileSync(file, JSON.stringify(report));
    },
  };
}

/** A page with a live rule in each kind of stylesheet and tree. */
async function variedSite() {
  const cdnCss = '.from-cdn{z-index:3}.dead{top:0}';
  const cdn = await serve({ '/lib.css': { body: cdnCss, headers: { 'access-control-allow-origin': '*' } } });
  const hash = createHash('sha256').update(cdnCss).digest('base64');
  const site = await serve({
    '/': {
      headers: { 'content-security-policy': `style-src 'self' ${cdn.origin}` },
      body: html(
        `${link('/css/main.css?v=1')}${link(`${cdn.origin}/lib.css`, `crossorigin integrity="sha256-${hash}"`)}
        <p class=plain></p><p class=imported></p><p class=from-cdn></p><p class=marked></p><p class=fades></p>
        <div><template shadowrootmode=closed>${link('/part.css')}<b class=shadowed></b></template></div>
        <iframe src=/frame></iframe>`,
      ),
    },
    '/frame': html(`${link('/part.css')}<i class=framed></i>`),
    '/css/main.css': `@import "middle.css";\n.dead{top:0}\n.plain,.dead{height:9px}\n.marked::after{content:"x"}\np{transition:opacity 99s}\n.fades{opacity:.5}\n`,
    '/css/middle.css': {
      delayMs: 50,
      body: '@import "deep.css" layer(a);.dead{top:0}',
      headers: { 'cache-control': 'no-store' },
    },
    '/css/deep.css': {
      delayMs: 50,
      body: '.dead{top:0}.imported{z-index:2}',
      headers: { 'cache-control': 'no-store' },
    },
    '/part.css': '.shadowed{z-index:4}.dead{top:0}.framed{z-index:5}',
  });
  return { url: `${site.origin}/`, cdnFolder: new URL(cdn.origin).host.replace(':', '_') };
}

test('writes each stylesheet at its path, and verifies them', async () => {
  const { url, cdnFolder } = await variedSite();
  const { prune, written } = await audited([url]);
  const { exit, stdout } = await prune();
  expect(written()).toEqual({
    'css/main.css': `@import "middle.css";\n.plain{height:9px}\n.marked::after{content:"x"}\np{transition:opacity 99s}\n.fades{opacity:.5}\n`,
    'css/middle.css': '@import "deep.css" layer(a);',
    'css/deep.css': '.imported{z-index:2}',
    'part.css': '.shadowed{z-index:4}.framed{z-index:5}',
    [`${cdnFolder}/lib.css`]: '.from-cdn{z-index:3}',
  });
  expect(stdout).toMatch(/Saved 67 B \(\d+%\), or \d+ B \(\d+%\) gzipped/);
  expect(stdout).toContain(`on 1 page, in chrome at 1280x800:\n  ${url}  as loaded\n`);
  expect(stdout).toContain(`integrity hash for ${cdnFolder}/lib.css`);
  expect(stdout).not.toContain('which no page applied');
  expect([exit, stdout.split('\n').at(-2)]).toEqual([0, 'Verified: no computed style differs.']);
});

test('verification fails when a live rule is dropped, wherever it is', async () => {
  const { url } = await variedSite();
  const first = await audited([url]);
  first.callUnused(/plain|imported|from-cdn|marked/);
  const { exit, stdout } = await first.prune();
  expect(exit).toBe(1);
  expect(stdout.split('Do not use it.\n')[1]).toBe(`  ${url} at 1280x800, as loaded
    body > p.plain:nth-of-type(1)  height: 9px → auto
    body > p.imported:nth-of-type(2)  z-index: 2 → auto
    body > p.from-cdn:nth-of-type(3)  z-index: 3 → auto
    body > p.marked:nth-of-type(4)::after  content: "x" → none
`);
  const second = await audited([url]);
  second.callUnused(/fades|shadowed|framed/);
  expect((await second.prune()).stdout.split('as loaded\n')[2])
    .toBe(`    body > p.fades:nth-of-type(5)  opacity: 0.5 → 1
    body > div >>> b.shadowed  z-index: 4 → auto
    body > i.framed  z-index: 5 → auto
`);
});

test('a page that never holds still is no difference, and what a custom property does on hover is one', async () => {
  const { origin } = await serve({
    '/': html(`${link('/a.css')}<p class=spin></p><input id=blink type=checkbox><p id=slide></p><p id=waves></p>
      <svg><rect><animate attributeName=opacity from=0 to=1 dur=1s repeatCount=indefinite /></rect></svg><script>
      setInterval(() => (blink.checked = !blink.checked), 7);
      (function move(time) { slide.style.top = time + 'px'; requestAnimationFrame(move); })(0);
      waves.animate({ opacity: [0, 1] }, { duration: 300, iterations: Infinity });</script>`),
    '/a.css':
      '@keyframes turn{to{rotate:1turn}}.spin,.spin::before{content:"";animation:turn 1s infinite}.dead{top:0}' +
      '#blink{transition:color 1s}#blink:checked{color:red}#waves{--depth:2}p:hover{z-index:var(--depth)}',
  });
  const { prune, callUnused } = await audited([origin]);
  expect(await prune()).toMatchObject({ exit: 0, stdout: expect.stringContaining('Verified') });
  callUnused(/waves/);
  expect((await prune('--out', 'other')).stdout).toMatch(/as loaded\n {4}p#waves {2}z-index: 2 → auto \(hover\)\n$/);
});

test('a class that a script adds is staged', async () => {
  const { origin } = await serve({
    '/': html(`${link('/a.css')}<p class=menu onclick="this.classList.add('open')"></p>`),
    '/a.css': '.menu.open{z-index:1}',
  });
  const { prune, callUnused } = await audited([origin]);
  callUnused(/open/);
  expect(await prune()).toMatchObject({ exit: 1, stdout: expect.stringContaining('z-index: 1 → auto (.open)') });
});

test('what a server stamps on each answer is no difference', async () => {
  let count = 0;
  const stamped = (css: string) => () => `/* ${++count} */ ${css.replace('STAMP', `${count}`)}`;
  const { origin } = await serve({
    '/': html(`${link('/a.css')}<p><b></b></p>`),
    '/a.css': stamped('@import "b.css"; p { cursor: url(a.png?t=STAMP), auto } .dead { cursor: auto }'),
    '/b.css': stamped('b { cursor: url(b.png?t=STAMP), auto }'),
  });
  const { prune } = await audited([origin]);
  expect(await prune()).toMatchObject({ exit: 0, stdout: expect.stringMatching(/a\.css +1 [^]*Verified/) });
});

test('checks each viewport and step, behind the secrets that it is given again', async () => {
  const page = html(`${link('/a.css')}<input id=name><button onclick="this.className='open'">x</button>`);
  const { origin } = await serve({
    '/': ({ headers }) => (headers['x-key'] === 'sesame' ? page : { status: 403 }),
    '/a.css': '@media (max-width:500px){.open{z-index:1}}',
  });
  const config = { headers: { 'X-Key': 'sesame' }, steps: [{ type: '#name', text: 'Ada' }, { click: 'button' }] };
  const { prune, callUnused, cwd } = await audited(
    ['--config', 'site.json', '--viewport', '800x600', '--viewport', '400x600', origin],
    { 'site.json': JSON.stringify(config) },
  );
  callUnused(/open/);
  expect(await prune()).toMatchObject({ exit: 2, stderr: expect.stringContaining('headers, steps that type') });
  expect(existsSync(path.join(cwd, 'out'))).toBe(false);
  const { exit, stdout } = await prune('--config', 'site.json');
  expect(stdout).toContain(`at 800x600, 400x600:\n  ${origin}/  as loaded, after step 1, after step 2\n`);
  expect([exit, stdout.split('Do not use it.\n')[1]]).toEqual([
    1,
    `  ${origin}/ at 800x600, after step 2\n    body > button.open  z-index: 1 → auto (500px wide)\n` +
      `  ${origin}/ at 400x600, after step 2\n    body > button.open  z-index: 1 → auto\n`,
  ]);
});

test('keeps the bytes of other encodings, and of byte-order marks', async () => {
  const bytes = (text: string) => Buffer.from(text, 'latin1');
  const around = (start: string, content: string) => [
    `${start}.dead{content:"${content}"}p{content:"${content}"}`,
    `${start}p{content:"${content}"}`,
  ];
  const utf16 = (text: string) => Buffer.from(text, 'utf16le').toString('latin1');
  const cases = {
    'bom.css': around('\xef\xbb\xbf', '\xc3\xa9'),
    'plain.css': around('', '\xf0\x9f\x98\x80'),
    'broken.css': around('', '\xff\xc3'),
    'latin.css': around('@charset "windows-1252";', '\x80\xe9'),
    // The second byte of each of these characters is a backslash or a brace in ASCII.
    'japanese.css': around('@charset "shift_jis";', '\x95\x5c\x83\x7d'),
    'wide.css': around('\uFEFF', 'é😀').map(utf16),
  };
  const routes = Object.entries(cases).map(([name, [css]]) => [
    `/${name}`,
    { body: gzipSync(bytes(css)), headers: { 'content-encoding': 'gzip' } },
  ]);
  const page = html(
    `${Object.keys(cases)
      .map((name) => link(name))
      .join('')}<p></p>`,
  );
  const { origin, requests } = await serve({ '/': page, ...Object.fromEntries(routes) });
  const { prune, written } = await audited([origin]);
  expect(requests.filter(({ url }) => url === '/plain.css')).toHaveLength(1);
  const { exit, stdout } = await prune();
  expect(written('latin1')).toEqual(Object.fromEntries(Object.entries(cases).map(([name, [, css]]) => [name, css])));
  expect([exit, stdout.includes('no page applied')]).toEqual([0, false]);
});

test('one file under two URLs keeps what either needs, and two files at one path stay apart', async () => {
  const shared = '.a{top:0}.b{top:0}.dead{top:0}';
  const { origin } = await serve({
    '/a': html(`${link('/v1/app.css')}${link('/theme.css?1')}<p class=a>`),
    '/b': html(`${link('/v2/app.css')}${link('/theme.css?2')}<p class=b>`),
    '/v1/app.css': shared,
    '/v2/app.css': shared,
    '/theme.css': ({ url }) => `p{z-index:${url!.at(-1)}}.dead{top:0}`,
  });
  const { prune, written } = await audited([`${origin}/a`, `${origin}/b`]);
  const { exit, stdout } = await prune();
  const files = Object.entries(written()).map(([name, css]) => `${name.replace(/\.\w{8}\./, '.ID.')} ${css}`);
  expect(files.sort()).toEqual([
    'theme.ID.css p{z-index:1}',
    'theme.ID.css p{z-index:2}',
    'v1/app.css .a{top:0}.b{top:0}',
    'v2/app.css .a{top:0}.b{top:0}',
  ]);
  expect([exit, stdout.includes('is one of several stylesheets')]).toEqual([0, true]);
});

test('serves a local site again, never overwrites it, and notices that it has changed', async () => {
  const css = 'p{top:0}.dead{top:0}';
  const files = { 'a/site/index.html': html(`${link('app.css')}<p>`), 'a/site/app.css': css };
  const root = scratchFolder(files);
  await runCommand(['site', '-p', 'run'], { cwd: path.join(root, 'a') });
  const prune = (cwd: string, ...args: string[]) => runCommand(['prune', ...args], { cwd: path.join(root, cwd) });

  expect(await prune('a', 'run', '--out', 'site')).toMatchObject({
    exit: 2,
    stderr: expect.stringContaining('overwrites nothing'),
  });
  expect(readFileSync(path.join(root, 'a/site/app.css'), 'utf8')).toBe(css);
  expect(await prune('.', 'a/run', '--out', 'out')).toMatchObject({
    exit: 0,
    stdout: expect.stringContaining('Verified'),
  });

  renameSync(path.join(root, 'a'), path.join(root, 'moved'));
  writeFileSync(path.join(root, 'moved/site/app.css'), `${css}b{top:0}`);
  expect(await prune('moved', 'run', '--out', '../out')).toMatchObject({
    exit: 3,
    stderr: expect.stringContaining('edited: site/app.css'),
  });
  expect(await prune('moved', 'run', '--out', '../out', '--force')).toMatchObject({
    exit: 3,
    stdout: expect.stringContaining('app.css has changed since the audit'),
  });
});

test('refuses an incomplete run unless forced, and says when it has not verified', async () => {
  const routes = { '/': html(`${link('/a.css')}<p>`), '/a.css': 'p{top:0}.dead{top:0}' };
  const { origin } = await serve(routes);
  const { prune, written, cwd } = await audited([origin, `${origin}/missing`], {}, 3);
  expect(await prune()).toMatchObject({ exit: 3, stdout: '', stderr: expect.stringContaining('--force') });
  expect(existsSync(path.join(cwd, 'out'))).toBe(false);
  expect(await prune('--force', '--no-verify')).toMatchObject({
    exit: 0,
    stdout: expect.stringContaining('Not verified'),
  });
  expect(written()).toEqual({ 'a.css': 'p{top:0}' });

  Reflect.deleteProperty(routes, '/');
  expect(await prune('--force')).toMatchObject({ exit: 3, stdout: expect.stringMatching(/is incomplete:\n.*404/) });
});
