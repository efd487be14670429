// Notices that the site's own version of a swapped stylesheet has changed, as under a development server. Pages that
// stayed open would then be compared with the old version, and those that were loaded again with the new one.
import type { Notice } from '../contracts/results/notice.ts';
import type { PageResult } from '../contracts/results/page-result.ts';

export class SiteStylesheets {
  /** By page and stylesheet. */
  readonly #textIds = new Map<string, string>();
  readonly #changedUrls = new Set<string>();
  /** Whether the open pages may have different versions. */
  areMixed = false;

  note({ url: pageUrl, change }: PageResult): void {
    for (const { url, textId } of change?.pairs ?? []) {
      const key = `${pageUrl} ${url}`;
      if ((this.#textIds.get(key) ?? textId) !== textId) {
        this.areMixed = true;
        this.#changedUrls.add(url);
      }
      this.#textIds.set(key, textId);
    }
  }

  get warnings(): Notice[] {
    return [...this.#changedUrls].sort().map((url) => ({
      code: 'site-changed',
      message: `${url} has changed on the site, and answers are now against that version. If your saves rebuild it, audit a copy of the site.`,
    }));
  }
}
