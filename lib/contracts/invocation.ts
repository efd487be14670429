import type { Store } from './store.ts';

/** A loopback proxy that every connection of a guarded run goes through. */
export interface Guard {
  proxyUrl: string;
}

/** A handler's second argument. Lambda's context fits it, and a caller in the same process can lend more. */
export interface Invocation {
  getRemainingTimeInMillis?(): number;
  signal?: AbortSignal;
  /** Where screenshots, stylesheets and results go. */
  store?: Store;
  guard?: Guard;
}
