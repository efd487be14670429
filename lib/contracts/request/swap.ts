import { z } from 'zod';

export const MAX_SWAPS = 2000;
/** @limit changes Swapped folder: {MAX_BUILD_FILES} pages and scripts. */
export const MAX_BUILD_FILES = 100_000;
/** @limit changes Swapped CSS: {MAX_SWAPPED_MEGABYTES} MB. */
export const MAX_SWAPPED_MEGABYTES = 32;

const nameSchema = z.string().min(1).max(2000);

/** Digests of a page's `<style>` elements and attributes and of its class names, and the paths that it links CSS from. */
const pageOutlineSchema = z.strictObject({ styles: z.string(), classes: z.string(), stylesheets: z.array(z.string()) });
export type PageOutline = z.infer<typeof pageOutlineSchema>;

/** By path in the folder, the outline of each page and a digest of each script. */
const buildSchema = z.strictObject({
  pages: z.record(z.string(), pageOutlineSchema),
  scripts: z.record(z.string(), z.string()),
});
export type Build = z.infer<typeof buildSchema>;

const swapSchema = z.strictObject({
  stylesheet: nameSchema.describe('The stylesheet to replace: its name, path or URL. A content hash is ignored.'),
  text: z.string().describe('The CSS that takes its place.'),
  exact: z.boolean().optional().describe("The stylesheet's URL must end in all of this path, not only in its name."),
  file: nameSchema.optional().describe('What reports call the new CSS.'),
  compiler: nameSchema.optional().describe('The package that made the CSS of `file`, if that is Sass or Less.'),
  folder: nameSchema.optional().describe('The build that it belongs to. It is enough if one file of a build is used.'),
  build: buildSchema.optional().describe('What else its folder holds. The command gives it with one file of a folder.'),
});
export type Swap = z.infer<typeof swapSchema>;

export const swapsSchema = z
  .array(swapSchema)
  .max(MAX_SWAPS)
  .refine(
    (swaps) => swaps.reduce((sum, { text }) => sum + text.length, 0) <= MAX_SWAPPED_MEGABYTES * 2 ** 20,
    `can hold at most ${MAX_SWAPPED_MEGABYTES} MB of CSS`,
  );

/** Why the other settings of a request rule its swaps or its comparison out, if they do. */
export function changeConflict(request: {
  swaps: Swap[];
  compare?: string;
  selectors: string[];
  static: boolean;
  browsers: string[];
  webdriver?: string;
}): string | undefined {
  const [hasSwaps, compares] = [request.swaps.length > 0, request.compare !== undefined];
  if (!hasSwaps && !compares) return undefined;
  if (hasSwaps && compares) return 'A run either tries a swap or compares two sides. Leave out --swap or --compare.';
  const [job, doing] = hasSwaps ? ['A swap', 'tries a swap'] : ['A comparison', 'compares two sides'];
  const other = request.browsers.find((browser) => browser !== 'chrome');
  if (other) return `${job} needs chrome, and cannot run in ${other}. Leave ${other} out.`;
  if (request.webdriver !== undefined) return `${job} cannot run through WebDriver. Leave out --webdriver.`;
  if (request.selectors.length > 0) return `A run either counts selectors or ${doing}. Leave out one of them.`;
  return request.static
    ? `A run either counts selectors, as --static does, or ${doing}. Leave out one of them.`
    : undefined;
}

export const nameOfSwap = ({ file, stylesheet }: Swap): string => file ?? stylesheet;
