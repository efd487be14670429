// Analyses long texts in worker threads, so that one script holds up neither the other pages nor the service.
import workerCode from '#embedded/analysis-worker';
import { type AnalysisTask, ANALYZERS, type TextAnalysis, unreadAnalysis } from '../../../evidence/analyze.ts';
import { workerPool } from '../../../threads/worker-pool.ts';

/** A shorter text takes less time than starting a thread, or than waiting for a busy one. */
const MIN_WORKER_LENGTH = 10_000;
/** With two workers, one slow script does not hold up the others. Each may take much memory. */
const POOL = { maxWorkers: 2, patienceMs: 1500 };

const runInWorker = workerPool<AnalysisTask, TextAnalysis>(workerCode, POOL);

export async function analyzeInWorker(kind: AnalysisTask['kind'], text: string): Promise<TextAnalysis> {
  if (text.length < MIN_WORKER_LENGTH) return ANALYZERS[kind](text);
  try {
    return await runInWorker({ kind, text });
  } catch (thrown) {
    if ((thrown as { code?: unknown }).code !== 'ERR_WORKER_OUT_OF_MEMORY') throw thrown;
    return kind === 'script' ? analyzeInWorker('words', text) : unreadAnalysis();
  }
}
