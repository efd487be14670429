import type { Audit, AuditEvent, AuditList } from '../contracts/audit.ts';
import type { CheckedRequest } from '../contracts/request/request.ts';
import type { Store } from '../contracts/store.ts';

export interface ListQuery {
  limit: number;
  /** Only audits older than this one. */
  after?: string;
}

/** What the API needs of the place where audits run: this process, or a workflow. Ids are checked before they get here. */
export interface Backend {
  /** Resolves once the audit is safely stored. A key that was used before gives that earlier audit. */
  start(request: CheckedRequest, idempotencyKey?: string): Promise<Audit>;
  get(id: string): Promise<Audit | undefined>;
  list(query: ListQuery): Promise<AuditList>;
  /** Resolves once the audit has stopped. A finished one stays as it is. */
  cancel(id: string): Promise<void>;
  /** Stops the audit, and removes it with its files. */
  remove(id: string): Promise<void>;
  /**
   * Yields the audit now and after each change. It ends after the finished audit, or when `signal` aborts. With
   * `withPages`, a back end that tracks single pages yields those too.
   */
  watch(id: string, options: { signal: AbortSignal; withPages: boolean }): AsyncIterable<AuditEvent>;
  /** How long a caller should leave an unfinished audit alone, where asking has a cost. */
  pollSeconds?(audit: Audit): number;
  /** Whether a call that failed with this may succeed in a moment. */
  isTransientFault?(thrown: unknown): boolean;
  /** The audit's run, laid out as `runKeys` says. */
  runStore(id: string): Store;
  /** A short-lived URL for a file of the run, on a platform that limits the size of responses. */
  linkTo?(id: string, key: string, mediaType: string, seconds?: number): Promise<string>;
}
