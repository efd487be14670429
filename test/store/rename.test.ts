import { readdirSync, renameSync } from 'node:fs';
import { rename } from 'node:fs/promises';
import path from 'node:path';
import { afterEach, expect, test, vi } from 'vitest';
import { folderStore } from '../../lib/store/folder-store.ts';
import { renameWithRetriesSync } from '../../lib/store/rename.ts';
import { pretendPlatform } from '../support/platform.ts';
import { scratchFolder } from '../support/scratch.ts';

vi.mock('node:fs', { spy: true });
vi.mock('node:fs/promises', { spy: true });
vi.mock('node:timers/promises', () => ({ setTimeout: async () => {} }));
afterEach(() => void vi.mocked(rename).mockReset());

const failWith = (code: string) => () => {
  throw Object.assign(new Error(code), { code });
};

test('on Windows, a file that is in use for a moment is moved all the same', async () => {
  const folder = scratchFolder();
  pretendPlatform('win32');
  vi.mocked(rename).mockImplementationOnce(failWith('EPERM')).mockImplementationOnce(failWith('EBUSY'));
  await folderStore(folder).put('a.json', '1');
  vi.mocked(renameSync).mockImplementationOnce(failWith('EACCES'));
  renameWithRetriesSync(path.join(folder, 'a.json'), path.join(folder, 'b.json'));
  expect(readdirSync(folder)).toEqual(['b.json']);
});

test.each([
  ['win32', 'EPERM', 11],
  ['win32', 'ENOENT', 1],
  ['linux', 'EPERM', 1],
] as const)('on %s, a lasting %s fails after %i tries, and leaves nothing', async (platform, code, tryCount) => {
  const folder = scratchFolder();
  pretendPlatform(platform);
  vi.mocked(rename).mockImplementation(failWith(code));
  await expect(folderStore(folder).put('a.json', '1')).rejects.toMatchObject({ code: 'store-failed' });
  expect([vi.mocked(rename).mock.calls.length, readdirSync(folder)]).toEqual([tryCount, []]);
});
