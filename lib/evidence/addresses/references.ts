// What a text says of other files, as plain data.

export const SCRIPT_PATH = /^(?!-|\.\w)[\w@~./:%+[\]()$-]+\.[cm]?js(\?\S*)?$/;
/** Only files are fetched. Any other address could do something when it is asked for. */
export const TEXT_PATH = /^[\w@~./:%+-]+\.(html?|json|tpl|tmpl|hbs|handlebars|mustache|ejs|vue|svg|txt|md)(\?\S*)?$/i;
export const STYLESHEET_PATH = /^(?!-|\.\w)[\w@~./:%+[\]()$-]+\.css(\?\S*)?$/;
/** Stands for an unknown part of an address. */
export const UNKNOWN_PART = '\0';
const QUOTED_PATH = /(?:["'`]|src=|href=)([\w./-]{1,300}\.(?:m?js|css))(?=["'`?> ])/g;
/** @limit evidence Guessed names for a URL's variable part: {MAX_FILE_NAMES} from each script or document. */
const MAX_FILE_NAMES = 50;

/** The same for `data-save-url` and for `saveUrl` of a `dataset`. */
export const attributeKey = (name: string): string => name.replace(/^data-|-/g, '').toLowerCase();

/** A name for each id. With `orId`, an id that has none stands for itself. */
export interface ChunkLookUp {
  names: [id: string, name: string][];
  orId: boolean;
}
export type ChunkPattern = (string | ChunkLookUp)[];

interface Lists {
  /** Module specifiers, which the browser would certainly ask for. */
  imports?: string[];
  /** Strings that only look like the address of a script. */
  scriptPaths?: string[];
  /** Addresses that are plainly loaded as scripts, and so are followed to any origin. */
  loadedPaths?: string[];
  /** Files of text that are passed to `fetch` and its like, or shown in a frame. */
  textPaths?: string[];
  stylesheetPaths?: string[];
  /** Addresses of any of these kinds with unknown parts. */
  openPaths?: string[];
  /** Plain strings and values, which such a part may be. */
  fileNames?: string[];
  /** Values such as `/build/`, which a script may put before a path. */
  folders?: string[];
  /** The SVG files that the page shows as images. */
  images?: string[];
  chunkIds?: string[];
  /** The files that a bundler lists, to preload them with a chunk. */
  chunkPaths?: string[];
  publicPaths?: string[];
  /** Of all these paths, those that are seen to be loaded with GET, and with no question asked. */
  plainPaths?: string[];
  /** Those that are behind a confirmation or another method. They may have unknown parts. */
  heldPaths?: string[];
  /** The attributes from which a script takes such an address, by `attributeKey`. */
  heldAttributes?: string[];
  /** The addresses in markup that a script may use in any way, each after its `attributeKey` and a space. */
  attributePaths?: string[];
}

export interface References extends Lists {
  chunkPatterns: ChunkPattern[];
  /** Whether a script fetches the `src` of an element. */
  fetchesImages: boolean;
  /** The first place that loads a script from an address that could not be worked out, and how that starts. */
  unknownAddress?: { line: number; start: string };
}

export class ReferenceWriter {
  readonly chunkPatterns: ChunkPattern[] = [];
  fetchesImages = false;
  unknownAddress: References['unknownAddress'];
  readonly #lists = new Map<keyof Lists, Set<string>>();

  get references(): References {
    const { chunkPatterns, fetchesImages, unknownAddress } = this;
    const references: References = { chunkPatterns, fetchesImages, ...(unknownAddress && { unknownAddress }) };
    for (const [list, items] of this.#lists) references[list] = [...items];
    return references;
  }

  add(list: keyof Lists, item: string): void {
    if (!this.#lists.get(list)?.add(item)) this.#lists.set(list, new Set([item]));
  }

  addFileName(text: string): void {
    const count = this.#lists.get('fileNames')?.size ?? 0;
    if (count < MAX_FILE_NAMES && /^[a-z][\w-]{0,39}$/i.test(text)) this.add('fileNames', text);
  }

  addQuotedPaths(text: string): void {
    for (const [, path = ''] of text.matchAll(QUOTED_PATH))
      this.add(path.endsWith('.css') ? 'stylesheetPaths' : 'scriptPaths', path);
  }
}
