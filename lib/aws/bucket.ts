import { GetObjectCommand, S3Client } from '@aws-sdk/client-s3';
import { getSignedUrl } from '@aws-sdk/s3-request-presigner';
import type { Store } from '../contracts/store.ts';
import { runFolderOf, type Storage } from '../workflow/run-files.ts';
import { CLIENT_SETTINGS, deployment } from './deployment.ts';
import { s3Store } from './s3-store.ts';

/** @limit aws Presigned links expire within {LINK_SECONDS}. */
const LINK_SECONDS = 900;
/**
 * What a function can read, check and render again within an HTTP API's 30 seconds.
 * @limit aws Report that the API renders: {MAX_SERVED_BYTES}, then use `fetch` and `report`.
 */
const MAX_SERVED_BYTES = 50_000_000;

// Checksums on parts would have to be declared when the multipart upload starts. TLS and the signature already protect
// the body.
const client = new S3Client({ ...CLIENT_SETTINGS, requestChecksumCalculation: 'WHEN_REQUIRED' });

export const storage: Storage = (folder) => s3Store(client, deployment.bucket, folder);

/** A run's store that refuses files too large to process while a caller waits. */
export function sizeLimitedRunStore(id: string): Store {
  return s3Store(client, deployment.bucket, runFolderOf(id), MAX_SERVED_BYTES);
}

/** A presigned link expires with the credentials that signed it, so it is made on demand and never stored. */
export function presignedLink(key: string, mediaType?: string, seconds = LINK_SECONDS): Promise<string> {
  const command = new GetObjectCommand({ Bucket: deployment.bucket, Key: key, ResponseContentType: mediaType });
  return getSignedUrl(client, command, { expiresIn: seconds });
}
