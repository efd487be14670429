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
const shadowRootSchema = z.object({
  shadow: z.enum(['open', 'closed']),
  /** Indexes into the state's `sheets`. */
  adopted: z.array(index).optional(),
});

/** An attribute is `[name, value]`, or `[qualified name, value, namespace]`. */
export type StoredElement = z.output<typeof elementSchema>;
type StoredShadowRoot = z.output<typeof shadowRootSchema>;
export type Part = StoredElement | StoredShadowRoot;

export const attributeOf = ({ attributes }: StoredElement, name: string): string | undefined =>
  attributes?.find(([own]) => own.toLowerCase() === name)?.[1];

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

/** `isTree` checks the items of such a list, which a schema would take ten times as long for. */
const nodeList = <Item>(): z.ZodType<Item[]> =>
  z.custom<Item[]>(
    (list) => Array.isArray(list) && list.length > 0 && list.length <= MAX_STATE_NODES,
    `must list 1 to ${MAX_STATE_NODES} nodes`,
  );

function isTree({ parts, nodes, depths }: { parts: Part[]; nodes: unknown[]; depths: number[] }): boolean {
  const ancestors: Part[] = [];
  return nodes.every((node, at) => {
    const depth = depths[at] ?? NaN;
    const part = Number.isInteger(node) ? parts[node as number] : undefined;
    if (!Number.isInteger(depth) || depth > MAX_STATE_DEPTH || (!part && typeof node !== 'string')) return false;
    const parent = ancestors[depth - 1];
    if (at === 0 ? depth !== 0 || !part || 'shadow' in part : !parent) return false;
    if (part && parent && 'shadow' in part && 'shadow' in parent) return false;
    ancestors.length = depth;
    if (part) ancestors.push(part);
    return true;
  });
}

/**
 * As it is sent and stored. `<ul><li>a</li><li>b</li></ul>` is
 *
 *     parts:  [{ tag: 'ul' }, { tag: 'li' }]
 *     nodes:  [0, 1, 'a', 1, 'b']
 *     depths: [0, 1,  2,  1,  2 ]
 */
export const storedStateSchema = z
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
    /** The elements and shadow roots, without what they hold. Equal ones need only one entry. */
    parts: z.array(z.union([elementSchema, shadowRootSchema])).max(MAX_STATE_NODES),
    /** Each is a text or an index into `parts`, in document order. A shadow root comes before its host's children. */
    nodes: nodeList<number | string>(),
    /** How many ancestors each node has. */
    depths: nodeList<number>(),
    /** The text of each constructed stylesheet, and those of them that the document has adopted. */
    sheets: z.array(z.string()).optional(),
    adopted: z.array(index).optional(),
    /** The scripts that the document had loaded. */
    scripts: z.array(webUrl),
    /** It had inline scripts, handlers or `javascript:` links, whose text is not kept. */
    hasInlineScripts: flag,
  })
  .refine(isTree, { path: ['nodes'], error: 'must form one tree' })
  .refine(
    ({ parts, adopted = [], sheets = [] }) =>
      [adopted, ...parts.map((part) => ('shadow' in part && part.adopted) || [])].every((indexes) =>
        indexes.every((at) => at < sheets.length),
      ),
    'must hold each stylesheet that it adopts',
  );
export type StoredState = z.output<typeof storedStateSchema>;

/** `parent` is the index of an earlier element or shadow root. Only the first node, the root element, has none. */
export type RecordedElement = StoredElement & { parent?: number };
export type RecordedNode = RecordedElement | ({ parent: number } & (StoredShadowRoot | { text: string }));
/** As an audit takes it. */
export type RecordedState = Omit<StoredState, 'parts' | 'nodes' | 'depths'> & { nodes: RecordedNode[] };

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
