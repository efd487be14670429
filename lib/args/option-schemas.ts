import { z } from 'zod';
import { DIFF_FORMATS, DROPPABLE } from '../contracts/request/defaults.ts';
import { dataFormatSchema, formatSchema, layoutSchema, writerOptionsSchema } from '../contracts/request/encoding.ts';
import { gateSettingsSchema } from '../contracts/request/gate.ts';
import { pageSettingsSchema } from '../contracts/request/page-settings.ts';
import { requestSchema } from '../contracts/request/request.ts';
import { startOptionsSchema, stopOptionsSchema } from './service-options.ts';
import type { CommandName } from './usage/index.ts';
import { SHOTS_PATH } from './usage/shell.ts';

/** What each command's options must be, and their defaults. */
export const OPTION_SCHEMAS = {
  audit: requestSchema.omit({ urls: true }).extend({
    ...gateSettingsSchema.shape,
    swaps: z.array(z.string().min(1)).default([]),
    config: z.string().min(1).optional(),
    remote: z.string().min(1).optional(),
    list: z.boolean().default(false),
    watch: z.boolean().default(false),
    all: z.boolean().default(false),
    format: formatSchema.default('text'),
  }),
  report: gateSettingsSchema.extend({
    selectors: pageSettingsSchema.shape.selectors,
    wholeSite: requestSchema.shape.wholeSite,
    format: formatSchema.default('text'),
    all: z.boolean().default(false),
  }),
  diff: z.strictObject({ format: z.enum(DIFF_FORMATS).default('text') }),
  prune: requestSchema
    .pick({ headers: true, cookies: true, basicAuth: true, storageState: true, proxy: true, connect: true })
    .extend(requestSchema.pick({ timeoutSeconds: true, concurrency: true, chromePath: true, sandbox: true }).shape)
    .extend({
      out: z.string().min(1).optional(),
      patch: z.string().min(1).optional(),
      drop: z.array(z.enum(DROPPABLE)).default([]),
      wholeSite: requestSchema.shape.wholeSite,
      verify: z.boolean().default(true),
      force: z.boolean().default(false),
      config: z.string().min(1).optional(),
    }),
  encode: writerOptionsSchema.extend({
    ...layoutSchema.shape,
    to: dataFormatSchema.default('json'),
    pretty: z.boolean().default(false),
    sequence: z.boolean().default(false),
  }),
  record: requestSchema.pick({ proxy: true, insecure: true }).extend({
    out: z.string().min(1),
    port: z.int().min(0).max(65_535).optional(),
  }),
  start: startOptionsSchema,
  stop: stopOptionsSchema,
  fetch: z.strictObject({}),
  doctor: z.strictObject({}),
  shell: pageSettingsSchema.extend({
    wholeSite: requestSchema.shape.wholeSite,
    config: z.string().min(1).optional(),
    path: z.string().min(1).default(SHOTS_PATH),
  }),
} satisfies Record<CommandName, z.ZodObject>;

export type OptionsOf<Name extends CommandName> = z.output<(typeof OPTION_SCHEMAS)[Name]>;
