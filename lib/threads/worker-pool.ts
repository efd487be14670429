// Runs tasks in a few worker threads, which start when they are needed and end when they have been idle for a while.
import { once } from 'node:events';
import { Worker } from 'node:worker_threads';

/** @limit evidence Memory to analyse a script: {MAX_HEAP_MB} MB, then `script-too-large`. */
const MAX_HEAP_MB = 1024;
const IDLE_MS = 5000;

export interface PoolOptions {
  maxWorkers: number;
  /** How long a task waits for a busy worker before it gets a new one, whose code would have to warm up again. */
  patienceMs?: number;
  /** How long a worker without a task is kept. */
  idleMs?: number;
  /** How long the worker of an aborted task may go on, before it is ended. */
  graceMs?: number;
}

/** `code` is a bundle that answers each message with one message. */
export function workerPool<Task, Result>(
  code: string,
  { maxWorkers, patienceMs = 0, idleMs = IDLE_MS, graceMs = 0 }: PoolOptions,
): (task: Task, signal?: AbortSignal) => Promise<Result> {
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
    idle.set(worker, setTimeout(end, idleMs).unref());
  }

  return async (task, signal) => {
    await awaitTurn();
    try {
      signal?.throwIfAborted();
      const worker = takeWorker();
      const overdue = new AbortController();
      let graceTimer: NodeJS.Timeout | undefined;
      function letGo(): void {
        worker.unref();
        graceTimer = setTimeout(() => overdue.abort(), graceMs).unref();
      }
      signal?.addEventListener('abort', letGo);
      try {
        worker.postMessage(task);
        const [result] = (await once(worker, 'message', { signal: overdue.signal })) as [Result];
        putAside(worker);
        return result;
      } catch (thrown) {
        void worker.terminate();
        throw thrown;
      } finally {
        signal?.removeEventListener('abort', letGo);
        clearTimeout(graceTimer);
      }
    } finally {
      busyCount--;
      startNextIfRoom();
    }
  };
}
