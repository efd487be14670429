import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { Ajv } from 'ajv';
import { expect, test } from 'vitest';
import { parseJsonc } from '../../lib/codecs/jsonc.ts';
import { requestSchema } from '../../lib/contracts/request/request.ts';

const published = createRequire(import.meta.url)('check-css/config.schema.json');
const isValid = new Ajv({ strict: false }).compile(published);
const manual = readFileSync(new URL('../../docs/reference.md', import.meta.url), 'utf8');

test('the published schema describes every key of the request, and the gates', () => {
  const described = Object.keys(published.properties).filter((key) => published.properties[key].description);
  expect(described.sort()).toEqual(
    ['$schema', 'failOn', 'allowUntested', 'baseline', ...Object.keys(requestSchema.shape)].sort(),
  );
});

test.each([
  [{}, true],
  [requestSchema.parse({}), true],
  [{ viewports: ['375x700', { width: 800, height: 600 }] }, true],
  [{ viewports: ['wide'] }, false],
  [{ viewports: Array.from({ length: 11 }, (_, index) => `${800 + index}x600`) }, false],
  [{ selecters: [] }, false],
  [{ browsers: ['mosaic'] }, false],
  [{ maxPages: 0 }, false],
])('editors and the command agree (%#)', (config, valid) => {
  expect([isValid(config), requestSchema.safeParse(config).success]).toEqual([valid, valid]);
});

test("the manual's example is valid", () => {
  expect(isValid(parseJsonc(/```jsonc\n(.*?)```/s.exec(manual)![1]))).toBe(true);
});
