// Filling a real disk needs a mount. Here writes go to /dev/full instead, where the kernel fails them in the same way.
import { spawnSync } from 'node:child_process';
import { closeSync, existsSync, openSync, readdirSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { handler as orchestrate } from '../../functions/orchestrate.ts';
import { renderText } from '../../lib/report/formats/text.ts';
import { codesOf } from '../support/browsers.ts';
import { BIN } from '../support/command.ts';
import { scratchFolder } from '../support/scratch.ts';
import { html, serve } from '../support/site.ts';

const disk = vi.hoisted(() => ({ fillsAt: undefined as RegExp | undefined, folder: '', isFull: false }));

vi.mock('node:fs/promises', async (original) => {
  const real = await original<typeof import('node:fs/promises')>();
  async function writeFile(file, content, options) {
    if (!String(file).startsWith(disk.folder) || !disk.fillsAt) return real.writeFile(file, content, options);
    disk.isFull ||= disk.fillsAt.test(file);
    // A full disk still makes the file, and leaves it empty.
    await real.writeFile(file, disk.isFull ? '' : content, options);
    if (disk.isFull) await real.writeFile('/dev/full', content);
  }
  return { ...real, writeFile };
});

describe.skipIf(!existsSync('/dev/full'))('a full disk', () => {
  test.for([
    ['a stylesheet', /stylesheets\//],
    ['a screenshot', /screenshots\/2/],
    ['a page result', /pages\//],
    ['the report', /report\.json/],
  ] as const)('at %s is named, and --resume then gives the right totals', async ([, fillsAt]) => {
    const page = (count: number) => html(`<style>p {}</style>${'<p>'.repeat(count)}`);
    const { origin } = await serve({ '/1': page(1), '/2': page(2), '/3': page(3) });
    const request = { urls: [1, 2, 3].map((name) => `${origin}/${name}`), path: scratchFolder(), concurrency: 1 };
    Object.assign(disk, { fillsAt, folder: request.path, isFull: false });

    const cut = await orchestrate(request);
    expect([cut.complete, cut.pages.length]).toEqual([false, 3]);
    expect(codesOf(cut.gaps)).toContain('store-failed');
    expect(cut.gaps.find(({ code }) => code === 'store-failed')?.message).toContain('the disk is full');
    expect(readdirSync(request.path, { recursive: true }).join()).not.toMatch(/unfinished|lock|report/);
    expect(renderText(cut, { color: false, path: request.path })).not.toContain('report.html and');

    disk.fillsAt = undefined;
    const whole = await orchestrate({ ...request, resume: true });
    expect(whole.complete).toBe(true);
    expect(whole.stylesheets[0].rules[0].selectors[0]).toMatchObject({ count: 6, pageCount: 3 });
  });

  test('from the start is refused, and no lock is left', async () => {
    const request = { urls: [(await serve({})).origin], path: scratchFolder() };
    Object.assign(disk, { fillsAt: /lock/, folder: request.path, isFull: false });
    await expect(orchestrate(request)).rejects.toThrow('no space left');
    expect(readdirSync(request.path)).toEqual([]);
  });

  test('under the temp folder is named, with a cure that needs no --resume', async () => {
    Object.assign(disk, { fillsAt: /run\.json/, folder: os.tmpdir(), isFull: false });
    await expect(orchestrate({ urls: [(await serve({})).origin] })).rejects.toThrow(`space in ${os.tmpdir()}, or`);
  });

  test('behind standard output fails the command', () => {
    const full = openSync('/dev/full', 'w');
    onTestFinished(() => closeSync(full));
    const run = path.join(import.meta.dirname, '../fixtures/format-1/counted');
    const { status, stderr } = spawnSync(process.execPath, [BIN, 'report', run], { stdio: ['ignore', full, 'pipe'] });
    expect([status, String(stderr)]).toEqual([3, expect.stringMatching(/could not be written: .*no space left/)]);
  });
});
