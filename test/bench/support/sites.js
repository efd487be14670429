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

/**
 * Each package is served under its name, and the pages in `pages/` under `own`. Those name their scripts by relative
 * paths, since uncss would look for any other on disk.
 */
export const SITES = {
  'sb-admin-2': { packages: ['startbootstrap-sb-admin-2@4.1.4'], pages: ['startbootstrap-sb-admin-2/*.html'] },
  'admin-lte': { packages: ['admin-lte@2.4.18'], pages: ['admin-lte/index*.html', 'admin-lte/pages/**/*.html'] },
  todomvc: { packages: ['todomvc@0.1.1'], pages: ['todomvc/examples/*/index.html'] },
  'reveal.js': { packages: ['reveal.js@5.1.0'], pages: ['reveal.js/demo.html'] },
  'swagger-editor': { packages: ['swagger-editor-dist@4.13.1'], pages: ['own/swagger-editor.html'] },
  'element-plus': { packages: ['element-plus@2.8.4', 'vue@3.5.11'], pages: ['own/element-plus.html'] },
  antd: { packages: ['antd@4.24.16', 'react@18.3.1', 'react-dom@18.3.1', 'moment@2.30.1'], pages: ['own/antd.html'] },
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

export async function serveSite({ packages, pages, folder = OWN_PAGES }) {
  const folders = new Map([['own', folder], ...packages.map((spec) => [spec.replace(/@.*/, ''), unpacked(spec)])]);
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
        .end(body);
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
