import { buffer } from 'node:stream/consumers';
import { CreateBucketCommand, S3Client } from '@aws-sdk/client-s3';
import { buildApp } from 'fauxqs';
import { BUCKET, REGION } from './template.ts';

export const TEST_CREDENTIALS = { accessKeyId: 'tester', secretAccessKey: 'not-a-secret' };

/** S3 on loopback, with one bucket. `onRequest` is a Fastify hook, and may answer in its place. */
export async function startS3(onRequest = async (_request: any, _reply: any): Promise<unknown> => undefined) {
  const app = buildApp({ logger: false });
  // The stand-in's own parser stops at 11 MiB, where S3 takes 5 GB in one request.
  app.addContentTypeParser('*', (_request: unknown, body: NodeJS.ReadableStream) => buffer(body));
  app.addHook('onRequest', onRequest);
  const endpoint = await app.listen({ host: '127.0.0.1', port: 0 });
  const client = new S3Client({
    endpoint,
    region: REGION,
    credentials: TEST_CREDENTIALS,
    requestChecksumCalculation: 'WHEN_REQUIRED',
  });
  await client.send(new CreateBucketCommand({ Bucket: BUCKET }));
  return { endpoint, client, close: () => app.close() };
}

/** The access key that signed a request or a link. */
export function callerOf({ headers, url = '' }: { headers: { authorization?: string }; url?: string }) {
  return /Credential=([\w-]+)/.exec(headers.authorization ?? url)?.[1] ?? '';
}

/** S3 refuses a presigned link that comes with an `x-amz-` header, which its signature does not cover. */
export function hasUnsignedHeaders({ headers, url }: { headers: object; url: string }) {
  return url.includes('X-Amz-Signature=') && Object.keys(headers).some((name) => name.startsWith('x-amz-'));
}

/** What IAM would be asked about an S3 request. */
export function s3Permission({ method, url }: { method: string; url: string }): [action: string, arn: string] {
  const { pathname, searchParams } = new URL(url, 'http://s3');
  const arn = `arn:aws:s3:::${decodeURIComponent(pathname).replace(/^\/|\/$/g, '')}`;
  if (searchParams.has('list-type')) return ['s3:ListBucket', arn];
  if (searchParams.has('delete')) return ['s3:DeleteObject', `${arn}/runs/`];
  if (method === 'DELETE') return [searchParams.has('uploadId') ? 's3:AbortMultipartUpload' : 's3:DeleteObject', arn];
  return [method === 'GET' || method === 'HEAD' ? 's3:GetObject' : 's3:PutObject', arn];
}
