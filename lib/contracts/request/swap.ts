import { z } from 'zod';

export const MAX_SWAPS = 2000;
export const MAX_SWAPPED_MEGABYTES = 32;

const nameSchema = z.string().min(1).max(2000);

const swapSchema = z.strictObject({
  stylesheet: nameSchema.describe('The stylesheet to replace: its name, path or URL. A content hash is ignored.'),
  text: z.string().describe('The CSS that takes its place.'),
  exact: z.boolean().optional().describe("The stylesheet's URL must end in all of this path, not only in its name."),
  file: nameSchema.optional().describe('What reports call the new CSS.'),
  folder: nameSchema.optional().describe('The build that it belongs to. It is enough if one file of a build is used.'),
});
export type Swap = z.infer<typeof swapSchema>;

export const swapsSchema = z
  .array(swapSchema)
  .max(MAX_SWAPS)
  .refine(
    (swaps) => swaps.reduce((sum, { text }) => sum + text.length, 0) <= MAX_SWAPPED_MEGABYTES * 2 ** 20,
    `can hold at most ${MAX_SWAPPED_MEGABYTES} MB of CSS`,
  );

/** Why the other settings of a request rule its swaps out, if they do. */
export function swapConflict(request: {
  swaps: Swap[];
  selectors: string[];
  static: boolean;
  browsers: string[];
  webdriver?: string;
}): string | undefined {
  if (request.swaps.length === 0) return undefined;
  const other = request.browsers.find((browser) => browser !== 'chrome');
  if (other) return `A swap needs chrome, and cannot run in ${other}. Leave ${other} out.`;
  if (request.webdriver !== undefined) return 'A swap cannot run through WebDriver. Leave out --webdriver.';
  return request.selectors.length > 0 || request.static
    ? 'A run either counts selectors or tries a swap. Leave out one of them.'
    : undefined;
}

export const nameOfSwap = ({ file, stylesheet }: Swap): string => file ?? stylesheet;
