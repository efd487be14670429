import { z } from 'zod';
import { DATA_FORMATS, FORMATS, NON_FINITE_FORMS } from './defaults.ts';
import type { Report } from '../results/report.ts';

export const formatSchema = z.enum(FORMATS);
export type Format = z.infer<typeof formatSchema>;

export const dataFormatSchema = z.enum(DATA_FORMATS);
export type DataFormat = z.infer<typeof dataFormatSchema>;

/** How text is shown to a person. */
const displaySchema = z.strictObject({
  color: z.boolean().default(false),
  path: z.string().optional().describe('The folder that the run is kept in.'),
  columns: z.int().min(1).optional().describe("A terminal's width. Lines are wrapped to it, and long tables are cut."),
  all: z.boolean().optional().describe('Print every list whole.'),
});
export type Display = z.output<typeof displaySchema>;

export const layoutSchema = z
  .strictObject({
    indent: z.union([z.number(), z.string()]),
    lineBreak: z.string(),
    keySeparator: z.string(),
    itemSeparator: z.string(),
    inlineArrays: z.boolean(),
  })
  .partial();

/** The options of the JSON and SMILE writers that are plain data. */
export const writerOptionsSchema = z
  .strictObject({
    pretty: z.union([z.boolean(), layoutSchema]),
    escapeNonAscii: z.boolean(),
    escapeLineSeparators: z.boolean(),
    escapeSlashes: z.boolean(),
    nonFinite: z.enum(NON_FINITE_FORMS),
    sharedNames: z.boolean(),
    sharedValues: z.boolean(),
    rawBinary: z.boolean(),
    endMarker: z.boolean(),
  })
  .partial();
export type WriterOptions = z.output<typeof writerOptionsSchema>;

const INPUT_KEYS = ['value', 'input', 'report', 'run'] as const;

/** What `encode-json` takes. `reportSchema` reads a report that is given with it. */
// oxlint-disable-next-line typescript/explicit-function-return-type -- The schema is its own type.
export const encodeRequestSchemaFor = <Input>(reportSchema: z.ZodType<Report, Input>) =>
  z
    .strictObject({
      value: z.unknown().optional().describe('Any value.'),
      input: z.string().optional().describe('JSON, JSON Lines or SMILE, to be converted with every digit.'),
      report: reportSchema.optional(),
      baseline: reportSchema.optional().describe('An earlier report. `sarif` and `github` then hold only what is new.'),
      run: z
        .string()
        .min(1)
        .optional()
        .describe('The folder of a stored run, or the name of the store in the context.'),
      format: formatSchema.default('json'),
      display: displaySchema.prefault({}),
      isBase64Encoded: z.boolean().default(false).describe('`input` is bytes, in base64.'),
      sequence: z.boolean().optional().describe('Take `input` as a sequence, even if it has one value or none.'),
      dateFormat: z.string().optional(),
      ...writerOptionsSchema.shape,
    })
    .superRefine((event, context) => {
      const refuse = (message: string, ...path: string[]): void => context.addIssue({ code: 'custom', message, path });
      const { format, input = '', isBase64Encoded } = event;
      if (INPUT_KEYS.filter((key) => event[key] !== undefined).length !== 1) {
        refuse(`Give exactly one of ${INPUT_KEYS.join(', ')}.`);
      } else if (!(event.report ?? event.run) && !dataFormatSchema.safeParse(format).success) {
        refuse(`${format} is for reports: use one of ${DATA_FORMATS.join(', ')}`, 'format');
      }
      if (isBase64Encoded && /[^\w+/=\s-]/.test(input)) refuse('is not base64', 'input');
    });

/** What `encode-json` returns, in the shape of an HTTP response's body. */
export const encodedSchema = z.object({ contentType: z.string(), body: z.string(), isBase64Encoded: z.boolean() });
export type Encoded = z.infer<typeof encodedSchema>;
