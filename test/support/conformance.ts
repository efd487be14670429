import { Ajv2020 } from 'ajv/dist/2020.js';
import addFormats from 'ajv-formats';
import { expect } from 'vitest';
import { openApiDocument } from '../../lib/http/openapi.ts';

const document: any = openApiDocument();
const ajv = addFormats(new Ajv2020({ strict: false })).addSchema(document, 'api');

export function expectToFit(schemaName: string, value: unknown) {
  const validate = ajv.getSchema(`api#/components/schemas/${schemaName}`)!;
  expect(validate(value) || validate.errors).toBe(true);
}

/** Checks a response against the OpenAPI document, and gives its body. */
export async function conforming(response: Response, method = 'get'): Promise<any> {
  const { pathname } = new URL(response.url);
  const templates = Object.keys(document.paths);
  const template = templates.find((path) =>
    new RegExp(`^${path.replace('{id}', '[^/]+').replace('{file}', '.+')}$`).test(pathname),
  );
  const { responses } = document.paths[template!][method];
  const { content } = responses[response.status] ?? (response.ok ? {} : responses.default);
  if (response.status === 204) return expect(responses).toHaveProperty('204');
  const mediaType = response.headers.get('content-type')!.split(';')[0];
  const described = content[mediaType] ?? content['*/*'];
  expect(described, `${method} ${template} ${response.status} ${mediaType}`).toBeDefined();
  if (!described.schema) return response.text();
  const body = await response.json();
  expectToFit(described.schema.$ref.split('/').pop(), body);
  return body;
}
