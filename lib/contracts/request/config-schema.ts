import { z } from 'zod';
import { gateSettingsSchema } from './gate.ts';
import { MAX_VIEWPORTS, viewportSchema } from './page-settings.ts';
import { requestSchema } from './request.ts';
import { WRITTEN_VIEWPORT } from '../../text/viewport.ts';

/** A config file holds a request, and the gates that its report must pass. */
export const configSchema = requestSchema.extend(gateSettingsSchema.shape);

/** The request turns "1280x800" into an object before it checks it, which JSON Schema cannot say. */
export const writtenViewportsSchema = z
  .array(z.union([viewportSchema, z.string().regex(WRITTEN_VIEWPORT)]))
  .min(1)
  .max(MAX_VIEWPORTS)
  .optional()
  .describe(requestSchema.shape.viewports.description ?? '');

/** The JSON Schema of a config file, for editors. The build writes it to `dist/config.schema.json`. */
export function configJsonSchema(): Record<string, unknown> {
  const schema = configSchema.extend({
    viewports: writtenViewportsSchema,
    $schema: z.string().optional().describe('Where editors find this schema.'),
  });
  return {
    title: 'check-css config file',
    // Draft 7 is the newest that all editors understand.
    ...z.toJSONSchema(schema, { io: 'input', target: 'draft-7' }),
    allowComments: true,
    allowTrailingCommas: true,
  };
}
