// How time, memory, file descriptors and temp space grow with the work. Linux only. Usage: growth.js [pages|matching|warm]
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import http from 'node:http';
import os from 'node:os';
import path from 'node:path';
import { processesUsing } from '../support/processes.ts';
import { BIN, median, timeNode } from './support/timing.js';

const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));

/** `/page?n=&rules=&elements=` has that many elements, and a stylesheet of that many rules, of which half match. */
const server = http.createServer((request, response) => {
  const { pathname, searchParams: query } = new URL(request.url, 'http://site');
  const [rules, elements] = [Number(query.get('rules') ?? 500), Number(query.get('elements') ?? 200)];
  const css = () =>
    times(rules, (n) => (n % 2 ? `.gone${n} p { top: 0 }` : `.row .c${(n / 2) % 1000}:not(.x${n}) { top: 0 }`)).join(
      '\n',
    );
  const page =
    () => `<!doctype html><link rel=stylesheet href="/site.css?rules=${rules}"><script>localStorage.seen = 1</script>
    ${times(elements / 2, (n) => `<div class=row><p class="k c${n % 1000}">${query.get('n')}</p></div>`).join('')}`;
  const isCss = pathname === '/site.css';
  response.writeHead(200, { 'content-type': isCss ? 'text/css' : 'text/html', 'cache-control': 'max-age=600' });
  response.end(isCss ? css() : page());
});
await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
const origin = `http://127.0.0.1:${server.address().port}`;
const temp = mkdtempSync(path.join(os.tmpdir(), 'check-css-bench-'));

/** Summed over processes, with shared pages divided among those that share them. */
function usage(ids = processesUsing(temp).map(({ id }) => id)) {
  const sum = (read) =>
    ids.reduce((total, id) => {
      try {
        return total + read(`/proc/${id}`);
      } catch {
        return total;
      }
    }, 0);
  return {
    megabytes: sum((folder) => Number(/^Pss:\s+(\d+)/m.exec(readFileSync(`${folder}/smaps_rollup`, 'utf8'))[1]) / 1024),
    descriptors: sum((folder) => readdirSync(`${folder}/fd`).length),
  };
}

const ratio = (name, small, large, unit) =>
  console.log(`  ${name}: ${small.toFixed(0)} to ${large.toFixed(0)} ${unit}, ${(large / small).toFixed(2)}x`);

async function pages() {
  async function run(count) {
    let peakMegabytes = 0;
    const sampling = setInterval(() => (peakMegabytes = Math.max(peakMegabytes, usage().megabytes)), 1000);
    const args = [
      '-f',
      'json',
      '-p',
      path.join(temp, 'out'),
      '--no-screenshots',
      ...times(count, (n) => `${origin}/page?n=${n}`),
    ];
    const { ms, stdout } = await timeNode([BIN, ...args], { env: { TMPDIR: temp } });
    clearInterval(sampling);
    assert.equal(JSON.parse(stdout).classes.find(({ name }) => name === 'k').count, count * 100);
    return { ms, peakMegabytes };
  }
  const [small, large] = [await run(300), await run(3000)];
  console.log('From 300 to 3,000 pages, whole stylesheets');
  ratio('time', small.ms, large.ms, 'ms');
  ratio('peak memory, browser included', small.peakMegabytes, large.peakMegabytes, 'MB');
}

async function matching() {
  const { handler } = await import('../../dist/functions/audit-page.js');
  async function timeOf(query) {
    const samples = [];
    for (let round = 0; round < 4; round++) {
      const startedAtMs = performance.now();
      assert.equal((await handler({ url: `${origin}/page?${query}`, runId: 'bench' })).status, 'ok');
      samples.push(performance.now() - startedAtMs);
    }
    return median(samples.slice(1));
  }
  console.log('One warm invocation, loading included');
  const base = await timeOf('rules=5000&elements=2000');
  ratio('5,000 to 50,000 rules', base, await timeOf('rules=50000&elements=2000'), 'ms');
  ratio('2,000 to 20,000 elements', base, await timeOf('rules=5000&elements=20000'), 'ms');
  ratio('both at once', base, await timeOf('rules=50000&elements=20000'), 'ms');
}

async function warm() {
  const { handler } = await import('../../dist/functions/audit-page.js');
  const samples = [];
  for (let n = 1; n <= 1000; n++) {
    // A new run now and then, as a warm Lambda function sees.
    assert.equal((await handler({ url: `${origin}/page?n=${n}`, runId: `run${Math.floor(n / 10)}` })).status, 'ok');
    if (n % 20 !== 5) continue;
    const tempKilobytes = parseInt(execFileSync('du', ['-sk', temp], { encoding: 'utf8' }));
    samples.push({ ...usage([process.pid, ...processesUsing(temp).map(({ id }) => id)]), tempKilobytes });
  }
  console.log('From the second hundred of 1,000 warm invocations to the last');
  const levels = (key) =>
    [samples.slice(5, 10), samples.slice(-5)].map((part) => median(part.map((sample) => sample[key])));
  ratio('memory, browser included', ...levels('megabytes'), 'MB');
  ratio('file descriptors', ...levels('descriptors'), 'open');
  ratio('temp space', ...levels('tempKilobytes'), 'kB');
}

process.env.TMPDIR = temp;
process.on('exit', () => rmSync(temp, { recursive: true, force: true }));
for (const part of [pages, warm, matching]) if (part.name.includes(process.argv[2] ?? '')) await part();
server.close().closeAllConnections();
