interface Share {
  runningCount: number;
  /** When it last got a slot, by the pool's own count. */
  lastTurn: number;
  waiting: Set<() => void>;
}

/** Runs a task when its owner's turn comes. A task still waiting when `signal` aborts never starts. */
export type RunInPool = <Result>(owner: string, task: () => Promise<Result>, signal?: AbortSignal) => Promise<Result>;

/** A free slot goes to the owner with the fewest tasks running and, among those, to the one served longest ago. */
export function fairPool(slotCount: number): RunInPool {
  const shares = new Map<string, Share>();
  let [freeCount, turn] = [slotCount, 0];

  function fillSlots(): void {
    while (freeCount > 0) {
      const [share] = [...shares.values()]
        .filter(({ waiting }) => waiting.size > 0)
        .sort((a, b) => a.runningCount - b.runningCount || a.lastTurn - b.lastTurn);
      const [begin] = share?.waiting ?? [];
      if (!share || !begin) return;
      share.waiting.delete(begin);
      share.runningCount++;
      share.lastTurn = ++turn;
      freeCount--;
      begin();
    }
  }

  function untilTurn(share: Share, signal: AbortSignal | undefined): Promise<void> {
    return new Promise((resolve, reject) => {
      const giveUp = (): void => {
        share.waiting.delete(begin);
        reject(signal?.reason);
      };
      const begin = (): void => {
        signal?.removeEventListener('abort', giveUp);
        resolve();
      };
      signal?.addEventListener('abort', giveUp);
      share.waiting.add(begin);
      fillSlots();
    });
  }

  return async (owner, task, signal) => {
    signal?.throwIfAborted();
    // A newcomer lines up behind those that wait already.
    const share = shares.get(owner) ?? { runningCount: 0, lastTurn: turn - 0.5, waiting: new Set() };
    shares.set(owner, share);
    let hasSlot = false;
    try {
      await untilTurn(share, signal);
      hasSlot = true;
      return await task();
    } finally {
      if (hasSlot) [share.runningCount, freeCount] = [share.runningCount - 1, freeCount + 1];
      if (share.runningCount + share.waiting.size === 0) shares.delete(owner);
      fillSlots();
    }
  };
}
