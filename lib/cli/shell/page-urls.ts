import type { Notice } from '../../contracts/results/notice.ts';
import { pageUrl } from '../../urls/page-url.ts';
import type { CheckedRequest } from '../../contracts/request/request.ts';
import { type Folders, type LocalSites, serveLocalSites } from '../../discover/local/sites.ts';
import { readNamedTargets } from '../../discover/named-targets.ts';
import { type AccessOverrides, createSecretScope, type SecretScope } from '../../discover/secret-scope.ts';
import type { LocalTarget } from '../../discover/target.ts';

/** Turns what `open` names into URLs, and serves the local ones for as long as the shell runs. */
export class PageUrls {
  readonly #request: CheckedRequest;
  readonly #secrets: SecretScope;
  #targets: LocalTarget[] = [];
  #sites: LocalSites | undefined;

  constructor(request: CheckedRequest) {
    this.#request = request;
    this.#secrets = createSecretScope(request);
  }

  /** `moved` maps the old URL of a local page to its new one, where serving more files has changed it. */
  async resolve(names: string[]): Promise<{ urls: string[]; moved: Map<string, string> }> {
    const { direct } = await readNamedTargets({ ...this.#request, urls: names }, {});
    const local = direct.filter((target) => target.kind !== 'url');
    const moved = local.length > 0 ? await this.#serveAlso(local) : new Map<string, string>();
    const urls = direct.flatMap((target) => {
      if (target.kind === 'url') this.#secrets.name(target.url);
      return target.kind === 'url' ? [pageUrl(target.url)] : this.#pagesOf(target);
    });
    for (const url of [...urls, ...moved.values()]) this.#secrets.name(new URL(url));
    return { urls, moved };
  }

  accessFor(url: string): AccessOverrides {
    return this.#secrets.accessFor(url);
  }

  get folders(): Folders | undefined {
    return this.#sites;
  }

  gaps(): Notice[] {
    return this.#sites?.gaps() ?? [];
  }

  async close(): Promise<void> {
    await this.#sites?.close();
  }

  #pagesOf(target: LocalTarget): string[] {
    return this.#sites?.pagesOf(target) ?? [];
  }

  /** Serves old and new targets from one origin. Under two, a shared stylesheet would count as two files. */
  async #serveAlso(targets: LocalTarget[]): Promise<Map<string, string>> {
    const earlier = this.#targets.map((target) => ({ target, urls: this.#pagesOf(target) }));
    try {
      await this.#serve([...this.#targets, ...targets]);
    } catch (thrown) {
      // A folder that has gone since must not spoil every later `open`.
      await this.#serve(this.#targets).catch(() => (this.#targets = []));
      throw thrown;
    }
    const moved = earlier.flatMap(({ target, urls }) => {
      const now = this.#pagesOf(target);
      return urls.flatMap((url, index) => (now.includes(url) || !now[index] ? [] : [[url, now[index]] as const]));
    });
    return new Map(moved);
  }

  async #serve(targets: LocalTarget[]): Promise<void> {
    await this.close();
    this.#sites = undefined;
    this.#sites = await serveLocalSites(targets, this.#request);
    this.#targets = targets;
  }
}
