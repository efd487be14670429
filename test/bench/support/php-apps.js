// Real PHP apps, unpacked from their Debian packages and served on loopback. Needs Debian's php-cli,
// php-mbstring, php-sqlite3 and php-xml.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import net from 'node:net';
import os from 'node:os';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';

const PASSWORD = 'a-long-phrase-for-the-bench';
/** The apps may not ask their makers for news. */
const OFFLINE = [
  '-d',
  'allow_url_fopen=0',
  '-d',
  'disable_functions=fsockopen,stream_socket_client,curl_exec,curl_multi_exec,mail',
];

const php = (...args) => execFileSync('php', [...OFFLINE, ...args], { encoding: 'utf8' });

function writeDatabase(file) {
  const sql = `create table shelf(id integer primary key, name text not null unique);
    create table book(id integer primary key, title text, shelf integer references shelf(id), cover blob);
    create view titles as select title from book; insert into shelf values (1, 'top');
    with recursive n(i) as (select 1 union select i + 1 from n where i < 80) insert into book select i, 'Book', 1, null from n;`;
  php('-r', '(new SQLite3($argv[1]))->exec($argv[2]);', file, sql);
}

/**
 * `install` gets the folder into which the packages were unpacked. `pages` are audited. A visitor starts at `login`,
 * fills in its fields, and goes on from there and from `pages`, but not to addresses that match `avoid`.
 */
export const APPS = {
  dokuwiki: {
    packages:
      'dokuwiki php-geshi libjs-jquery libjs-jquery-cookie libjs-jquery-ui libphp-simplepie php-phpseclib php-random-compat',
    folder: 'usr/share/dokuwiki',
    install(root) {
      const write = (file, text) => fs.writeFileSync(path.join(root, 'etc/dokuwiki', file), text);
      const hash = php('-r', 'echo password_hash($argv[1], PASSWORD_BCRYPT);', PASSWORD);
      write('local.php', "<?php $conf['useacl'] = 1; $conf['superuser'] = 'admin'; $conf['updatecheck'] = 0;");
      fs.rmSync(path.join(root, 'etc/dokuwiki/acl.auth.php'));
      fs.rmSync(path.join(root, 'etc/dokuwiki/users.auth.php'));
      write('acl.auth.php', '* @ALL 8\n');
      write('users.auth.php', `admin:${hash}:Admin:admin@example.com:admin,user\n`);
    },
    pages: ['doku.php', 'doku.php?id=wiki:welcome', 'doku.php?id=start&do=login'],
    login: { page: 'doku.php?id=wiki:syntax&do=login', fields: { '[name=u]': 'admin', '[name=p]': PASSWORD } },
    avoid: /logout|profile_delete|feed\.php/,
  },
  phpliteadmin: {
    packages: 'phpliteadmin libjs-codemirror',
    folder: 'usr/share/phpliteadmin',
    install(root) {
      const folder = path.join(root, 'var/lib/phpliteadmin');
      fs.writeFileSync(
        path.join(root, 'etc/phpliteadmin.config.php'),
        `<?php $password = ''; $directory = '${folder}';`,
      );
      fs.symlinkSync(path.join(root, 'usr/share/javascript'), path.join(root, 'usr/share/phpliteadmin/javascript'));
      writeDatabase(path.join(folder, 'books.db'));
    },
    pages: ['phpliteadmin.php'],
    avoid: /delete|drop|rename|download/,
  },
  adminer: {
    packages: 'adminer',
    folder: 'usr/share/adminer',
    install(root) {
      const entry = `<?php function adminer_object() { return new class extends Adminer {
        function login($name, $password) { return true; } function credentials() { return ['', '', '']; }
        function head() { echo script('verifyVersion = function () {};'); return true; } }; } include 'index.php';`;
      fs.writeFileSync(path.join(root, 'usr/share/adminer/adminer/open.php'), entry);
      writeDatabase(path.join(root, 'usr/share/adminer/adminer/books.db'));
    },
    pages: ['adminer/open.php?sqlite='],
    login: { page: 'adminer/open.php?sqlite=', fields: { '[name="auth[db]"]': 'books.db' } },
    avoid: /logout|dump=|download=|^(?!.*sqlite=)/,
  },
};

/** Debian's links and scripts name the places where the packages would be installed. */
function relocate(root) {
  for (const entry of fs.readdirSync(root, { recursive: true, withFileTypes: true })) {
    const file = path.join(entry.parentPath, entry.name);
    if (entry.isSymbolicLink() && path.isAbsolute(fs.readlinkSync(file))) {
      const target = root + fs.readlinkSync(file);
      fs.rmSync(file);
      fs.symlinkSync(target, file);
    } else if (entry.isFile() && file.endsWith('.php')) {
      const text = fs.readFileSync(file, 'latin1');
      const moved = text.replaceAll(/(?<=["'])\/(usr\/share|var\/lib|etc)\//g, `${root}$&`);
      if (moved !== text) fs.writeFileSync(file, moved, 'latin1');
    }
  }
}

function unpack(packages, root) {
  const cache = path.join(os.tmpdir(), 'check-css-bench', 'debian');
  fs.mkdirSync(cache, { recursive: true });
  for (const name of packages.split(' ')) {
    const find = () => fs.readdirSync(cache).find((file) => file.startsWith(`${name}_`));
    if (!find()) execFileSync('apt-get', ['download', name], { cwd: cache, stdio: 'pipe' });
    execFileSync('dpkg', ['--extract', path.join(cache, find()), root]);
  }
  relocate(root);
}

async function freePort() {
  const server = net.createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

export async function serveApp({ packages, folder, install }) {
  const root = fs.mkdtempSync(path.join(os.tmpdir(), 'check-css-app-'));
  const host = `127.0.0.1:${await freePort()}`;
  const origin = `http://${host}`;
  unpack(packages, root);
  install(root);
  const settings = ['-d', `include_path=.:${root}/usr/share/php`, '-d', 'opcache.enable_cli=1'];
  const server = spawn('php', [...OFFLINE, ...settings, '-S', host, '-t', path.join(root, folder)], {
    stdio: 'ignore',
  });
  while (server.exitCode === null && !(await fetch(origin, { redirect: 'manual' }).catch(() => false)))
    await sleep(100);
  function close() {
    server.kill();
    fs.rmSync(root, { recursive: true });
  }
  return { origin, sources: [path.join(root, folder)], close };
}
