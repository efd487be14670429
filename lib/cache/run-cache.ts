// What a run's pages have in common is read and analysed once, and kept in memory until the run ends. Runs share
// nothing, since they may be different users'.
import { LRUCache } from 'lru-cache';

/** @limit pages Memory cache: about {MAX_BYTES}. Old entries are evicted. */
const MAX_BYTES = 192 * 2 ** 20;
/** A huge artifact is the most costly to compute again, so it is counted as no more than this, and stays. */
const MAX_ENTRY_BYTES = MAX_BYTES / 3;
const MIN_ENTRY_BYTES = 500;
const MAX_RUNS = 8;
const MAX_IDLE_MS = 300_000;

/** A kind of computed artifact, such as a stylesheet's analysis. `Value` may be a promise. */
export interface Artifact<Value> {
  name: string;
  /** Its size, where that is known only once a promise is fulfilled. */
  bytesOf?(value: Awaited<Value>): number;
}

/** Any artifact may be forgotten at any time, and a promise that is rejected is forgotten at once. */
export class RunCache {
  readonly #entries = new LRUCache<string, { value: unknown; usedInRound: number }>({ maxSize: MAX_BYTES });
  #round = 0;
  readonly #derived = new WeakMap<object, Map<string, unknown>>();

  /** `key` must say all that the artifact depends on. `bytes` is an estimate of the memory that it takes. */
  get<Value>(artifact: Artifact<Value>, key: string, bytes: number, compute: () => NoInfer<Value>): Value {
    return this.find(artifact, key) ?? this.put(artifact, key, bytes, compute());
  }

  /** For work that one page does for all. That page may fail or run out of time, and then the next one does it. */
  async share<Value>(
    artifact: Artifact<Promise<Value>>,
    key: string,
    bytes: number,
    compute: () => Promise<Value>,
  ): Promise<Value> {
    const begun = this.find(artifact, key);
    return begun
      ? begun.catch(() => this.share(artifact, key, bytes, compute))
      : this.put(artifact, key, bytes, compute());
  }

  find<Value>({ name }: Artifact<Value>, key: string): Value | undefined {
    const entry = this.#entries.get(`${name} ${key}`);
    if (entry && entry.usedInRound > 0) entry.usedInRound = this.#round;
    return entry?.value as Value | undefined;
  }

  put<Value>(artifact: Artifact<Value>, key: string, bytes: number, value: NoInfer<Value>): Value {
    const id = `${artifact.name} ${key}`;
    const keep = (size: number): unknown =>
      this.#entries.set(
        id,
        { value, usedInRound: this.#round },
        { size: Math.min(id.length + MIN_ENTRY_BYTES + size, MAX_ENTRY_BYTES) },
      );
    const isCurrent = (): boolean => this.#entries.peek(id)?.value === value;
    keep(bytes);
    if (value instanceof Promise) {
      value.then(
        (settled: Awaited<Value>) => artifact.bytesOf && isCurrent() && keep(bytes + artifact.bytesOf(settled)),
        () => isCurrent() && this.#entries.delete(id),
      );
    }
    return value;
  }

  /**
   * For a cache that serves one run after another. It forgets what a later round has added and the one that ends has not
   * used, such as an earlier version of an edited stylesheet. What the first round added stays.
   */
  endRound(): void {
    const stale = [...this.#entries].filter(([, { usedInRound }]) => usedInRound > 0 && usedInRound < this.#round);
    for (const [id] of stale) this.#entries.delete(id);
    this.#round++;
  }

  /** For what is computed from one object, such as another artifact. It is kept for as long as that object is. */
  derive<Value>({ name }: Artifact<Value>, source: object, compute: () => NoInfer<Value>): Value {
    const known = this.#derived.get(source) ?? new Map<string, unknown>();
    this.#derived.set(source, known);
    if (known.has(name)) return known.get(name) as Value;
    const value = compute();
    known.set(name, value);
    if (value instanceof Promise) value.catch(() => known.delete(name));
    return value;
  }
}

/** Nobody tells a warm `audit-page` that a run has ended, so a cache also goes when it has not been asked for. */
const cachesByRun = new LRUCache<string, RunCache>({
  max: MAX_RUNS,
  ttl: MAX_IDLE_MS,
  ttlAutopurge: true,
  updateAgeOnGet: true,
  memoMethod: () => new RunCache(),
});

/** A page without a run gets a cache of its own. */
export function cacheOfRun(runId: string | undefined): RunCache {
  return runId === undefined ? new RunCache() : cachesByRun.memo(runId);
}

export function dropCacheOf(runId: string): void {
  cachesByRun.delete(runId);
}
