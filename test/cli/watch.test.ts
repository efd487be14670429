import { existsSync, mkdirSync, renameSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { createInterface } from 'node:readline';
import { pathToFileURL } from 'node:url';
import { expect, onTestFinished, test } from 'vitest';
import { Saves } from '../../lib/cli/watch/saves.ts';
import { checkSidesDiffer, checkWatchOptions, watchedPaths } from '../../lib/cli/watch/watched-paths.ts';
import { requestSchema } from '../../lib/contracts/index.ts';
import { runCommand, startCommand } from '../support/command.ts';
import { withCompilers } from '../support/compilers.ts';
import { linked } from '../support/judged.ts';
import { launchPuppeteer } from '../support/puppeteer.ts';
import { scratchFolder } from '../support/scratch.ts';

const SITE = { 'site/index.html': linked('<b>a</b><i>b</i>', 'main.css'), 'site/main.css': 'b { order: 1 }' };

function startWatch(args: string, cwd: string) {
  const { child, ended } = startCommand([...args.split(' '), '--watch'], { cwd });
  const reader = (stream: NodeJS.ReadableStream) => {
    const lines = createInterface(stream)[Symbol.asyncIterator]();
    return async (wanted: RegExp): Promise<string> => {
      for (;;) {
        const { value, done } = await lines.next();
        if (done) throw new Error(`It ended before ${wanted}: ${(await ended).stderr}`);
        if (wanted.test(value)) return value;
      }
    };
  };
  function save(file: string, text: string) {
    mkdirSync(path.dirname(path.join(cwd, file)), { recursive: true });
    writeFileSync(path.join(cwd, 'saving'), text);
    renameSync(path.join(cwd, 'saving'), path.join(cwd, file));
  }
  return { child, ended, save, printed: reader(child.stdout), told: reader(child.stderr) };
}

test('partials are watched as imports change, an error does not end the watch, and an open report follows', async () => {
  const cwd = withCompilers({ ...SITE, 'main.scss': '@use "parts/b";' });
  const { child, ended, save, printed, told } = startWatch(
    'site --swap main.scss -f json -p site/out --fail-on change',
    cwd,
  );
  const causes = async () =>
    JSON.parse(await printed(/^/)).change.properties.map(({ after, cause }) => `${cause.original.file} ${after}`);
  await told(/main\.scss:1:1: Can't find stylesheet/);
  save('parts/_b.scss', 'b { order: 2 }');
  expect(await causes()).toEqual(['parts/_b.scss 2']);
  await told(/^Report: /);
  const browser = await launchPuppeteer();
  onTestFinished(() => browser.close());
  const tab = await browser.newPage();
  await tab.goto(pathToFileURL(path.join(cwd, 'site/out/report.html')).href);
  await tab.waitForSelector('::-p-text(parts/_b.scss:1)');
  save('parts/_b.scss', '@while true {}');
  save('parts/_i.scss', 'i { order: 3 }');
  save('parts/_b.scss', '@use "i"; b { order: 1 }');
  expect(await causes()).toEqual(['parts/_i.scss 3']);
  await told(/^Gate change failed/);
  await tab.waitForSelector('::-p-text(parts/_i.scss:1)', { timeout: 0 });
  child.kill('SIGINT');
  const { exit, stdout } = await ended;
  expect([exit, stdout.split('\n').length]).toEqual([1, 3]);
  expect(existsSync(path.join(cwd, 'site/out/check-css-run.lock'))).toBe(false);
});

test('a compared folder may be deleted and built again, and a closed output ends the watch', async () => {
  const cwd = scratchFolder({ ...SITE, 'new/index.html': SITE['site/index.html'], 'new/main.css': 'b { order: 1 }' });
  const { child, ended, save, printed, told } = startWatch('site --compare new', cwd);
  await printed(/^No element changes on 1 page$/);
  renameSync(path.join(cwd, 'new'), path.join(cwd, 'trash'));
  await told(/^new is empty or gone/);
  save('next/index.html', SITE['site/index.html']);
  save('next/main.css', 'b { order: 2 }');
  renameSync(path.join(cwd, 'next'), path.join(cwd, 'new'));
  expect(await printed(/^\d/)).toMatch(/^\d\d:\d\d:\d\d new\/index\.html, new\/main\.css \(\d+\.\d s\)$/);
  expect(await printed(/order/)).toMatch(/order 1 → 2, 1 element on 1 page$/);
  child.stdout.destroy();
  save('new/main.css', 'b { order: 3 }');
  expect((await ended).exit).toBe(0);
});

test('saves behind a link count, and a run or a log in a watched folder does not', async () => {
  const cwd = scratchFolder({ 'a.css': 'a', 'b.css': 'b', 'dist/page.html': '' });
  const at = (name: string) => path.join(cwd, name);
  symlinkSync(at('a.css'), at('link.css'));
  const saves = new Saves([at('dist')]);
  saves.follow([at('link.css')]);
  const next = async () => (await saves.next(new AbortController().signal)).map((file) => path.basename(file));
  writeFileSync(at('a.css'), 'aa');
  expect(await next()).toEqual(['link.css']);
  rmSync(at('link.css'));
  symlinkSync(at('b.css'), at('link.css'));
  expect(await next()).toEqual(['link.css']);
  mkdirSync(at('dist/out/check-css-run'), { recursive: true });
  for (const name of ['out/check-css-run/a.png', 'out/report.html', 'log.json', 'new.css'])
    writeFileSync(at(`dist/${name}`), 'x');
  expect(await next()).toEqual(['new.css']);
  // A partial that was saved while the compiler read it.
  saves.follow([at('b.css')], 0);
  expect(await next()).toEqual(['b.css']);
});

test('what cannot be watched is refused', async () => {
  const check = (request: object, options: object) => () =>
    checkWatchOptions(requestSchema.parse(request), { swapFiles: ['a.css'], format: 'text', list: false, ...options });
  expect(check({}, { swapFiles: [] })).toThrow('needs something to try');
  expect(check({}, { remote: 'any' })).toThrow('Leave out --remote');
  expect(check({ resume: true, path: 'out' }, {})).toThrow('Leave out --resume');
  expect(check({}, { format: 'csv' })).toThrow('prints text or json');
  expect(() => watchedPaths(requestSchema.parse({}), ['-'])).toThrow('cannot read - twice');
  const cwd = scratchFolder({ ...SITE, 'main.css': '' });
  const swapping = (file: string, audited: string) => () =>
    checkSidesDiffer(
      {
        change: { pairs: [{ file: `${cwd}/${file}`, url: 'http://a/main.css' }] },
        pages: [{ url: 'http://a/index.html' }],
      } as any,
      [`${cwd}/${audited}`],
    );
  for (const audited of ['site', 'site/index.html']) {
    expect(swapping('site/main.css', audited)).toThrow('with itself');
    expect(swapping('main.css', audited)).not.toThrow();
  }
  const ended = await runCommand(['site', '--swap', 'missing.css', '--watch'], { cwd });
  expect(ended).toMatchObject({ exit: 2, stdout: '', stderr: expect.stringContaining('there is no such file') });
});
