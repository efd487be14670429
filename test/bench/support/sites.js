// Real sites and component libraries, unpacked from their npm or Debian packages and served on loopback.
import { execFileSync } from 'node:child_process';
import { existsSync, globSync, mkdirSync, mkdtempSync, readdirSync, readFile, renameSync } from 'node:fs';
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
 * `debian` packages are unpacked together, and served under `usr`. A site that must be at the root names it as `root`.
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
  sneat: {
    packages: ['sneat-bootstrap-html-admin-template-free@1.0.0'],
    pages: [
      'sneat-bootstrap-html-admin-template-free/html/{index,forms-basic-inputs,auth-login-basic}.html',
      'sneat-bootstrap-html-admin-template-free/html/ui-{modals,toasts,tooltips-popovers,carousel,offcanvas,accordion,tabs-pills}.html',
    ],
  },
  foundation: {
    packages: ['foundation-sites@6.9.0', 'jquery@3.7.1'],
    pages: [
      'abide/text',
      'accordion-menu/submenu-toggle',
      'drilldown/drilldown-menu-parent-link',
      '{dropdown,tooltip}/explicit-positioning',
      'dropdown-menu/right-aligned-dropdown-menu',
      'orbit/orbit',
      'responsive-accordion-tabs/responsive-accordion-tabs',
      'reveal/basic',
      'offcanvas/absolute',
    ].map((page) => `foundation-sites/test/visual/${page}.html`),
    edit: (html) =>
      html
        .replace('../assets/js/vendor.js', '/jquery/dist/jquery.js')
        .replaceAll('../assets/', '/foundation-sites/dist/'),
  },
  'mcp-inspector': {
    packages: ['@modelcontextprotocol/inspector-client@1.0.3'],
    root: 'inspector-client/dist',
    pages: ['index.html'],
  },
  rapidoc: {
    packages: ['rapidoc@9.3.8'],
    pages: ['rapidoc/dist/index.html'],
    edit: (html) => html.replace('https://unpkg.com/rapidoc/dist/', ''),
  },
  furo: {
    debian: ['python-structlog-doc=22.3.0-2', 'libjs-sphinxdoc', 'libjs-jquery', 'libjs-underscore'],
    root: 'usr/share/doc/python-structlog-doc/html',
    pages: ['{index,api,getting-started,standard-library,genindex,py-modindex,search,_modules/structlog/dev}.html'],
  },
  rustdoc: {
    debian: ['cargo-doc=0.66.0+ds1-1'],
    root: 'usr/share/doc/cargo/doc',
    pages: [
      '{proc_macro2/{index,struct.Ident},syn/enum.Expr,quote/{trait.ToTokens,macro.quote},src/quote/lib.rs,settings}.html',
    ],
  },
  mkdocs: {
    debian: [
      'mkdocs-doc=1.4.2+dfsg-2',
      'fonts-font-awesome',
      'libjs-bootstrap4',
      'libjs-jquery',
      'libjs-lunr',
      'libjs-highlight.js',
    ],
    root: 'usr/share/doc/mkdocs/html',
    pages: ['{index,getting-started,user-guide/configuration}.html'],
  },
  homebridge: {
    packages: ['homebridge-config-ui-x@4.56.4'],
    root: 'homebridge-config-ui-x/public',
    pages: ['index.html'],
  },
};

export const PYTHON_DOCS = { folder: '/usr/share/doc/python3.11/html', packages: [], pages: ['own/**/*.html'] };

/** `fetchInto` fills an empty folder, once. */
function cached(name, fetchInto) {
  const folder = path.join(os.tmpdir(), 'check-css-bench', name);
  if (existsSync(folder)) return folder;
  mkdirSync(path.dirname(folder), { recursive: true });
  const scratch = mkdtempSync(`${folder}-`);
  fetchInto(scratch);
  renameSync(scratch, folder);
  return folder;
}

const unpacked = (spec) =>
  cached(spec, (cwd) => {
    const archive = execFileSync('npm', ['pack', '--silent', spec], { cwd, encoding: 'utf8' }).trim();
    execFileSync('tar', ['-xzf', archive, '--strip-components=1'], { cwd });
  });

const unpackedFromDebian = (specs) =>
  cached(specs[0], (cwd) => {
    execFileSync('apt-get', ['download', ...specs], { cwd, stdio: 'ignore' });
    for (const archive of readdirSync(cwd)) execFileSync('dpkg', ['-x', archive, '.'], { cwd });
  });

export async function serveSite({ packages = [], debian, root, pages, edit, folder = OWN_PAGES }) {
  const folders = new Map([['own', folder], ...packages.map((spec) => [nameOf(spec), unpacked(spec)])]);
  if (debian) folders.set('usr', path.join(unpackedFromDebian(debian), 'usr'));
  const fromRoot = (pathname) =>
    path.posix
      .join(root ?? '', pathname)
      .replace(/^\//, '')
      .split('/');
  const sent = new Set();
  const server = http.createServer((request, response) => {
    const { pathname } = new URL(request.url, 'http://site');
    const [name, ...rest] = fromRoot(pathname);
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
    const [name, ...rest] = fromRoot(pattern);
    const files = globSync(rest.join('/'), { cwd: folders.get(name) });
    return files.map((file) => `${origin}/${path.posix.relative(root ?? '', `${name}/${file}`)}`);
  });
  const close = () => server.close().closeAllConnections();
  return { origin, urls: urls.sort(), sent, close };
}
