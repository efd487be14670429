// Analyses each distinct script and text once in a warm process.
import { LRUCache } from 'lru-cache';
import { digest } from '../../text/digest.ts';
import type { TextAnalysis } from '../../evidence/analyze.ts';
import { analyzeInWorker } from './analysis-workers.ts';
import { type FetchedFile, textOf } from './files.ts';

const MAX_CACHED_LENGTH = 48 * 2 ** 20;
/** What even an empty analysis weighs, as the length of a script that weighs as much. */
const MIN_ENTRY_LENGTH = 3000;

const analyses = new LRUCache<string, Promise<TextAnalysis>>({ maxSize: MAX_CACHED_LENGTH });

export function analysisOf(kind: 'script' | 'text', text: string): Promise<TextAnalysis> {
  const key = kind + digest(text);
  const known = analyses.get(key);
  if (known) return known;
  const analysis = analyzeInWorker(kind, text);
  analyses.set(key, analysis, { size: text.length + MIN_ENTRY_LENGTH });
  analysis.catch(() => analyses.delete(key));
  return analysis;
}

/** A file that a run's pages share is not even decoded and hashed again. */
const analysesByFile = new WeakMap<FetchedFile, TextAnalysis>();

export async function analysisOfFile(kind: 'script' | 'text', file: FetchedFile): Promise<TextAnalysis> {
  const analysis = analysesByFile.get(file) ?? (await analysisOf(kind, textOf(file)));
  analysesByFile.set(file, analysis);
  return analysis;
}
