import { CheckCssError } from './errors.ts';

/** Where one run keeps its files. Keys are relative paths with `/`, as `runKeys` makes them. */
export interface Store {
  /** Atomic: a reader never sees half a file. */
  put(key: string, content: Uint8Array | string | AsyncIterable<Uint8Array>): Promise<void>;
  /** Returns whether it wrote. Of several concurrent callers, exactly one does. */
  putIfAbsent(key: string, content: Uint8Array | string): Promise<boolean>;
  get(key: string): Promise<Uint8Array | undefined>;
  has(key: string): Promise<boolean>;
  /** The keys below a folder, such as `a/b/`. */
  list(folder: string): AsyncIterable<string>;
  /** Removes a key, or everything below a folder. */
  remove(keyOrFolder: string): Promise<void>;
}

/** Refuses a key that could lead out of its store. */
export function checkedKey(key: string): string {
  if (!/^$|^\/|(^|\/)\.\.?(\/|$)|[\\:\0]/.test(key)) return key;
  throw new CheckCssError('invalid-request', `"${key}" is no file of a run.`);
}
