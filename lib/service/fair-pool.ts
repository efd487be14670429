interface OwnerQueue {
  runningCount: number;
  /** When it last got a slot, by the pool's own count. */
  lastTurn: number;
  waiting: Set<() => void>;
}

/** Runs a task when its owner's turn comes. A task still waiting when `signal` aborts never starts. */
export type RunInPool = <Result>(owner: string, task: () => Promise<Result>, signal?: AbortSignal) => Promise<Result>;

/**
 * A pool in which a free slot goes to the owner with the fewest running tasks and, among those, to the one served
 * longest ago. For example, if audit A fills all 4 slots and audit B arrives, B gets the next two that become free.
 */
export function fairPool(slotCount: number): RunInPool {
  const queues = new Map<string, OwnerQueue>();
  let [freeCount, turn] = [slotCount, 0];

  function fillSlots(): void {
    while (freeCount > 0) {
      const [queue] = [...queues.values()]
        .filter(({ waiting }) => waiting.size > 0)
        .sort((a, b) => a.runningCount - b.runningCount || a.lastTurn - b.lastTurn);
      const [begin] = queue?.waiting ?? [];
      if (!queue || !begin) return;
      queue.waiting.delete(begin);
      queue.runningCount++;
      queue.lastTurn = ++turn;
      freeCount--;
      begin();
    }
  }

  function untilTurn(queue: OwnerQueue, signal: AbortSignal | undefined): Promise<void> {
    return new Promise((resolve, reject) => {
      const giveUp = (): void => {
        queue.waiting.delete(begin);
        reject(signal?.reason);
      };
      const begin = (): void => {
        signal?.removeEventListener('abort', giveUp);
        resolve();
      };
      signal?.addEventListener('abort', giveUp);
      queue.waiting.add(begin);
      fillSlots();
    });
  }

  return async (owner, task, signal) => {
    signal?.throwIfAborted();
    // A new owner goes after the owners that were served earlier and are still waiting.
    const queue = queues.get(owner) ?? { runningCount: 0, lastTurn: turn - 0.5, waiting: new Set() };
    queues.set(owner, queue);
    let hasSlot = false;
    try {
      await untilTurn(queue, signal);
      hasSlot = true;
      return await task();
    } finally {
      if (hasSlot) [queue.runningCount, freeCount] = [queue.runningCount - 1, freeCount + 1];
      if (queue.runningCount + queue.waiting.size === 0) queues.delete(owner);
      fillSlots();
    }
  };
}
