import type { CheckCssError } from '../contracts/errors.ts';

export interface RequestFailure {
  error: CheckCssError;
  /** The page or the browser withdrew the request, which is no fault of the network. */
  isAborted: boolean;
}

/** One request of the page, redirects followed. */
export interface Resource {
  url: string;
  finalUrl: string;
  type: 'document' | 'stylesheet' | 'script' | 'data' | 'other';
  /** The frame that made the request, where the engine says. */
  frameId?: string;
  /** Where the engine says: the method, the `Accept` header, and something that differs if the bodies sent do. */
  method?: string;
  accept?: string;
  sentBodyKey?: string;
  /** By `performance.now()`. */
  startedAtMs: number;
  answeredAtMs?: number;
  /** The page was still waiting for it when settling last ran out of time. */
  isCutOff?: boolean;
  state: 'pending' | 'done' | 'failed';
  /** Undefined until the server has answered. */
  httpStatus?: number;
  /** Response headers, by lower-case name. */
  headers: Record<string, string>;
  /** The body's size after decompression, where the engine says. */
  bodyBytes?: number;
  failure?: RequestFailure;
  /** The body as the browser got it, or undefined where the engine cannot say. */
  readBody(): Promise<Uint8Array | string | undefined>;
  /** What has come of an answer that has not ended, or was broken off. Only Chrome has it. */
  readUnfinished?(): Promise<Uint8Array | string | undefined>;
}

/**
 * A page that polls must not fill our memory, so only this many requests for data are kept, and as many for images and
 * fonts. They are counted apart, or a large gallery would crowd out the data that fails or names a class.
 */
const MAX_REQUESTS_OF_TYPE = 5000;

/** The requests of one tab, as its engine reports them. */
export class Traffic {
  /** The requests of the current document and its frames. */
  resources: Resource[] = [];
  /** The request behind the document that the tab shows. */
  document: Resource | undefined;
  /** The latest request for a new main document. */
  navigation: Resource | undefined;
  /** Grows whenever a request starts or ends. */
  changes = 0;
  /** How many forms and requests of scripts may have changed something on a server, whichever document sent them. */
  submissionCount = 0;
  /** Hears of each script that has been received in full. */
  onScript: ((script: Resource) => void) | undefined;
  readonly #pending = new Map<string, Resource>();

  start(
    id: string,
    request: Pick<
      Resource,
      'url' | 'type' | 'frameId' | 'method' | 'accept' | 'sentBodyKey' | 'readBody' | 'readUnfinished'
    >,
    isNavigation: boolean,
  ): void {
    this.changes++;
    const redirected = this.#pending.get(id);
    if (redirected) {
      Object.assign(redirected, { finalUrl: request.url, httpStatus: undefined, answeredAtMs: undefined, headers: {} });
      return;
    }
    if (['document', 'data'].includes(request.type) && /^(POST|PUT|PATCH|DELETE)$/.test(request.method ?? ''))
      this.submissionCount++;
    const resource: Resource = {
      ...request,
      finalUrl: request.url,
      startedAtMs: performance.now(),
      state: 'pending',
      headers: {},
    };
    this.#pending.set(id, resource);
    if (isNavigation) this.navigation = resource;
    else if (this.#hasRoomFor(request.type)) this.resources.push(resource);
  }

  #hasRoomFor(type: Resource['type']): boolean {
    const isCode = type !== 'data' && type !== 'other';
    if (isCode || this.resources.length < MAX_REQUESTS_OF_TYPE) return true;
    return this.resources.filter((resource) => resource.type === type).length < MAX_REQUESTS_OF_TYPE;
  }

  answer(id: string, httpStatus: number, headers: [string, string][]): void {
    const resource = this.#pending.get(id);
    if (!resource) return;
    resource.httpStatus = httpStatus;
    resource.answeredAtMs ??= performance.now();
    resource.headers = Object.fromEntries(headers.map(([name, value]) => [name.toLowerCase(), value]));
  }

  receive(id: string, bytes: number): void {
    const resource = this.#pending.get(id);
    if (resource) resource.bodyBytes = (resource.bodyBytes ?? 0) + bytes;
  }

  end(id: string, failure?: RequestFailure): void {
    const resource = this.#pending.get(id);
    if (!resource) return;
    this.changes++;
    this.#pending.delete(id);
    Object.assign(resource, failure === undefined ? { state: 'done' } : { state: 'failed', failure });
    if (resource.type === 'script' && !failure) this.onScript?.(resource);
  }

  /** Each call undoes the last. */
  cutOff(requests: Resource[]): void {
    for (const resource of this.resources) resource.isCutOff = requests.includes(resource);
  }

  /** Forgets a frame's open requests, whose ends will not be reported here. */
  dropFrame(frameId: string): void {
    for (const [id, resource] of this.#pending) {
      if (resource.frameId !== frameId) continue;
      this.#pending.delete(id);
      // In place, since an `OpenPage` may hold the list.
      const index = this.resources.indexOf(resource);
      if (index >= 0) this.resources.splice(index, 1);
    }
  }

  /** The latest navigation has taken over the tab, and the last document's requests no longer matter. */
  commit(): void {
    this.changes++;
    this.document = this.navigation;
    this.resources = this.document ? [this.document] : [];
    for (const [id, resource] of this.#pending) if (resource !== this.document) this.#pending.delete(id);
  }

  clear(): void {
    this.navigation = undefined;
    this.commit();
  }

  get isNavigating(): boolean {
    return this.navigation !== this.document && this.navigation?.state === 'pending';
  }

  get pending(): Resource[] {
    return [...this.#pending.values()];
  }
}
