import { writeJson } from '../../codecs/index.ts';
import { ownFrames } from '../loading/own-frames.ts';
import type { KeptTabs } from './kept-tabs.ts';
import { leaseTab, type TabLease, type TabRequest } from './tabs.ts';
import { withDeadline } from '../deadline.ts';

const CLASSES_LIMIT_MS = 1000;

/** One page's tabs, one for each view, kept open from one audit to the next. A tab that fails is replaced. */
export class ShellTabs implements KeptTabs {
  readonly loadsLazyImages = true;
  readonly keepsStore = false;
  readonly #leases = new Map<string, TabLease>();

  async lease(request: TabRequest): Promise<TabLease> {
    const key = writeJson(request.view);
    const known = this.#leases.get(key);
    if (known?.died.aborted) await this.#drop(key);
    const lease = this.#leases.get(key) ?? (await leaseTab(request));
    this.#leases.set(key, lease);
    return {
      ...lease,
      isLoaded: lease === known,
      release: async (succeeded) => (succeeded ? undefined : this.#drop(key)),
    };
  }

  /** The classes in the page's markup now. None if the page is slow to say. */
  async classes(): Promise<string[]> {
    const [lease] = this.#leases.values();
    const ask = async (): Promise<string[]> => {
      const surveys = await Promise.all((lease ? await ownFrames(lease.tab) : []).map((frame) => frame.call('survey')));
      return surveys.flatMap(({ classes }) => classes.map(([name]) => name));
    };
    return withDeadline(ask(), CLASSES_LIMIT_MS).catch(() => []);
  }

  async close(): Promise<void> {
    await Promise.all([...this.#leases.keys()].map((key) => this.#drop(key)));
  }

  async #drop(key: string): Promise<void> {
    const lease = this.#leases.get(key);
    this.#leases.delete(key);
    await lease?.release(false);
  }
}
