// Analyses long texts in worker threads, so that one script holds up neither the other pages nor the service.
import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import workerCode from '#embedded/analysis-worker';
import { type AnalysisTask, ANALYZERS, type TextAnalysis } from '../../evidence/analyze.ts';

/** A shorter text takes less time than starting a thread. */
const MIN_WORKER_LENGTH = 10_000;
/** With two, one slow script does not hold up the others. Each may take much memory. */
const MAX_WORKERS = 2;
const MAX_HEAP_MB = 1024;
const IDLE_MS = 5000;

const idle = new Map<Worker, NodeJS.Timeout>();
const waiting: (() => void)[] = [];
let busyCount = 0;

function takeWorker(): Worker {
  for (const [worker, timer] of idle) {
    clearTimeout(timer);
    idle.delete(worker);
    worker.ref();
    return worker;
  }
  // The process's own flags, such as `--input-type=module`, would change how the code is read.
  return new Worker(workerCode, { eval: true, execArgv: [], resourceLimits: { maxOldGenerationSizeMb: MAX_HEAP_MB } });
}

function putAside(worker: Worker): void {
  const end = (): void => {
    idle.delete(worker);
    void worker.terminate();
  };
  worker.unref();
  idle.set(worker, setTimeout(end, IDLE_MS).unref());
}

async function runInWorker(task: AnalysisTask): Promise<TextAnalysis> {
  if (busyCount < MAX_WORKERS) busyCount++;
  else await new Promise<void>((resolve) => waiting.push(resolve));
  try {
    const worker = takeWorker();
    worker.postMessage(task);
    // A worker that fails has ended, and is not put aside.
    const [analysis] = (await once(worker, 'message')) as [TextAnalysis];
    putAside(worker);
    return analysis;
  } finally {
    const next = waiting.shift();
    if (next) next();
    else busyCount--;
  }
}

export async function analyzeInWorker(kind: 'script' | 'text', text: string): Promise<TextAnalysis> {
  if (text.length < MIN_WORKER_LENGTH) return ANALYZERS[kind](text);
  try {
    return await runInWorker({ kind, text });
  } catch (thrown) {
    if (kind !== 'script' || (thrown as { code?: unknown }).code !== 'ERR_WORKER_OUT_OF_MEMORY') throw thrown;
    return runInWorker({ kind: 'unparsed', text });
  }
}
