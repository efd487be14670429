import { z } from 'zod';
import { DEFAULTS, MAX_CONCURRENCY, MAX_LOCAL_CONCURRENCY, SECRET_KEYS } from './defaults.ts';
import { discoverySchema } from './discovery.ts';
import { pageSettingsSchema } from './page-settings.ts';
import { packedRecordingSchema } from '../results/run-recording.ts';
import { MAX_PACKED_FACTS_LENGTH } from '../results/source-facts.ts';

const MAX_SOURCE_PATHS = 10_000;

const shareSchema = z.number().min(0).max(1);

const thresholdsSchema = z.strictObject({
  localShare: shareSchema.default(DEFAULTS.localShare).describe('CSS on at most this fraction of pages is local.'),
  criticalShare: shareSchema
    .default(DEFAULTS.criticalShare)
    .describe('CSS on at least this fraction of pages is critical.'),
});
export type Thresholds = z.output<typeof thresholdsSchema>;

/**
 * One schema for the config file, the HTTP body and the invoke payload.
 * @example requestSchema.parse({ urls: ['https://example.com'] }).retries; // 2
 */
export const requestSchema = z.strictObject({
  ...discoverySchema.shape,
  ...pageSettingsSchema.shape,
  ...thresholdsSchema.shape,
  sources: z
    .array(z.string().min(1).max(4096))
    .max(MAX_SOURCE_PATHS)
    .default([])
    .describe("The project's templates and code, as evidence: folders, files and globs. `!PATH` leaves files out."),
  sourceFacts: z
    .string()
    .max(MAX_PACKED_FACTS_LENGTH)
    .regex(/^[a-zA-Z\d+/]+=*$/, 'must be base64')
    .optional()
    .describe('What `sources` say, packed for a service that does not have the files. `check-css --remote` makes it.'),
  packedRecording: packedRecordingSchema
    .optional()
    .describe('The states of `recordings`, packed for a service. `check-css --remote` makes it.'),
  wholeSite: z.boolean().default(false).describe('Nothing but the audited pages and sources uses these stylesheets.'),
  concurrency: z
    .int()
    .min(1)
    .max(MAX_CONCURRENCY)
    .default(DEFAULTS.concurrency)
    .describe(`The most pages audited at once. One machine takes no more than ${MAX_LOCAL_CONCURRENCY}.`),
  retries: z.int().min(0).max(10).default(DEFAULTS.retries).describe('Further tries after a retryable failure.'),
  path: z.string().min(1).optional().describe('The folder to keep the run in. Without it nothing is written.'),
  resume: z.boolean().default(false).describe('Continue the run in `path`.'),
});

/**
 * A request as a caller writes it.
 * @example const request: AuditRequest = { urls: ['https://example.com'], crawl: true, selectors: ['.btn'] };
 */
export type AuditRequest = z.input<typeof requestSchema>;
/** A request that was checked, with its defaults filled in. */
export type CheckedRequest = z.output<typeof requestSchema>;

/** The names of the secret settings that a request has. */
export function secretsIn(request: CheckedRequest): string[] {
  return SECRET_KEYS.filter((key) => Object.keys(request[key] ?? {}).length > 0);
}
