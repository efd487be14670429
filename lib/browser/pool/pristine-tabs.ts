// Keeps a page open for as long as it is exactly as it was when it had loaded. Otherwise it is loaded again.
import { setTimeout as sleep } from 'node:timers/promises';
import { writeJson } from '../../codecs/index.ts';
import type { Notice } from '../../contracts/results/notice.ts';
import { digest } from '../../text/digest.ts';
import { withDeadline } from '../deadline.ts';
import type { Tab } from '../engine.ts';
import { ownFrames } from '../loading/own-frames.ts';
import type { Resource } from '../traffic.ts';
import type { KeptTabs } from './kept-tabs.ts';
import { leaseTab, type TabLease, type TabRequest } from './tabs.ts';

const STATE_LIMIT_MS = 3000;
const STEADY_MS = 80;
const MAX_STEADY_LOOKS = 12;
/** A renderer grows with each stylesheet that it has parsed. */
const MAX_USES = 50;

interface KeptTab {
  lease: TabLease;
  useCount: number;
  /** Absent until the page is ready. */
  first?: { state: string | undefined; resources: Resource[]; warnings: Notice[] };
}

/** Undefined if the page does not say. A script or its data that arrives late makes it another page too. */
async function stateOf(tab: Tab, resources: Resource[]): Promise<string | undefined> {
  const read = async (): Promise<string> => {
    const states = await Promise.all((await ownFrames(tab)).map((frame) => frame.call('pageState')));
    return digest([...states, ...resources.map(({ type, state }) => type === 'other' || state)].join());
  };
  return withDeadline(read(), STATE_LIMIT_MS).catch(() => undefined);
}

/** A script may still be fading out what our scrolling brought up, and the page would never be like that again. */
async function steadyStateOf(tab: Tab): Promise<string | undefined> {
  let state = await stateOf(tab, tab.traffic.resources);
  for (let count = 0; count < MAX_STEADY_LOOKS && state !== undefined; count++) {
    await sleep(STEADY_MS);
    const earlier = state;
    if ((state = await stateOf(tab, tab.traffic.resources)) === earlier) return state;
  }
  return undefined;
}

async function isPristine({ lease: { tab, died }, useCount, first }: KeptTab): Promise<boolean> {
  if (died.aborted || useCount >= MAX_USES || first?.state === undefined) return false;
  return tab.traffic.resources[0] === first.resources[0] && (await stateOf(tab, first.resources)) === first.state;
}

export class PristineTabs implements KeptTabs {
  readonly keepsStore = true;
  readonly loadsLazyImages: boolean;
  readonly #kept = new Map<string, KeptTab>();

  constructor({ loadsLazyImages }: Pick<KeptTabs, 'loadsLazyImages'>) {
    this.loadsLazyImages = loadsLazyImages;
  }

  async lease(request: TabRequest): Promise<TabLease> {
    const key = writeJson(request.view);
    await this.#dropIfChanged(key);
    const known = this.#kept.get(key);
    const kept = known ?? { lease: await leaseTab(request), useCount: 0 };
    this.#kept.set(key, kept);
    kept.useCount++;
    return {
      ...kept.lease,
      isLoaded: kept === known,
      release: async (succeeded) => (succeeded ? undefined : this.#drop(key, kept)),
    };
  }

  /** A later audit sees the requests and the warnings of the load, and none of an earlier audit's. */
  async onReady({ tab, warnings }: Parameters<NonNullable<KeptTabs['onReady']>>[0]): Promise<void> {
    const kept = [...this.#kept.values()].find(({ lease }) => lease.tab === tab);
    if (kept?.first) {
      tab.traffic.resources = [...kept.first.resources];
      warnings.splice(0, Infinity, ...kept.first.warnings);
    } else if (kept) {
      const state = await steadyStateOf(tab);
      kept.first = { state, resources: [...tab.traffic.resources], warnings: [...warnings] };
    }
  }

  /** Closes the tabs whose page has changed, and says whether there were any. */
  async dropChanged(): Promise<boolean> {
    const count = this.#kept.size;
    await Promise.all([...this.#kept.keys()].map((key) => this.#dropIfChanged(key)));
    return this.#kept.size < count;
  }

  async close(): Promise<void> {
    await Promise.all([...this.#kept].map(([key, kept]) => this.#drop(key, kept)));
  }

  async #dropIfChanged(key: string): Promise<void> {
    const kept = this.#kept.get(key);
    if (kept && !(await isPristine(kept))) await this.#drop(key, kept);
  }

  async #drop(key: string, kept: KeptTab): Promise<void> {
    if (this.#kept.get(key) !== kept) return;
    this.#kept.delete(key);
    await kept.lease.release(false);
  }
}
