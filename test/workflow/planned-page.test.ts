import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test, vi } from 'vitest';
import { CheckCssError } from '../../lib/contracts/errors.ts';
import { emptyResult } from '../../lib/contracts/results/page-result.ts';
import { requestSchema } from '../../lib/contracts/request/request.ts';
import { runKeys } from '../../lib/contracts/results/run-keys.ts';
import { folderStore } from '../../lib/store/folder-store.ts';
import { auditPlannedPage } from '../../lib/workflow/planned-page.ts';
import { recordFailure } from '../../lib/workflow/record-failure.ts';
import { runFiles } from '../../lib/workflow/run-files.ts';
import { scratchFolder } from '../support/scratch.ts';

vi.mock('node:timers/promises', () => ({ setTimeout: vi.fn(async () => {}) }));

const url = 'https://shop.example/';
const ref = { id: 'run', shard: 'shard', offset: 0 };

async function plannedPage(settings = {}) {
  const root = scratchFolder();
  const files = runFiles((folder) => folderStore(path.join(root, folder)), ref.id);
  await files.shard(ref.shard).write({ pages: [{ index: 0, url, depth: 0 }] });
  const request = requestSchema.parse(settings);
  return {
    files,
    audit: (invoke: () => Promise<any>) => auditPlannedPage(files, ref, { request, maxConcurrency: 8, invoke }),
    stored: async () => JSON.parse(Buffer.from((await files.store.get(runKeys.page(url))) ?? 'null').toString()),
  };
}

test("one sandbox's broken browser is left to the workflow's retry, and stops no other page", async () => {
  const { files, audit, stored } = await plannedPage();
  await expect(audit(() => Promise.reject(new CheckCssError('browser-unusable', 'No space.')))).rejects.toThrow(
    'space',
  );
  expect([await files.stop.find(), await stored()]).toEqual([undefined, null]);
});

test('so is a browser that dies before it has a page', async () => {
  const { audit, stored } = await plannedPage();
  await expect(audit(() => Promise.reject(new CheckCssError('tab-crashed', 'Gone.')))).rejects.toMatchObject({
    code: 'browser-unusable',
  });
  expect(await stored()).toBeNull();
});

test.each(['browser-unusable', 'store-failed'])(
  '%s on every try fails one page of a run that is under way',
  async (code) => {
    const { files, stored } = await plannedPage();
    await files.store.put(runKeys.page(`${url}other`), '{}');
    await recordFailure(files, ref, { Error: code, Cause: '{"errorMessage":"No."}' });
    expect(await files.stop.find()).toBeUndefined();
    expect((await stored()).error.code).toBe(code === 'store-failed' ? code : 'invocation-failed');
  },
);

test('a result that was stored before its invocation broke is not replaced by the failure', async () => {
  const { files, audit, stored } = await plannedPage();
  await audit(async () => emptyResult(url, { status: 'ok' }));
  await recordFailure(files, ref, { Error: 'Sandbox.Timedout' });
  expect((await stored()).status).toBe('ok');
});

test('a page keeps its slot for as long as requestsPerSecond asks', async () => {
  const { audit } = await plannedPage({ requestsPerSecond: 10, concurrency: 3 });
  await audit(async () => emptyResult(url, { status: 'ok' }));
  expect(vi.mocked(sleep).mock.lastCall?.[0]).toBe(300);
});
