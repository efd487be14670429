// Decides which pages of a watch stay open.
import { PristineTabs } from '../browser/pool/pristine-tabs.ts';
import type { PageRequest } from '../contracts/request/page-request.ts';

/**
 * Each keeps a renderer process alive.
 * @limit changes `--watch` keeps {MAX_OPEN_TABS} tabs open, and reloads other pages.
 */
const MAX_OPEN_TABS = 20;

interface OpenPage {
  tabs: PristineTabs;
  request: PageRequest;
  triedInRound: number;
}

export class OpenTabs {
  readonly #pages = new Map<string, OpenPage>();
  readonly #loadsLazyImages: boolean;
  #round = 0;

  constructor({ loadsLazyImages }: Pick<PristineTabs, 'loadsLazyImages'>) {
    this.#loadsLazyImages = loadsLazyImages;
  }

  /**
   * Undefined if there is no room. A page makes room only if neither this save nor the last has reached it: on a large
   * site, each page would otherwise close one that the next save needs again.
   */
  async tabsFor(request: PageRequest): Promise<PristineTabs | undefined> {
    const known = this.#pages.get(request.url);
    const isFull = !known && (this.#pages.size + 1) * request.viewports.length > MAX_OPEN_TABS;
    const idle = isFull ? [...this.#pages.values()].find((page) => page.triedInRound < this.#round - 1) : undefined;
    if (isFull && !idle) return undefined;
    if (idle) this.#pages.delete(idle.request.url);
    const tabs = known?.tabs ?? new PristineTabs({ loadsLazyImages: this.#loadsLazyImages });
    this.#pages.set(request.url, { tabs, request, triedInRound: this.#round });
    await idle?.tabs.close();
    return tabs;
  }

  /** Loads the pages again that a try or a picture has changed, so that the next save need not wait for it. */
  async restore(
    load: (request: PageRequest, tabs: PristineTabs) => Promise<unknown>,
    signal: AbortSignal,
  ): Promise<void> {
    for (const { tabs, request, triedInRound } of this.#pages.values()) {
      if (signal.aborted) return;
      if (triedInRound === this.#round - 1 && (await tabs.dropChanged())) await load(request, tabs);
    }
  }

  endRound(): void {
    this.#round++;
  }

  async close(): Promise<void> {
    const pages = [...this.#pages.values()];
    this.#pages.clear();
    await Promise.all(pages.map(({ tabs }) => tabs.close()));
  }
}
