// Limits on sizes and numbers, at each and one past it.
import { parseJson, parseSmile, writeSmile } from '../../../dist/lib/codecs/index.js';
import { safelistedNames } from '../../../dist/lib/css/safelist.js';
import { sitemapPages } from '../../../dist/lib/discover/sitemap.js';
import { html } from '../../support/site.ts';
import { auditRoot, newFolder, outcomeOn, runCommand, withSite } from './site.js';

const MB = 2 ** 20;
const PAGE = 'https://a.test/';
const ADD = `document.body.classList.add('k');`;
const LINKED = html('<link rel=stylesheet href=/s.css>');

const pair = (limit) => [limit, limit + 1];
const numbered = (length, make) => Array.from({ length }, (_, index) => make(index));
const padded = (start, length) => `${`${start}/*`.padEnd(length - 2)}*/`;
const importing = (paths) =>
  html(`<script>onclick = () => [${paths.map((path) => `import('${path}')`).join()}]</script>`);

/** How many pages `--list` prints, or why it does not. */
async function listed(args, file) {
  const { exit, stdout, stderr } = await runCommand(['--list', ...args], { file });
  return exit === 0 ? stdout.split('\n').length - 1 : `${exit}: ${stderr}`;
}

function codeOrLength(read) {
  try {
    return read().length;
  } catch (thrown) {
    return thrown.code;
  }
}

const IN_PAGES = [
  {
    name: 'screens of scrolling',
    sizes: pair(180),
    outcomes: ['used', 'used endless-scroll'],
    outcomeAt: (screens) => {
      const style = `<style>html { scrollbar-width: none } body { margin: 0; height: ${screens * 100}px }</style>`;
      return outcomeOn({ '/': html(`${style}<i class=k onscroll="">`) }, { selectors: ['.k'], viewports: ['100x100'] });
    },
  },
  {
    name: 'outlines for a selector',
    sizes: pair(10_000),
    outcomes: ['used', 'used matches-not-pictured'],
    outcomeAt: (count) => {
      const page = html(`<style>.k { float: left; width: 5px; height: 5px }</style>${'<i class=k></i>'.repeat(count)}`);
      return outcomeOn({ '/': page }, { selectors: ['.k'], path: newFolder() });
    },
  },
  {
    name: 'characters of a stylesheet',
    sizes: pair(16 * MB),
    outcomes: ['unused', 'limit-exceeded'],
    outcomeAt: (length) => outcomeOn({ '/': LINKED, '/s.css': padded('.k {}', length) }, {}),
  },
  {
    name: 'bytes of a loaded script',
    sizes: pair(32 * MB),
    outcomes: ['possible', 'unused limit-exceeded'],
    outcomeAt: (bytes) =>
      outcomeOn({ '/': html('<script src=/a.js></script>'), '/a.js': padded(`onclick = () => { ${ADD} }`, bytes) }),
  },
  {
    name: 'bytes of a lazy script',
    sizes: pair(32 * MB),
    outcomes: ['possible', 'unused limit-exceeded'],
    outcomeAt: (bytes) => outcomeOn({ '/': importing(['/a.js']), '/a.js': padded(ADD, bytes) }),
  },
  {
    name: 'bytes of a source map',
    sizes: pair(32 * MB),
    outcomes: [
      [true, 5],
      [true, undefined],
    ],
    outcomeAt: async (bytes) => {
      const map = JSON.stringify({ version: 3, sources: ['s.scss'], names: [], mappings: 'AAIE' }).padEnd(bytes);
      const { complete, stylesheets } = await auditRoot({
        '/': LINKED,
        '/s.css': '.k {}\n/*# sourceMappingURL=s.map */',
        '/s.map': map,
      });
      return [complete, stylesheets[0].rules[0].original?.line];
    },
  },
  {
    name: 'lazy files',
    sizes: pair(3000),
    outcomes: ['possible', /limit-exceeded/],
    outcomeAt: (count) => {
      const files = numbered(count, (index) => [`/${index}.js`, index === count - 1 ? ADD : '']);
      return outcomeOn({ '/': importing(files.map(([path]) => path)), ...Object.fromEntries(files) });
    },
  },
  {
    name: 'bytes of the lazy files before the last',
    sizes: pair(128 * MB),
    outcomes: ['possible', 'unused limit-exceeded'],
    outcomeAt: (bytes) => {
      const large = numbered(4, (index) => [`/${index}.js`, padded('', 30 * MB)]);
      const lead = padded(`import('/last.js');`, bytes - 120 * MB);
      const page = importing([...large.map(([path]) => path), '/lead.js']);
      return outcomeOn({ '/': page, ...Object.fromEntries(large), '/lead.js': lead, '/last.js': ADD });
    },
  },
  {
    name: 'pages open in the shell',
    sizes: pair(50),
    outcomes: [/50 matches/, /the shell holds 50/],
    outcomeAt: (count) =>
      withSite({ '/': html('<p>') }, async (origin) => {
        const input = `open ${numbered(count, (index) => `${origin}/?${index}`).join(' ')}\ncount p\n`;
        const { stdout, stderr } = await runCommand(['shell', '--whole-site'], { input });
        return stdout + stderr;
      }),
  },
];

const IN_FILES = [
  {
    name: 'pages in a run',
    sizes: pair(1_000_000),
    outcomes: [1_000_000, /^3: .*--max-pages 1000000/],
    outcomeAt: (count) => listed(['--urls', 'file'], numbered(count, (index) => PAGE + index).join('\n')),
  },
  {
    name: 'bytes of a list',
    sizes: pair(100 * MB),
    outcomes: [1, /^2: .*limit of 100 MB/],
    outcomeAt: (bytes) => listed(['--urls', 'file'], `["${PAGE}"]`.padEnd(bytes)),
  },
  {
    name: 'lines of a list',
    sizes: pair(5_000_000),
    outcomes: [1, /^2: .*more than 5000000 lines/],
    outcomeAt: (count) => listed(['--urls', 'file'], PAGE + '\n'.repeat(count - 1)),
  },
  {
    name: 'bytes of a config file',
    sizes: pair(50 * MB),
    outcomes: [1, /^2: .*limit of 50 MB/],
    outcomeAt: (bytes) => listed(['--config', 'file'], `{ "urls": ["${PAGE}"] }`.padEnd(bytes)),
  },
  {
    name: 'bytes of a sitemap',
    sizes: pair(50 * MB),
    outcomes: [1, /^2: .*limit of 50 MB/],
    outcomeAt: (bytes) => {
      const sitemap = `<urlset><url><loc>${PAGE}</loc></url>${'</urlset>'.padStart(bytes)}`;
      const cut = sitemap.slice(0, bytes - 9) + sitemap.slice(-9);
      return withSite({ '/map': cut }, (origin) => listed(['--sitemap', `${origin}/map`]));
    },
  },
  {
    name: 'files behind a sitemap index',
    sizes: pair(50_000),
    outcomes: ['50000 pages', /^50000 pages,.*limit of 50000 sitemaps/],
    // Without a server, since 100,000 connections would take minutes.
    outcomeAt: async (count) => {
      const entries = numbered(count, (index) => `<sitemap><loc>/${index}</loc></sitemap>`).join('');
      const textAt = (url) => (url.endsWith('index') ? `<sitemapindex>${entries}</sitemapindex>` : `${url}.html`);
      const gaps = [];
      const fetch = async (url) => ({ ok: true, url, body: Buffer.from(textAt(url)) });
      const pages = sitemapPages(new URL(`${PAGE}index`), { fetch, onGap: ({ message }) => gaps.push(message) });
      return [`${(await Array.fromAsync(pages)).length} pages`, ...gaps].join();
    },
  },
  {
    name: 'characters of a JSON string',
    sizes: pair(256 * MB),
    outcomes: [256 * MB, 'value-too-long'],
    outcomeAt: (length) => codeOrLength(() => parseJson(`"${'a'.repeat(length)}"`)),
  },
  {
    name: 'bytes of a SMILE value',
    sizes: pair(256 * MB),
    outcomes: [256 * MB, 'value-too-long'],
    outcomeAt: (bytes) => codeOrLength(() => parseSmile(writeSmile(new Uint8Array(bytes), { rawBinary: true }))),
  },
  {
    // Each letter doubles the time, so these are far to either side of 10 s.
    name: 'letters on which a safelist pattern backtracks',
    sizes: [20, 60],
    outcomes: [0, 'invalid-request'],
    outcomeAt: (length) => codeOrLength(() => [...safelistedNames(['/^(a+)+$/'], [`${'a'.repeat(length)}-`])]),
  },
];

export const SIZES = [...IN_PAGES, ...IN_FILES];
