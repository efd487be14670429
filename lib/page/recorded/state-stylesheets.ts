// Sees to it that a page's states get the stylesheets of the audited build, and says which states are stale.
import { mayRequest, rebuild } from '../../browser/recorded/rebuild.ts';
import type { OpenPage } from '../../browser/engine.ts';
import { openPage, type Session } from '../../browser/session.ts';
import type { Resource } from '../../browser/traffic.ts';
import type { RecordedState } from '../../contracts/recording.ts';
import type { Notice } from '../../contracts/results/notice.ts';
import { firstOf } from '../../text/first-of.ts';
import type { GatherContext } from '../gather/context.ts';
import { hasArrived, nameOfFile } from '../gather/files/files.ts';
import type { Notices } from '../gather/gathered.ts';
import { linkedStylesheets, withStylesheets } from './move-state.ts';
import { lostStylesheets, rehashedNames, stylesheetsNamedBy, successorsOf } from './present-build.ts';

export const STALE = 'recording-stale';

const stale = (finding: string): Notice => ({
  code: STALE,
  message: `The recording is of another build: ${finding}. Record it again.`,
});

export class StateStylesheets {
  /** Those of the page as it is now. A site may go on serving the old ones, so these come first. */
  readonly #live = new Set<string>();
  /** For those that were found lost. */
  readonly #successors = new Map<string, string>();
  readonly #siteUrl: string | undefined;
  /** What the last state got in place of its own. */
  #replaced = new Map<string, string>();

  /** `siteUrl` is a live page of the run. */
  constructor(siteUrl?: string) {
    this.#siteUrl = siteUrl;
  }

  noteLive(resources: readonly Resource[]): void {
    for (const each of resources) if (each.type === 'stylesheet' && hasArrived(each)) this.#live.add(each.url);
  }

  prepare(state: RecordedState): RecordedState {
    const linked = linkedStylesheets(state);
    const known = [...this.#successors].filter(([old]) => linked.includes(old));
    this.#replaced = new Map([...known, ...successorsOf(linked, [...this.#live])]);
    return this.#replaced.size > 0 ? withStylesheets(state, this.#replaced) : state;
  }

  /** Rebuilds the state if a stylesheet of it is lost, and the site has another in its place. */
  async replaceLost(
    session: Session,
    state: RecordedState,
    contextOf: (page: OpenPage) => GatherContext,
  ): Promise<void> {
    const lost = lostStylesheets(session.tab.traffic.resources);
    if (lost.length === 0 || this.#siteUrl === undefined) return;
    // That page is the run's own, so it may be asked for, also by a state that stands at its address.
    const context = { ...contextOf(await openPage(session)), recording: undefined };
    const present = await stylesheetsNamedBy(this.#siteUrl, context);
    const found = [...successorsOf(linkedStylesheets(state), present)].filter(([old]) => lost.includes(old));
    for (const [old, successor] of found) for (const map of [this.#successors, this.#replaced]) map.set(old, successor);
    if (found.length > 0) await rebuild(session, withStylesheets(state, new Map(found)));
  }

  /** It is a gap if the state does not show what it did. */
  async check(state: RecordedState, context: GatherContext): Promise<Notices> {
    const lost = lostStylesheets(context.page.resources);
    const rehashed = await rehashedNames(state, context);
    const withheld = context.page.resources.filter(
      ({ type, finalUrl }) => type === 'stylesheet' && !mayRequest(finalUrl, state.url),
    );
    return {
      gaps: [
        ...withheld.map(({ url }): Notice => ({
          code: 'state-failed',
          message: `A recorded state did not get the stylesheet ${nameOfFile(url)}, whose address looks like an action.`,
        })),
        ...lost.map((url) => stale(`the site no longer has ${nameOfFile(url)}`)),
        ...(rehashed.length > 0 ? [stale(`the stylesheets no longer have ${firstOf(rehashed, 2)}`)] : []),
      ],
      warnings: [...this.#replaced].map(([old, now]) => stale(`${nameOfFile(now)} was used for ${nameOfFile(old)}`)),
    };
  }
}
