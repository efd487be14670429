import { z } from 'zod';
import { FORMATS } from './defaults.ts';
import { reportSchema } from './report.ts';

export const formatSchema = z.enum(FORMATS);
export type Format = z.infer<typeof formatSchema>;

/** How text is shown to a person. */
export const displaySchema = z.strictObject({
  color: z.boolean().default(false),
  path: z.string().optional().describe('The folder that the run is kept in.'),
});
export type Display = z.output<typeof displaySchema>;

/** What `encode-json` takes. */
export const encodeRequestSchema = z.union([
  z.strictObject({ report: reportSchema, format: formatSchema.default('json'), display: displaySchema.prefault({}) }),
  z.strictObject({ run: z.string().min(1), format: formatSchema.default('json'), display: displaySchema.prefault({}) }),
  z.strictObject({ value: z.unknown().nonoptional(), pretty: z.boolean().default(false) }),
]);

/** What `encode-json` answers, in the shape of an HTTP response's body. */
export const encodedSchema = z.object({ contentType: z.string(), body: z.string(), isBase64Encoded: z.boolean() });
export type Encoded = z.infer<typeof encodedSchema>;
