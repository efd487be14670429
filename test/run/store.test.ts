import { randomUUID } from 'node:crypto';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { s3Store } from '../../lib/aws/s3-store.ts';
import type { Store } from '../../lib/contracts/store.ts';
import { folderStore } from '../../lib/store/folder-store.ts';
import { startS3 } from '../support/aws/s3.ts';
import { BUCKET } from '../support/aws/template.ts';
import { scratchFolder } from '../support/scratch.ts';

let s3: Awaited<ReturnType<typeof startS3>>;
/** The errors that S3 gives to its next requests. */
const refusals: [status: number, code: string][] = [];

beforeAll(async () => {
  s3 = await startS3(async (_request, reply) => {
    const [status, code] = refusals.shift() ?? [];
    return status && reply.code(status).type('application/xml').send(`<Error><Code>${code}</Code></Error>`);
  });
});
afterAll(() => s3.close());

const inS3 = () => s3Store(s3.client, BUCKET, `${randomUUID()}/`);
const textOf = async (store: Store, key: string) => new TextDecoder().decode(await store.get(key));
const keysOf = async (store: Store, folder: string) => (await Array.fromAsync(store.list(folder))).sort();

describe.each([
  ['a folder', () => folderStore(scratchFolder())],
  ['S3', inS3],
])('a store in %s', (_name, open) => {
  test('gives back text and bytes, under any name that a run uses', async () => {
    const store = open();
    await store.put('a/é +&%20#.json', 'grüß 😀');
    await store.put('bytes', Uint8Array.of(0, 255));
    await store.put('empty', '');
    expect(await textOf(store, 'a/é +&%20#.json')).toBe('grüß 😀');
    expect([...(await store.get('bytes'))!]).toEqual([0, 255]);
    expect(await store.get('empty')).toHaveLength(0);
    expect(await keysOf(store, '')).toEqual(['a/é +&%20#.json', 'bytes', 'empty']);
  });

  test('knows what it does not have', async () => {
    const store = open();
    await store.put('a/b', 'x');
    expect([await store.get('c'), await store.get('a')]).toEqual([undefined, undefined]);
    expect([await store.has('c'), await store.has('a'), await store.has('a/b')]).toEqual([false, false, true]);
    expect(await keysOf(store, 'c/')).toEqual([]);
    await store.remove('c');
  });

  test('lets one of several writers be the first', async () => {
    const store = open();
    const wins = await Promise.all(['0', '1', '2', '3'].map((text) => store.putIfAbsent('once', text)));
    expect(wins.filter(Boolean)).toHaveLength(1);
    expect(await textOf(store, 'once')).toBe(String(wins.indexOf(true)));
    await store.put('once', 'again');
    expect(await textOf(store, 'once')).toBe('again');
  });

  test.each([0, 3, 16, 17])('takes a stream of %i MiB whole, or not at all', async (size) => {
    const store = open();
    const chunks = Array.from({ length: size }, (_, index) => Buffer.alloc(2 ** 20, index));
    async function* stream(failure?: Error) {
      yield* chunks;
      if (failure) throw failure;
    }
    await expect(store.put('large', stream(new Error('broke off')))).rejects.toThrow('broke off');
    expect(await keysOf(store, '')).toEqual([]);
    await store.put('large', stream());
    expect(Buffer.concat(chunks).equals((await store.get('large'))!)).toBe(true);
  });

  test('lists and removes a folder of over 1,000 keys, and nothing beside it', async () => {
    const store = open();
    const keys = Array.from({ length: 1002 }, (_, index) => `pages/${index % 2}/${index}`).sort();
    await Promise.all([...keys, 'pages-2/a', 'pages.json'].map((key) => store.put(key, '')));
    expect(await keysOf(store, 'pages/')).toEqual(keys);
    await store.remove('pages/');
    await store.remove('pages.json');
    expect(await keysOf(store, '')).toEqual(['pages-2/a']);
  });

  test.each(['', '/a', '../a', 'a/../../b', 'a\\b'])('refuses the key %j', async (key) => {
    const store = open();
    for (const use of [() => store.put(key, ''), () => store.get(key), () => store.remove(key)]) {
      await expect(use()).rejects.toMatchObject({ code: 'invalid-request' });
    }
  });
});

test('S3: a conflict is tried again, and a refusal is never taken for an absent key', async () => {
  const store = inS3();
  refusals.push([409, 'ConditionalRequestConflict']);
  expect(await store.putIfAbsent('a', 'x')).toBe(true);
  refusals.push([403, 'AccessDenied'], [404, 'NoSuchBucket']);
  await expect(store.has('a')).rejects.toMatchObject({ code: 'store-failed' });
  await expect(store.get('a')).rejects.toMatchObject({ code: 'store-failed' });
});

test('S3: a file over the limit is refused, with its address', async () => {
  const store = s3Store(s3.client, BUCKET, 'limited/', 3);
  await Promise.all([store.put('small', 'abc'), store.put('large', 'abcd')]);
  expect(await textOf(store, 'small')).toBe('abc');
  await expect(store.get('large')).rejects.toThrow(`s3://${BUCKET}/limited/large`);
});
