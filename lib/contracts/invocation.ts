import type { CheckCssError } from './errors.ts';
import type { Store } from './store.ts';

/** A loopback proxy that every connection of a guarded run goes through. */
export interface Guard {
  proxyUrl: string;
  /**
   * Why the last connection to a URL's host and port failed, if it did. The proxy just hangs up, so ask this after a
   * network error, with the URL at which the redirects ended.
   */
  failureOf(url: string): CheckCssError | undefined;
}

/** A handler's second argument. Lambda's context fits it, and a caller in the same process can pass more. */
export interface Invocation {
  /** Never called. Without one field in common, TypeScript would refuse Lambda's context here. */
  getRemainingTimeInMillis?(): number;
  signal?: AbortSignal;
  /** Where screenshots, stylesheets and results go. */
  store?: Store;
  guard?: Guard;
  /** To be awaited before a page is loaded more often than the run has reckoned with. */
  pace?(url: string): Promise<void>;
}
