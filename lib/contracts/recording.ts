// One state of a recording: a document as plain data, which is rebuilt node by node, without the HTML parser.
import { z } from 'zod';
import { MAX_STATE_DEPTH, MAX_STATE_NODES, MAX_STATE_URL_LENGTH } from './recording-limits.ts';

/** A new field must be optional. Any other change raises this, and needs a migration. */
export const RECORDING_VERSION = 1;

const index = z.int().nonnegative();
const flag = z.literal(true).optional();
const webUrl = z
  .string()
  .max(MAX_STATE_URL_LENGTH)
  .refine((url) => /^https?:\/\//.test(url) && URL.canParse(url), 'must be an http or https URL');

const elementSchema = z.object({
  /** The index of an earlier element or shadow root. Only the first node, the root element, has none. */
  parent: index.optional(),
  /** The local name. */
  tag: z.string().min(1),
  /** Absent for HTML. */
  namespace: z.string().optional(),
  attributes: z.array(z.tuple([z.string(), z.string()], z.string())).optional(),
  /** Each is an `ElementState`. Those of a later release are passed over. */
  states: z.array(z.string()).optional(),
  /** The text of a `<style>`, which has no child nodes, or the rules of a `<link>` to a `blob:`. */
  css: z.string().optional(),
  /** The rules that scripts have put into the stylesheet of a `<style>` or `<link>`. */
  addedCss: z.string().optional(),
});
const textSchema = z.object({ parent: index, text: z.string() });
const shadowRootSchema = z.object({
  /** The host. */
  parent: index,
  shadow: z.enum(['open', 'closed']),
  /** Indexes into the state's `sheets`. */
  adopted: z.array(index).optional(),
});
const nodeSchema = z.union([elementSchema, textSchema, shadowRootSchema]);

/** An attribute is `[name, value]`, or `[qualified name, value, namespace]`. */
export type RecordedElement = z.output<typeof elementSchema>;
export type RecordedText = z.output<typeof textSchema>;
export type RecordedShadowRoot = z.output<typeof shadowRootSchema>;
export type RecordedNode = z.output<typeof nodeSchema>;

/** What CSS can tell of an element, and no attribute says. A state that is not listed is off, whatever the attributes. */
export type ElementState =
  | 'checked'
  | 'selected'
  | 'indeterminate'
  | 'filled'
  | 'invalid'
  | 'user-invalid'
  | 'out-of-range'
  | 'modal'
  | 'popover-open'
  | 'defined'
  | 'focus'
  | 'target';

function isTree(nodes: RecordedNode[]): boolean {
  const depths: number[] = [];
  return nodes.every((node, at) => {
    if (node.parent === undefined) return at === 0 && depths.push(0) > 0;
    const parent = node.parent < at ? nodes[node.parent] : undefined;
    if (!parent || 'text' in parent || ('shadow' in node && 'shadow' in parent)) return false;
    depths.push((depths[node.parent] ?? 0) + 1);
    return (depths[at] ?? 0) <= MAX_STATE_DEPTH;
  });
}

export const recordedStateSchema = z
  .object({
    /** The page, with `***` for its tokens. A frame without an address of its own has that of the page around it. */
    url: webUrl,
    /** What relative addresses start from, where that is not `url`, as after a pushed route. */
    baseUrl: webUrl.optional(),
    /** The document was in a frame, whose size `viewport` is. */
    isFrame: flag,
    isQuirks: flag,
    viewport: z.object({ width: index.max(100_000), height: index.max(100_000) }),
    colorScheme: z.enum(['light', 'dark']),
    /** In document order. A shadow root comes before its host's children. */
    nodes: z.array(nodeSchema).min(1).max(MAX_STATE_NODES).refine(isTree, 'must form one tree'),
    /** The text of each constructed stylesheet, and those of them that the document has adopted. */
    sheets: z.array(z.string()).optional(),
    adopted: z.array(index).optional(),
    /** The scripts that the document had loaded. */
    scripts: z.array(webUrl),
    /** It had inline scripts, handlers or `javascript:` links, whose text is not kept. */
    hasInlineScripts: flag,
  })
  .refine(
    ({ nodes, adopted = [], sheets = [] }) =>
      [adopted, ...nodes.map((node) => ('shadow' in node && node.adopted) || [])].every((indexes) =>
        indexes.every((at) => at < sheets.length),
      ),
    'must hold each stylesheet that it adopts',
  );
export type RecordedState = z.output<typeof recordedStateSchema>;

/** The first line of a state's file. */
export const stateHeadSchema = z.object({
  formatVersion: z.literal(RECORDING_VERSION),
  url: webUrl,
  /** The test that reached the state first. */
  test: z.string().optional(),
  /** The origin of the site under test. A page elsewhere, such as a payment provider's, is not audited. */
  site: webUrl.optional(),
  /** Why a state of this page was not kept. No state follows such a line. */
  dropped: z.string().optional(),
});
export type StateHead = z.output<typeof stateHeadSchema>;
