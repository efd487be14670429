import { z } from 'zod';
import {
  auditIdSchema,
  auditListSchema,
  auditSchema,
  awaitedAuditSchema,
  fileListSchema,
  pageEventSchema,
  problemDetailsSchema,
} from '../contracts/audit.ts';
import { writtenViewportsSchema } from '../contracts/request/config-schema.ts';
import { diffSchema } from '../contracts/results/diff.ts';
import { LOCAL_KEYS, networkRequestSchema } from '../contracts/request/network-request.ts';
import { reportSchema } from '../contracts/results/report.ts';
import { runKeys } from '../contracts/results/run-keys.ts';
import { outcomeSchema } from '../contracts/schedule.ts';
import { listQuerySchema, startHeadersSchema } from './parameters.ts';
import { reportQuerySchema, SERVED_FORMATS } from './report-routes.ts';

const localKeys: readonly string[] = LOCAL_KEYS;

const SCHEMAS = {
  Request: z.strictObject({
    ...Object.fromEntries(Object.entries(networkRequestSchema.shape).filter(([key]) => !localKeys.includes(key))),
    viewports: writtenViewportsSchema,
  }),
  Audit: auditSchema,
  AwaitedAudit: awaitedAuditSchema,
  AuditList: auditListSchema,
  PageEvent: pageEventSchema,
  Report: reportSchema,
  Diff: diffSchema,
  FileList: fileListSchema,
  Outcome: outcomeSchema,
  Problem: problemDetailsSchema,
  Health: z.object({ status: z.literal('ok') }),
};
type SchemaName = keyof typeof SCHEMAS;

/** As inputs, objects stay open to the fields that a later release adds. */
function componentSchemas(): object {
  const registry = z.registry<{ id: string }>();
  for (const [id, schema] of Object.entries(SCHEMAS)) registry.add(schema, { id });
  const { schemas } = z.toJSONSchema(registry, { io: 'input', uri: (id) => `#/components/schemas/${id}` });
  return Object.fromEntries(
    Object.entries(schemas).map(([id, { $id: _id, $schema: _draft, ...schema }]) => [id, schema]),
  );
}

function parametersOf(place: 'query' | 'header' | 'path', object: z.ZodObject): object[] {
  return Object.entries(z.toJSONSchema(object, { io: 'input' }).properties ?? {}).map(([name, schema]) => ({
    name,
    in: place,
    required: place === 'path',
    schema,
  }));
}

const content = (name: SchemaName, type = 'application/json'): object => ({
  [type]: { schema: { $ref: `#/components/schemas/${name}` } },
});
const json = (description: string, name: SchemaName): object => ({ description, content: content(name) });
const problem = (description: string): object => ({
  description,
  content: content('Problem', 'application/problem+json'),
});

function operation(operationId: string, summary: string, parameters: object[], responses: object): object {
  return {
    operationId,
    summary,
    parameters,
    responses: {
      ...responses,
      503: problem('On AWS: a fault that may be over soon. Try again.'),
      default: problem('The call was refused, or failed.'),
    },
  };
}

function paths(): object {
  const id = parametersOf('path', z.object({ id: auditIdSchema }));
  const file = parametersOf('path', z.object({ file: z.string().describe('Its slashes may be escaped or not.') }));
  const prefer = parametersOf(
    'header',
    z.object({ prefer: z.string().describe('`wait=N` waits up to N seconds for the end.') }),
  );
  const audit = { 200: json('The audit.', 'Audit'), 404: problem('There is no such audit.') };
  const linked = { description: 'On AWS: the content is at a presigned link.' };
  const stored = (mediaTypes: object): object => ({
    200: { description: 'The content.', content: mediaTypes },
    303: linked,
    404: problem('There is no such audit or file.'),
  });
  const formats = Object.fromEntries([...SERVED_FORMATS.keys()].map((type) => [type, {}]));

  return {
    '/health': {
      get: {
        ...operation('getHealth', 'Check that the service is up', [], { 200: json('It is.', 'Health') }),
        security: [],
      },
    },
    '/audits': {
      post: {
        ...operation('startAudit', 'Start an audit', [...parametersOf('header', startHeadersSchema), ...prefer], {
          200: json('The audit ended within the wait. A report of up to 3 MB comes with it.', 'AwaitedAudit'),
          202: json('The audit is stored, and will run. `Location` leads to it.', 'Audit'),
          400: problem('The request is bad. `errors` names each field.'),
          413: problem('The body is over 5 MB, or holds too many values.'),
          415: problem('The content type is not JSON.'),
          422: problem('The idempotency key came with another request before.'),
          429: problem('The queue is full. `Retry-After` says when to try again.'),
        }),
        requestBody: { required: true, content: content('Request') },
      },
      get: operation('listAudits', 'List the audits', parametersOf('query', listQuerySchema), {
        200: json('One page of the list.', 'AuditList'),
      }),
    },
    '/audits/{id}': {
      get: operation('getAudit', 'Get the status and progress', [...id, ...prefer], audit),
      delete: operation('deleteAudit', 'Stop an audit, and remove it with its files', id, {
        204: { description: 'It is gone.' },
        404: audit[404],
      }),
    },
    '/audits/{id}/cancel': { post: operation('cancelAudit', 'Stop an audit, and keep what it found', id, audit) },
    '/audits/{id}/events': {
      get: operation('followAudit', 'Follow an audit to its end', id, {
        200: {
          description: 'Server-sent events: `audit` holds an Audit, and `page` a PageEvent.',
          content: { 'text/event-stream': {} },
        },
        404: audit[404],
      }),
    },
    '/audits/{id}/report': {
      get: operation(
        'getReport',
        'Get the report in any format',
        [...id, ...parametersOf('query', reportQuerySchema)],
        {
          ...stored({ ...formats, ...content('Report') }),
          406: problem('No format is acceptable.'),
          409: problem('The audit has no report, or none yet.'),
        },
      ),
    },
    '/audits/{id}/diff': {
      get: operation('getDiff', "Get what changed since the schedule's previous run", id, stored(content('Diff'))),
    },
    '/audits/{id}/files': {
      get: operation('listFiles', "List the run's files", id, {
        ...audit,
        200: json('Their paths.', 'FileList'),
        303: linked,
      }),
    },
    '/audits/{id}/{file}': {
      get: operation(
        'getFile',
        `Get a file of the run, such as ${runKeys.htmlReport} or a screenshot`,
        [...id, ...file],
        stored({ '*/*': {} }),
      ),
    },
  };
}

/** The API's description, made from the schemas that check its requests. */
export function openApiDocument(): object {
  return {
    openapi: '3.1.0',
    info: { title: 'check-css', version: '1', description: 'Where is this CSS used, and what may I change?' },
    security: [{ token: [] }, {}],
    paths: paths(),
    webhooks: {
      outcome: {
        post: {
          summary: 'A scheduled run has ended. Signed as Standard Webhooks says',
          requestBody: { required: true, content: content('Outcome') },
          responses: { '2XX': { description: 'Received.' } },
        },
      },
    },
    components: { schemas: componentSchemas(), securitySchemes: { token: { type: 'http', scheme: 'bearer' } } },
  };
}
