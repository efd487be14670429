// Real sites and component libraries, unpacked from their npm packages and served on loopback.
import { execFileSync } from 'node:child_process';
import { existsSync, globSync, mkdirSync, mkdtempSync, readFile, renameSync } from 'node:fs';
import http from 'node:http';
import os from 'node:os';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

const OWN_PAGES = fileURLToPath(new URL('pages', import.meta.url));
const TYPES = {
  '.html': 'text/html',
  '.css': 'text/css',
  '.js': 'text/javascript',
  '.json': 'application/json',
  '.svg': 'image/svg+xml',
};

const nameOf = (spec) => path.basename(spec).replace(/@.*/, '');

/** Points a page at our copies of the packages that it takes from a CDN. */
const withOwnCopies = (html) =>
  html.replaceAll(
    /https:\/\/cdn\.jsdelivr\.net\/npm\/((?:@[\w-]+\/)?[\w.-]+@[\d.]+)/g,
    (_, spec) => `/${nameOf(spec)}`,
  );

/**
 * Each package is served under its name, and the pages in `pages/` under `own`. Those name their scripts by relative
 * paths, since uncss would look for any other on disk. `edit` changes a page's HTML before it is sent.
 */
export const SITES = {
  'sb-admin-2': { packages: ['startbootstrap-sb-admin-2@4.1.4'], pages: ['startbootstrap-sb-admin-2/*.html'] },
  'admin-lte': { packages: ['admin-lte@2.4.18'], pages: ['admin-lte/index*.html', 'admin-lte/pages/**/*.html'] },
  todomvc: { packages: ['todomvc@0.1.1'], pages: ['todomvc/examples/*/index.html'] },
  'reveal.js': { packages: ['reveal.js@5.1.0'], pages: ['reveal.js/demo.html'] },
  'swagger-editor': { packages: ['swagger-editor-dist@4.13.1'], pages: ['own/swagger-editor.html'] },
  'element-plus': { packages: ['element-plus@2.8.4', 'vue@3.5.11'], pages: ['own/element-plus.html'] },
  antd: { packages: ['antd@4.24.16', 'react@18.3.1', 'react-dom@18.3.1', 'moment@2.30.1'], pages: ['own/antd.html'] },
  'admin-lte-4': {
    packages: [
      'admin-lte@4.0.2',
      'bootstrap@5.3.7',
      '@popperjs/core@2.11.8',
      'overlayscrollbars@2.11.0',
      'apexcharts@3.37.1',
      'jsvectormap@1.5.3',
      'sortablejs@1.15.0',
    ],
    pages: ['admin-lte/dist/{index,UI/general,forms/{elements,validation,wizard},widgets/cards,mailbox/inbox}.html'],
    edit: withOwnCopies,
  },
  gentelella: {
    packages: ['gentelella@1.4.0'],
    pages: [
      'gentelella/production/{index,calendar,form_{advanced,validation,wizards},general_elements,tables_dynamic}.html',
    ],
  },
  'material-design-lite': {
    packages: ['material-design-lite@1.3.0'],
    pages: ['material-design-lite/dist/components/{data-table,layout,menu,snackbar,textfield,tooltip}/demo.html'],
  },
  svgedit: {
    packages: ['svgedit@7.3.3'],
    pages: ['svgedit/dist/editor/index.html', 'svgedit/docs/jsdoc/{index,PaintBox}.html'],
  },
  playwright: {
    packages: ['playwright-core@1.48.2'],
    pages: ['playwright-core/lib/vite/traceViewer/{index,uiMode}.html'],
  },
  'vitest-ui': { packages: ['@vitest/ui@2.1.8'], pages: ['ui/dist/client/index.html'] },
  maildev: { packages: ['maildev@2.1.0'], pages: ['maildev/app/index.html'] },
};

export const PYTHON_DOCS = { folder: '/usr/share/doc/python3.11/html', packages: [], pages: ['own/**/*.html'] };

function unpacked(spec) {
  const folder = path.join(os.tmpdir(), 'check-css-bench', spec);
  if (existsSync(folder)) return folder;
  mkdirSync(path.dirname(folder), { recursive: true });
  const scratch = mkdtempSync(`${folder}-`);
  const archive = execFileSync('npm', ['pack', '--silent', spec], { cwd: scratch, encoding: 'utf8' }).trim();
  execFileSync('tar', ['-xzf', archive, '--strip-components=1'], { cwd: scratch });
  renameSync(scratch, folder);
  return folder;
}

export async function serveSite({ packages, pages, edit, folder = OWN_PAGES }) {
  const folders = new Map([['own', folder], ...packages.map((spec) => [nameOf(spec), unpacked(spec)])]);
  const sent = new Set();
  const server = http.createServer((request, response) => {
    const { pathname } = new URL(request.url, 'http://site');
    const [, name, ...rest] = pathname.split('/');
    if (!folders.has(name)) return response.writeHead(404).end();
    const file = path.join(folders.get(name), ...rest);
    readFile(file, (error, body) => {
      if (!error) sent.add(origin + pathname);
      // The policy keeps the pages from asking any other host for anything.
      const policy = "default-src 'self' 'unsafe-inline' 'unsafe-eval' data: blob:";
      const type = TYPES[path.extname(file)] ?? 'application/octet-stream';
      response
        .writeHead(error ? 404 : 200, {
          'content-type': type,
          'content-security-policy': policy,
          'cache-control': 'max-age=3600',
        })
        .end(edit && body && type === 'text/html' ? edit(String(body)) : body);
    });
  });
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  const origin = `http://127.0.0.1:${server.address().port}`;
  const urls = pages.flatMap((pattern) => {
    const [name, ...rest] = pattern.split('/');
    return globSync(rest.join('/'), { cwd: folders.get(name) }).map((file) => `${origin}/${name}/${file}`);
  });
  const close = () => server.close().closeAllConnections();
  return { origin, urls: urls.sort(), sent, close };
}
