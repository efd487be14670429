// A recording as a request's `packedRecording`. The index and then each state's file follow their length in four bytes.
// States repeat each other, so all of it is one Brotli stream.
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { constants, createBrotliCompress, createBrotliDecompress } from 'node:zlib';
import { parseJson, writeJson } from '../codecs/index.ts';
import { CheckCssError } from '../contracts/errors.ts';
import { MAX_STATE_BYTES } from '../contracts/recording-limits.ts';
import {
  MAX_PACKED_STATES_LENGTH,
  type OpenRecording,
  type PackedRecording,
  recordingIndexSchema,
} from '../contracts/results/run-recording.ts';

/** @limit service `--remote` recordings: {MAX_UNPACKED_BYTES}, and {MAX_PACKED_BYTES} compressed. */
const MAX_UNPACKED_BYTES = 512 * 2 ** 20;
/** A state's file also has a head. */
const MAX_PART_BYTES = MAX_STATE_BYTES + 2 ** 20;
const MAX_PACKED_BYTES = (MAX_PACKED_STATES_LENGTH / 4) * 3;
const LENGTH_BYTES = 4;
const PACKING = { [constants.BROTLI_PARAM_QUALITY]: 6, [constants.BROTLI_PARAM_LGWIN]: 24 };

function tooLarge(): CheckCssError {
  const limits = `${MAX_UNPACKED_BYTES / 2 ** 20} MB, or ${MAX_PACKED_BYTES / 1e6} MB once compressed`;
  const message = `The recordings are too large to send to a service, which takes ${limits}. Name fewer, or audit without --remote.`;
  return new CheckCssError('recording-unreadable', message);
}

async function* framed({ index, states }: OpenRecording): AsyncGenerator<Uint8Array> {
  let totalBytes = 0;
  function frame(part: Uint8Array): Uint8Array {
    totalBytes += LENGTH_BYTES + part.length;
    if (totalBytes > MAX_UNPACKED_BYTES || part.length > MAX_PART_BYTES) throw tooLarge();
    const length = Buffer.alloc(LENGTH_BYTES);
    length.writeUInt32BE(part.length);
    return Buffer.concat([length, part]);
  }
  yield frame(Buffer.from(writeJson(index)));
  for await (const { bytes } of states()) yield frame(bytes);
}

export async function packRecording(recording: OpenRecording): Promise<PackedRecording> {
  const chunks: Buffer[] = [];
  let packedBytes = 0;
  await pipeline(Readable.from(framed(recording)), createBrotliCompress({ params: PACKING }), async (packed) => {
    for await (const chunk of packed as AsyncIterable<Buffer>) {
      packedBytes += chunk.length;
      if (packedBytes > MAX_PACKED_BYTES) throw tooLarge();
      chunks.push(chunk);
    }
  });
  return { sites: recording.index.sites, states: Buffer.concat(chunks).toString('base64') };
}

/** Holds one part at a time, however much the stream unpacks to. */
async function* partsOf({ states }: PackedRecording): AsyncGenerator<Buffer> {
  let chunks: Buffer[] = [];
  let [heldBytes, totalBytes, wantedBytes, wantsLength] = [0, 0, LENGTH_BYTES, true];
  for await (const chunk of createBrotliDecompress().end(Buffer.from(states, 'base64')) as AsyncIterable<Buffer>) {
    chunks.push(chunk);
    [heldBytes, totalBytes] = [heldBytes + chunk.length, totalBytes + chunk.length];
    while (heldBytes >= wantedBytes) {
      const held = chunks.length === 1 && chunks[0] ? chunks[0] : Buffer.concat(chunks);
      const part = held.subarray(0, wantedBytes);
      [chunks, heldBytes] = [[held.subarray(wantedBytes)], heldBytes - wantedBytes];
      if (!wantsLength) yield part;
      [wantedBytes, wantsLength] = [wantsLength ? part.readUInt32BE() : LENGTH_BYTES, !wantsLength];
    }
    if (totalBytes > MAX_UNPACKED_BYTES || wantedBytes > MAX_PART_BYTES) throw tooLarge();
  }
}

function refuse(cause?: unknown): never {
  if (cause instanceof CheckCssError && cause.code === 'recording-unreadable') throw cause;
  const message = 'packedRecording: cannot be unpacked. Let check-css --remote URL --recording DIR make it.';
  throw new CheckCssError('invalid-request', message, { cause });
}

async function indexOf(packed: PackedRecording): Promise<OpenRecording['index']> {
  // The sites that count are the plain ones, which the request was checked by.
  for await (const part of partsOf(packed))
    return { ...recordingIndexSchema.parse(parseJson(part)), sites: packed.sites };
  throw new Error('It has no index.');
}

/** Checks the index. Each state is checked by its page, as one from a folder is. */
export async function unpackRecording(packed: PackedRecording): Promise<OpenRecording> {
  const index = await indexOf(packed).catch(refuse);
  return {
    index,
    async *states() {
      const parts = partsOf(packed);
      try {
        await parts.next();
        for (const { id } of index.states) {
          const part = await parts.next().catch(refuse);
          yield { id, bytes: part.done ? refuse() : part.value };
        }
      } finally {
        await parts.return(undefined);
      }
    },
  };
}
