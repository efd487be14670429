import { expect, test } from 'vitest';
import { z } from 'zod';
import { checkInput, explain } from '../../lib/contracts/input-problems.ts';
import { requestSchema } from '../../lib/contracts/request/request.ts';

test('every problem is named with its field and value', () => {
  const input = { urls: 'a', viewports: [{ width: 5, hieght: 500 }], concurrency: 'fred', selecters: [], timeout: 3 };
  expect(explain(requestSchema, input)).toEqual([
    { field: 'urls', message: 'must be a list, not "a"' },
    { field: 'viewports[0].width', message: 'must be at least 100, not 5' },
    { field: 'viewports[0].height', message: 'is required' },
    { field: 'viewports[0].hieght', message: 'unknown key: did you mean "height"?' },
    { field: 'concurrency', message: 'must be a number, not "fred"' },
    { field: 'selecters', message: 'unknown key: did you mean "selectors"?' },
    { field: 'timeout', message: 'unknown key: did you mean "timeoutSeconds"?' },
  ]);
});

test('a secret is never shown', () => {
  const problems = explain(requestSchema, {
    urls: 'https://me:s3cret@example.test/',
    headers: { 'Bearer s3cret': '', 'X-Key': 's3cret\n' },
    cookies: 'sid=s3cret',
    basicAuth: 'me:s3cret',
    proxy: 'ftp://me:s3cret@example.test',
  });
  expect(problems.map(({ field }) => field)).toEqual([
    'urls',
    'headers',
    'headers.X-Key',
    'cookies',
    'basicAuth',
    'proxy',
  ]);
  expect(JSON.stringify(problems)).not.toContain('s3cret');
});

test('a union is explained by the member that was meant', () => {
  const schema = z.object({ step: z.union([z.string(), z.strictObject({ click: z.string() })]) });
  expect(() => checkInput(schema, { step: { click: 1 } })).toThrow('step.click: must be text, not 1');
});
