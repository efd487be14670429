import { expect, test } from 'vitest';
import { isTransientFault } from '../../lib/aws/transient-fault.ts';
import { CheckCssError } from '../../lib/contracts/errors.ts';

test.each([
  [{ name: 'SlowDown', $metadata: { httpStatusCode: 503 } }, true],
  [{ name: 'InternalError', $metadata: { httpStatusCode: 500 } }, true],
  [{ name: 'ThrottlingException', $metadata: { httpStatusCode: 400 } }, true],
  [{ name: 'TimeoutError' }, true],
  [{ code: 'ECONNRESET' }, true],
  [{ name: 'AccessDenied', $metadata: { httpStatusCode: 403 } }, false],
  [{ name: 'NoSuchBucket', $metadata: { httpStatusCode: 404 } }, false],
  [{ name: 'TypeError' }, false],
])('%j may pass: %s', (fields, expected) => {
  const cause = Object.assign(new Error('No.'), fields);
  const wrapped = new CheckCssError('store-failed', 'No.', { cause });
  expect([cause, wrapped].map(isTransientFault)).toEqual([expected, expected]);
});
