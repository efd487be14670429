import { z } from 'zod';
import { accessSchema } from './access.ts';
import { BROWSERS, DEFAULTS } from './defaults.ts';
import { safelistPatternSchema } from './safelist.ts';
import { loginSchema, stepsSchema } from './steps.ts';
import { storageStateSchema } from './storage-state.ts';
import { swapsSchema } from './swap.ts';
import { spellViewport, WRITTEN_VIEWPORT } from '../../text/viewport.ts';

const MAX_SELECTORS = 1000;
const MAX_SELECTOR_LENGTH = 10_000;
export const MAX_VIEWPORTS = 10;
const MAX_COMPARED_LENGTH = 8192;
const MAX_EXTRA_STYLESHEETS = 100;
const MAX_SAFELIST_PATTERNS = 10_000;
const MAX_EVIDENCE_PATTERNS = 200;
const MAX_EVIDENCE_PATTERN_LENGTH = 1000;

export const browserSchema = z.enum(BROWSERS, {
  error: ({ input }) => `unknown browser "${String(input)}": use one of ${BROWSERS.join(', ')}`,
});
export type BrowserName = z.infer<typeof browserSchema>;

const selectorSchema = z.string().max(MAX_SELECTOR_LENGTH).regex(/\S/, 'a selector cannot be empty');

const sidePixelsSchema = z.int().min(100).max(8000);
export const viewportSchema = z.strictObject({ width: sidePixelsSchema, height: sidePixelsSchema });
export type Viewport = z.infer<typeof viewportSchema>;

function readViewport(value: unknown): unknown {
  const size = typeof value === 'string' ? WRITTEN_VIEWPORT.exec(value) : null;
  return size ? { width: Number(size[1]), height: Number(size[2]) } : value;
}

function addressSchema(...schemes: string[]): z.ZodString {
  return z
    .string()
    .overwrite((text) => (text.includes('://') ? text : `http://${text}`))
    .refine(
      (text) => schemes.includes(URL.parse(text)?.protocol.slice(0, -1) ?? ''),
      `must be a URL that starts with ${schemes.join(' or ')}`,
    );
}

/** The part of a request that says how to audit one page. */
export const pageSettingsSchema = z.strictObject({
  selectors: z
    .array(selectorSchema)
    .max(MAX_SELECTORS)
    .default([])
    .describe('Selectors to count. With none, every stylesheet that the pages load is audited.'),
  static: z.boolean().default(false).describe('Count the selectors in the served HTML, and run no scripts.'),
  explain: z.boolean().default(false).describe('Also tell which declarations on the matches win, lose or do nothing.'),
  swaps: swapsSchema
    .default([])
    .describe("CSS to try in place of the pages' stylesheets. The report then says what would change."),
  compare: z
    .string()
    .min(1)
    .max(MAX_COMPARED_LENGTH)
    .optional()
    .describe('Another build or deployment, as a folder or URL. The report then says what looks different there.'),
  css: z
    .array(z.string().min(1))
    .max(MAX_EXTRA_STYLESHEETS)
    .default([])
    .describe('Stylesheets to judge against every page, though the pages do not load them: URLs or local files.'),
  safelist: z
    .array(safelistPatternSchema)
    .max(MAX_SAFELIST_PATTERNS)
    .default([])
    .describe('Classes and ids that are never called unused: names, names with *, or /regular expressions/.'),
  ignoreEvidence: z
    .array(z.string().max(MAX_EVIDENCE_PATTERN_LENGTH).regex(/\S/, 'a pattern cannot be empty'))
    .max(MAX_EVIDENCE_PATTERNS)
    .default([])
    .describe('Scripts and source files that are no evidence: a name, a folder, a path with *, or FILE:LINE.'),
  browsers: z.array(browserSchema).min(1).default([DEFAULTS.browser]).describe('Browsers to load each page in.'),
  viewports: z
    .array(z.preprocess<unknown, typeof viewportSchema, Viewport | string>(readViewport, viewportSchema))
    .min(1)
    .max(MAX_VIEWPORTS)
    .default([DEFAULTS.viewport])
    .describe('Window sizes to load each page at, each as { width, height } or "1280x800".'),
  timeoutSeconds: z
    .number()
    .positive()
    .max(3600)
    .default(DEFAULTS.timeoutSeconds)
    .describe('Time for one page, in one browser and viewport.'),
  colorScheme: z.enum(['light', 'dark']).default('light').describe('The colour scheme that the visitor prefers.'),
  screenshots: z.boolean().default(true).describe('Take screenshots when the run is kept.'),
  cache: z.boolean().default(true).describe('Keep the analysis of scripts, stylesheets and sources for later runs.'),
  sandbox: z.boolean().default(true).describe("Keep Chrome's sandbox on."),
  chromePath: z.string().min(1).optional().describe('The Chrome, Chromium or Edge executable to use.'),
  firefoxPath: z.string().min(1).optional().describe('The Firefox executable to use.'),
  webdriver: addressSchema('http', 'https').optional().describe('A Selenium Grid or other W3C WebDriver to use.'),
  connect: addressSchema('http', 'https', 'ws', 'wss').optional().describe("A running Chrome's debugging address."),
  waitFor: selectorSchema.optional().describe('A selector that must match before a page is counted.'),
  steps: stepsSchema.default([]).describe('What to do on each page. What matches after any step counts.'),
  login: loginSchema.optional().describe('Steps that run once, and whose cookies and storage every page gets.'),
  storageState: z
    .union([z.string().min(1), storageStateSchema])
    .optional()
    .describe("Cookies and storage for every page: Playwright's storage-state file, or its content."),
  ...accessSchema.shape,
});
export type PageSettings = z.output<typeof pageSettingsSchema>;

/** Each browser at each viewport, once. */
export function viewsOf({
  browsers,
  viewports,
}: Pick<PageSettings, 'browsers' | 'viewports'>): { browser: BrowserName; viewport: Viewport }[] {
  const sizes = new Map(viewports.map((viewport) => [spellViewport(viewport), viewport]));
  return [...new Set(browsers)].flatMap((browser) => [...sizes.values()].map((viewport) => ({ browser, viewport })));
}

type LoadSettings = Pick<PageSettings, 'browsers' | 'viewports' | 'static' | 'screenshots' | 'compare'>;

/** How often a page is requested of one site, for the rate limit. With `--static`, its pictures need a second load. */
export function loadsPerSide(settings: LoadSettings): number {
  return viewsOf(settings).length * (settings.static && settings.screenshots ? 2 : 1);
}

/** For a limit that cannot tell hosts apart. */
export const loadsPerPage = (settings: LoadSettings): number => loadsPerSide(settings) * (settings.compare ? 2 : 1);
