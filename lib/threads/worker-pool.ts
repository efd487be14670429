// Runs tasks in a few worker threads, which start when they are needed and end when they have been idle for a while.
import { once } from 'node:events';
import { Worker } from 'node:worker_threads';

const MAX_HEAP_MB = 1024;
const IDLE_MS = 5000;

export interface PoolOptions {
  maxWorkers: number;
  /** How long a task waits for a busy worker before it gets a new one, whose code would have to warm up again. */
  patienceMs?: number;
}

/** `code` is a bundle that answers each message with one message. */
export function workerPool<Task, Result>(
  code: string,
  { maxWorkers, patienceMs = 0 }: PoolOptions,
): (task: Task) => Promise<Result> {
  const idle = new Map<Worker, NodeJS.Timeout>();
  const waiting: (() => void)[] = [];
  let busyCount = 0;

  function startNextIfRoom(): void {
    const next = busyCount < maxWorkers ? waiting.shift() : undefined;
    if (next) busyCount++;
    next?.();
  }

  async function awaitTurn(): Promise<void> {
    const turn = new Promise<void>((resolve) => waiting.push(resolve));
    if (busyCount === 0 || idle.size > 0) startNextIfRoom();
    const timer = setTimeout(startNextIfRoom, patienceMs);
    await turn;
    clearTimeout(timer);
  }

  function takeWorker(): Worker {
    for (const [worker, timer] of idle) {
      clearTimeout(timer);
      idle.delete(worker);
      worker.ref();
      return worker;
    }
    // The process's own flags, such as `--input-type=module`, would change how the code is read.
    return new Worker(code, { eval: true, execArgv: [], resourceLimits: { maxOldGenerationSizeMb: MAX_HEAP_MB } });
  }

  function putAside(worker: Worker): void {
    const end = (): void => {
      idle.delete(worker);
      void worker.terminate();
    };
    worker.unref();
    idle.set(worker, setTimeout(end, IDLE_MS).unref());
  }

  return async (task) => {
    await awaitTurn();
    try {
      const worker = takeWorker();
      worker.postMessage(task);
      // A worker that fails has ended, and is not put aside.
      const [result] = (await once(worker, 'message')) as [Result];
      putAside(worker);
      return result;
    } finally {
      busyCount--;
      startNextIfRoom();
    }
  };
}
