// Prints the CSS that a peer keeps. Usage: run-peer.js uncss|PurgeCSS FOLDER_WITH_BOTH JOB.json
import dns from 'node:dns';
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { promisify } from 'node:util';

const [tool, folder, job] = process.argv.slice(2);
const { urls, content, stylesheets } = JSON.parse(readFileSync(job, 'utf8'));
const load = createRequire(path.join(folder, 'package.json'));

// jsdom ignores the pages' content policy. The site is at an IP address, which needs no lookup.
dns.lookup = (name, ...rest) => process.nextTick(rest.at(-1), new Error(`${name} is out of reach.`));

const PEERS = {
  async PurgeCSS() {
    const purged = await new (load('purgecss').PurgeCSS)().purge({
      content: content.map((raw) => ({ raw, extension: 'html' })),
      css: stylesheets.map((raw) => ({ raw })),
    });
    return purged.map(({ css }) => css).join('\n');
  },
  uncss() {
    const { VirtualConsole } = load('jsdom');
    return promisify(load('uncss'))(urls, {
      raw: stylesheets.join('\n'),
      ignoreSheets: [/./],
      // As in its readme. By default it does not wait for scripts.
      timeout: 1000,
      jsdom: { virtualConsole: new VirtualConsole() },
    });
  },
};

process.stdout.write(await PEERS[tool](), () => process.exit());
