/** Where one run keeps its files. Keys are relative paths with `/`, as `runKeys` makes them. */
export interface Store {
  /** Whole or not at all: a reader never sees half a file. */
  put(key: string, content: Uint8Array | string): Promise<void>;
  /** Of several callers at once, one alone gets true. */
  putIfAbsent(key: string, content: Uint8Array | string): Promise<boolean>;
  get(key: string): Promise<Uint8Array | undefined>;
  has(key: string): Promise<boolean>;
  /** The keys below a folder, such as `a/b/`. */
  list(folder: string): AsyncIterable<string>;
  /** Removes a key, or everything below a folder. */
  remove(keyOrFolder: string): Promise<void>;
}
