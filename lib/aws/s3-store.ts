import { setTimeout as sleep } from 'node:timers/promises';
import {
  DeleteObjectCommand,
  DeleteObjectsCommand,
  GetObjectCommand,
  HeadObjectCommand,
  paginateListObjectsV2,
  PutObjectCommand,
  type S3Client,
  S3ServiceException,
} from '@aws-sdk/client-s3';
import { getMimeType } from 'hono/utils/mime';
import { CheckCssError, messageOf } from '../contracts/errors.ts';
import { checkedKey, type Store } from '../contracts/store.ts';
import { uploadInParts } from './s3-upload.ts';

const MAX_CONFLICTS = 8;
const CONFLICT_PAUSE_MS = 50;

const statusOf = (thrown: unknown): number | undefined =>
  thrown instanceof S3ServiceException ? thrown.$metadata.httpStatusCode : undefined;

function storeError(key: string, thrown: unknown): CheckCssError {
  if (thrown instanceof CheckCssError) return thrown;
  // The answer to a HEAD request has no message.
  const answer = thrown instanceof S3ServiceException ? ` (${statusOf(thrown)} ${thrown.name})` : '';
  return new CheckCssError('store-failed', `S3 failed on ${key}${answer}: ${messageOf(thrown)}`, { cause: thrown });
}

/** A store below a folder of a bucket. `prefix` is empty, or ends with `/`. A file over `maxReadBytes` is refused unread. */
export function s3Store(client: S3Client, bucket: string, prefix: string, maxReadBytes = Infinity): Store {
  const at = (key: string): { Bucket: string; Key: string } => ({ Bucket: bucket, Key: prefix + checkedKey(key) });

  async function orIfAbsent<Value>(key: string, absent: Value, work: () => Promise<Value>): Promise<Value> {
    try {
      return await work();
    } catch (thrown) {
      if (statusOf(thrown) === 404 && (thrown as Error).name !== 'NoSuchBucket') return absent;
      throw storeError(key, thrown);
    }
  }

  async function* keyPages(folder: string): AsyncGenerator<string[]> {
    const query = { Bucket: bucket, Prefix: folder === '' ? prefix : at(folder).Key };
    try {
      for await (const { Contents = [] } of paginateListObjectsV2({ client }, query)) {
        if (Contents.length > 0) yield Contents.map(({ Key = '' }) => Key);
      }
    } catch (thrown) {
      throw storeError(folder, thrown);
    }
  }

  async function removeFolder(folder: string): Promise<void> {
    for await (const keys of keyPages(folder)) {
      const Delete = { Objects: keys.map((Key) => ({ Key })), Quiet: true };
      const [failure] = (await client.send(new DeleteObjectsCommand({ Bucket: bucket, Delete }))).Errors ?? [];
      if (failure) throw new Error(`${failure.Key}: ${failure.Message}`);
    }
  }

  return {
    async put(key, content) {
      const target = { ...at(key), ContentType: getMimeType(key) };
      try {
        const isWhole = typeof content === 'string' || content instanceof Uint8Array;
        if (isWhole) await client.send(new PutObjectCommand({ ...target, Body: Buffer.from(content) }));
        else await uploadInParts(client, target, content);
      } catch (thrown) {
        throw storeError(key, thrown);
      }
    },

    async putIfAbsent(key, content) {
      const input = { ...at(key), ContentType: getMimeType(key), Body: Buffer.from(content), IfNoneMatch: '*' };
      for (let conflicts = 0; ; conflicts++) {
        try {
          await client.send(new PutObjectCommand(input));
          return true;
        } catch (thrown) {
          if (statusOf(thrown) === 412) return false;
          // 409: another write to the key is under way, and may yet fail.
          if (statusOf(thrown) !== 409 || conflicts === MAX_CONFLICTS) throw storeError(key, thrown);
          await sleep(CONFLICT_PAUSE_MS * 2 ** conflicts);
        }
      }
    },

    get: (key) =>
      orIfAbsent(key, undefined, async () => {
        const { Body, ContentLength = 0 } = await client.send(new GetObjectCommand(at(key)));
        if (ContentLength <= maxReadBytes) return Body?.transformToByteArray();
        await Body?.transformToWebStream().cancel();
        const cure = `Fetch it as it is, from the API or from s3://${bucket}/${prefix}${key}.`;
        throw new CheckCssError('report-unavailable', `${key} is too large for a function to work on. ${cure}`);
      }),

    has: (key) => orIfAbsent(key, false, async () => Boolean(await client.send(new HeadObjectCommand(at(key))))),

    async *list(folder) {
      for await (const keys of keyPages(folder)) yield* keys.map((key) => key.slice(prefix.length));
    },

    remove: (keyOrFolder) =>
      orIfAbsent(keyOrFolder, undefined, async () => {
        if (keyOrFolder.endsWith('/')) await removeFolder(keyOrFolder);
        else await client.send(new DeleteObjectCommand(at(keyOrFolder)));
      }),
  };
}
