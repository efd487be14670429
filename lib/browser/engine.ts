import type { Notice } from '../contracts/notice.ts';
import type { Probe } from './in-page/probe.ts';

/** One request of the page, redirects followed. */
export interface Resource {
  url: string;
  finalUrl: string;
  type: 'document' | 'stylesheet' | 'script' | 'data' | 'other';
  state: 'pending' | 'done' | 'failed';
  /** Undefined until the server has answered. */
  httpStatus?: number;
  /** Response headers, by lower-case name. */
  headers: Record<string, string>;
  /** The browser's own word for a failure. */
  failure?: string;
  /** The body as the browser got it, or undefined where the engine cannot say. */
  readBody(): Promise<Uint8Array | string | undefined>;
}

/** A document of the page's own site. */
export interface Frame {
  url: string;
  /** Runs a function of the in-page probe there. Arguments and result cross as JSON. */
  call<Name extends keyof Probe>(
    name: Name,
    ...args: Parameters<Probe[Name]>
  ): Promise<Awaited<ReturnType<Probe[Name]>>>;
}

/** A settled page, as the code that counts and judges sees it. */
export interface OpenPage {
  /** The main frame first. */
  frames: [Frame, ...Frame[]];
  resources: readonly Resource[];
  /** The cookies that the page would send to a URL, as a header value. */
  cookieHeader(url: string): Promise<string>;
  warn(notice: Notice): void;
}
