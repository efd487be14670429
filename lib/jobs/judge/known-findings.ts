// What a page's earlier snapshots have found. A recorded state mostly repeats it, and need not be asked again.
import type { Judgement } from '../../contracts/results/judgement.ts';
import type { Snapshot } from '../../page/snapshot.ts';

export class KnownFindings {
  /** Selector indexes, by stylesheet id. */
  readonly #used = new Map<string, Set<number>>();
  readonly #kept = new Map<string, Set<number>>();
  #snapshotCount = 0;

  /** `snapshots` only ever grows. */
  catchUp(snapshots: readonly Snapshot[]): this {
    const setOf = (sets: Map<string, Set<number>>, id: string): Set<number> =>
      sets.get(id) ?? (sets.set(id, new Set()).get(id) as Set<number>);
    for (const { judgement } of snapshots.slice(this.#snapshotCount)) {
      for (const { id, used, unmatched } of judgement?.stylesheets ?? []) {
        const [usedSet, keptSet] = [setOf(this.#used, id), setOf(this.#kept, id)];
        for (const [index] of used) for (const set of [usedSet, keptSet]) set.add(index);
        for (const { status, evidence, selectors } of unmatched) {
          if (status === 'possible' && (evidence?.strength ?? 'name') === 'name')
            for (const index of selectors) keptSet.add(index);
        }
      }
    }
    this.#snapshotCount = snapshots.length;
    return this;
  }

  /** Whether only a match could make the selector more alive. */
  isKept(id: string, index: number): boolean {
    return this.#kept.get(id)?.has(index) === true;
  }

  hasNewMatch({ stylesheets }: Judgement): boolean {
    return stylesheets.some(({ id, used }) => used.some(([index]) => !this.#used.get(id)?.has(index)));
  }
}
