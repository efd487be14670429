import {
  AbortMultipartUploadCommand,
  type CompletedPart,
  CompleteMultipartUploadCommand,
  CreateMultipartUploadCommand,
  PutObjectCommand,
  type S3Client,
  UploadPartCommand,
} from '@aws-sdk/client-s3';

/** S3 takes 10,000 parts, each but the last of at least 5 MiB. */
const PART_BYTES = 8 * 2 ** 20;

/** The last part is smaller than `PART_BYTES`, and may be empty. */
async function* partsOf(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Buffer> {
  let buffered: Uint8Array[] = [];
  let bufferedBytes = 0;
  for await (const chunk of chunks) {
    buffered.push(chunk);
    bufferedBytes += chunk.length;
    if (bufferedBytes < PART_BYTES) continue;
    yield Buffer.concat(buffered);
    [buffered, bufferedBytes] = [[], 0];
  }
  yield Buffer.concat(buffered);
}

/** Writes a stream of unknown length, holding one part at a time. The object appears whole, or not at all. */
export async function uploadInParts(
  client: S3Client,
  target: { Bucket: string; Key: string; ContentType?: string },
  chunks: AsyncIterable<Uint8Array>,
): Promise<void> {
  const { Bucket, Key } = target;
  const Parts: CompletedPart[] = [];
  let UploadId: string | undefined;
  try {
    for await (const Body of partsOf(chunks)) {
      if (!UploadId && Body.length < PART_BYTES) {
        await client.send(new PutObjectCommand({ ...target, Body }));
        return;
      }
      if (Body.length === 0) break;
      UploadId ??= (await client.send(new CreateMultipartUploadCommand(target))).UploadId;
      const PartNumber = Parts.length + 1;
      const { ETag } = await client.send(new UploadPartCommand({ Bucket, Key, UploadId, PartNumber, Body }));
      Parts.push({ PartNumber, ETag });
    }
    await client.send(new CompleteMultipartUploadCommand({ Bucket, Key, UploadId, MultipartUpload: { Parts } }));
  } catch (thrown) {
    if (UploadId) await client.send(new AbortMultipartUploadCommand({ Bucket, Key, UploadId })).catch(() => {});
    throw thrown;
  }
}
