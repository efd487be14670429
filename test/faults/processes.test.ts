// The command, its browser and its output are each cut off. Totals must stay right, and nothing may be left behind.
import { readdirSync, readFileSync, truncateSync } from 'node:fs';
import path from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { runKeys } from '../../lib/contracts/results/run-keys.ts';
import { runCommand, startCommand } from '../support/command.ts';
import { isLinux, processesUsing } from '../support/processes.ts';
import { scratchFolder } from '../support/scratch.ts';
import { html, type Route, serve } from '../support/site.ts';

const PATHS = ['/1', '/2', '/3', '/4', '/5', '/6'];

/** Six pages with 21 matches in all. `fault` may answer, or leave hanging, a page's first request. */
async function faultySite(
  fault: (page: string, ...exchange: Parameters<Extract<Route, Function>>) => boolean | void = () => {},
) {
  const asked = new Set<string>();
  const route =
    (page: string): Route =>
    (request, response) => {
      const isFirst = !asked.has(page);
      asked.add(page);
      if (!(isFirst && fault(page, request, response))) return html('<p>'.repeat(Number(page[1])));
    };
  const site = await serve(Object.fromEntries(PATHS.map((page) => [page, route(page)])));
  const [cwd, temp] = [scratchFolder(), scratchFolder()];
  const args = ['-s', 'p', '-f', 'json', '-p', 'out', ...PATHS.map((page) => site.origin + page)];
  const options = { cwd, env: { TMPDIR: temp } };
  const expectNothingLeft = () =>
    expect.poll(() => [processesUsing(temp), readdirSync(temp)], { timeout: 20_000 }).toEqual([[], []]);
  return { ...site, out: path.join(cwd, 'out'), temp, args, options, expectNothingLeft };
}

const totalsOf = (stdout: string) => {
  const { complete, selectors, pages } = JSON.parse(stdout);
  return { complete, count: selectors[0].count, pages: pages.map(({ counts, error }) => error?.code ?? counts.p) };
};
const WHOLE = { complete: true, count: 21, pages: [1, 2, 3, 4, 5, 6] };

describe.skipIf(!isLinux)('the run survives', () => {
  test('its browser being killed', async () => {
    const site = await faultySite((page) => {
      if (page !== '/3') return false;
      const browser = processesUsing(site.temp).find(
        ({ command }) => command.includes('--remote-debugging-pipe') && !command.includes('--type='),
      );
      return process.kill(browser!.id, 'SIGKILL');
    });
    expect(totalsOf((await runCommand(site.args, site.options)).stdout)).toEqual(WHOLE);
    await site.expectNothingLeft();
  });

  test('connections that are reset, cut short, refused with 503 or that trickle', async () => {
    const faults = fc.sample(
      fc.shuffledSubarray(['reset', 'cut', 'busy', 'trickle', 'cut', 'reset'], { minLength: 6 }),
      { seed: 9, numRuns: 1 },
    )[0];
    const site = await faultySite((page, request, response) => {
      const [fault, body] = [faults[PATHS.indexOf(page)], html('<p>'.repeat(Number(page[1])))];
      if (fault === 'reset') request.socket.resetAndDestroy();
      else if (fault === 'busy') response.writeHead(503).end();
      else {
        response
          .writeHead(200, { 'content-type': 'text/html', 'content-length': body.length })
          .write(body.slice(0, -3));
        setTimeout(() => (fault === 'cut' ? request.socket.destroy() : response.end(body.slice(-3))), 700);
      }
      return true;
    });
    expect(totalsOf((await runCommand(site.args, site.options)).stdout)).toEqual(WHOLE);
    await site.expectNothingLeft();
  });

  test('Ctrl-C, with an incomplete report that --resume completes', async () => {
    const site = await faultySite((page) => page === '/3' && command.child.kill('SIGINT'));
    const command = startCommand([...site.args, '--concurrency', '1'], site.options);
    const { exit, stdout } = await command.ended;
    expect([exit, totalsOf(stdout)]).toEqual([
      3,
      { complete: false, count: 3, pages: [1, 2, ...Array(4).fill('cancelled')] },
    ]);
    expect(readFileSync(path.join(site.out, 'report.json'), 'utf8')).toBe(stdout);
    await site.expectNothingLeft();
    expect(totalsOf((await runCommand([...site.args, '--resume'], site.options)).stdout)).toEqual(WHOLE);
  });

  test('kill -9 and a half-written result: --resume audits only what is missing, to the same report', async () => {
    let markHanging: () => void;
    const hanging = new Promise<void>((resolve) => (markHanging = resolve));
    const site = await faultySite((page) => page === '/4' && (markHanging(), true));
    const command = startCommand([...site.args, '--concurrency', '1'], site.options);
    await hanging;
    await expect
      .poll(() => readdirSync(path.join(site.out, runKeys.pages)).filter((name) => name.endsWith('.json')))
      .toHaveLength(3);
    expect(await runCommand(site.args, site.options)).toMatchObject({
      exit: 2,
      stderr: expect.stringContaining('Another run is using out'),
    });
    command.child.kill('SIGKILL');
    await command.ended;
    await site.expectNothingLeft();

    truncateSync(path.join(site.out, runKeys.page(`${site.origin}/2`)), 40);
    const other = await runCommand([...site.args, '--resume', '-s', 'b'], site.options);
    expect(other).toMatchObject({ exit: 2, stderr: expect.stringContaining('made with other selectors') });
    site.requests.length = 0;
    const resumed = await runCommand([...site.args, '--resume'], site.options);
    expect(site.requests.map(({ url }) => url).sort()).toEqual(['/2', '/4', '/5', '/6']);
    expect([totalsOf(resumed.stdout), resumed.stdout]).toEqual([
      WHOLE,
      (await runCommand(site.args, site.options)).stdout,
    ]);
  });

  test('kill -9 without --path, which leaves no folder', async () => {
    const site = await faultySite((page) => page === '/2' && command.child.kill('SIGKILL'));
    const command = startCommand(['--concurrency', '1', `${site.origin}/1`, `${site.origin}/2`], site.options);
    expect((await command.ended).exit).toBeNull();
    await site.expectNothingLeft();
  });

  test('a closed output pipe', async () => {
    const site = await faultySite();
    const { child, ended } = startCommand(site.args, site.options);
    child.stdout.destroy();
    expect(await ended).toMatchObject({ exit: 0, stderr: '' });
    expect(totalsOf(readFileSync(path.join(site.out, 'report.json'), 'utf8'))).toEqual(WHOLE);
    await site.expectNothingLeft();
  });

  test('two first starts that unpack Chromium at once', async () => {
    const [cwd, cache] = [scratchFolder({ 'a.html': html('<p>') }), scratchFolder()];
    const start = () => runCommand(['-s', 'p', '-f', 'json', 'a.html'], { cwd, env: { XDG_CACHE_HOME: cache } });
    const runs = await Promise.all([start(), start()]);
    expect(runs.map(({ stdout }) => totalsOf(stdout).count)).toEqual([1, 1]);
    expect(readdirSync(path.join(cache, 'check-css'))).toEqual([expect.stringMatching(/^chromium-/)]);
  });
});
