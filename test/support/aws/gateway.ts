// API Gateway's part: checks the signature with the AWS SDK's own signer, and sends the function a version 2.0 event.
import { createHash, createHmac } from 'node:crypto';
import type http from 'node:http';
import { buffer } from 'node:stream/consumers';
import { SignatureV4 } from '@smithy/signature-v4';
import { TEST_CREDENTIALS } from './s3.ts';
import { REGION } from './template.ts';

class Sha256 {
  hash;
  constructor(key?: any) {
    this.hash = key ? createHmac('sha256', key) : createHash('sha256');
  }
  update(data: any) {
    this.hash.update(data);
  }
  async digest() {
    return this.hash.digest();
  }
}

const signer = new SignatureV4({
  service: 'execute-api',
  region: REGION,
  credentials: TEST_CREDENTIALS,
  sha256: Sha256,
  applyChecksum: false,
});

async function isSigned({ method = '', headers }: http.IncomingMessage, url: URL, body: Buffer) {
  const names = /SignedHeaders=([^,]+)/.exec(headers.authorization ?? '')?.[1].split(';');
  if (!names) return false;
  const signingDate = new Date(String(headers['x-amz-date']).replace(/(....)(..)(..T..)(..)/, '$1-$2-$3:$4:'));
  const signed = Object.fromEntries(names.map((name) => [name, String(headers[name])]));
  const query = Object.fromEntries(url.searchParams);
  const request = {
    method,
    protocol: 'http:',
    hostname: url.hostname,
    path: url.pathname,
    query,
    headers: signed,
    body,
  };
  return (await signer.sign(request, { signingDate })).headers.authorization === headers.authorization;
}

export function httpEvent(method: string, target: string, headers: object = {}, body = '') {
  const { pathname, search, searchParams } = new URL(target, 'http://api');
  const domainName = `a1b2c3d4e5.execute-api.${REGION}.amazonaws.com`;
  return {
    version: '2.0',
    routeKey: '$default',
    rawPath: pathname,
    rawQueryString: search.slice(1),
    headers: { ...headers, host: domainName, 'x-forwarded-port': '443', 'x-forwarded-proto': 'https' },
    ...(search && { queryStringParameters: Object.fromEntries(searchParams) }),
    requestContext: {
      accountId: '123456789012',
      apiId: 'a1b2c3d4e5',
      authorizer: {
        iam: { accessKey: 'tester', accountId: '123456789012', userArn: 'arn:aws:iam::123456789012:user/tester' },
      },
      domainName,
      domainPrefix: 'a1b2c3d4e5',
      http: { method, path: pathname, protocol: 'HTTP/1.1', sourceIp: '192.0.2.1', userAgent: 'node' },
      requestId: 'JKJaXmPLvHcESHA=',
      routeKey: '$default',
      stage: '$default',
      time: '12/Mar/2026:19:03:58 +0000',
      timeEpoch: 1_773_342_238_000,
    },
    ...(body && { body }),
    isBase64Encoded: false,
  };
}

export function gateway(invokeHttp: (event: object) => Promise<any>): http.RequestListener {
  return async (request, response) => {
    const [url, body] = [new URL(request.url!, 'http://api'), await buffer(request)];
    if (!(await isSigned(request, url, body))) return void response.writeHead(403).end('{"message":"Forbidden"}');
    const answer = await invokeHttp(httpEvent(request.method!, request.url!, request.headers, body.toString())).catch(
      () => ({ statusCode: 500 }),
    );
    response.writeHead(answer.statusCode, answer.headers);
    response.end(Buffer.from(answer.body ?? '', answer.isBase64Encoded ? 'base64' : 'utf8'));
  };
}
