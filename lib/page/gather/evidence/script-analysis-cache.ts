// Analyses each distinct script and text once in a warm process, and each script file once for all runs.
import { LRUCache } from 'lru-cache';
import { type CacheContext, type CacheEntry, cacheEntry } from '../../../cache/analysis-cache.ts';
import { digest } from '../../../text/digest.ts';
import type { TextAnalysis } from '../../../evidence/analyze.ts';
import { analyzeInWorker } from './analysis-workers.ts';
import { offTheClock, type GatherContext } from '../context.ts';
import { type FetchedFile, nameOfFile, textOf } from '../files/files.ts';

const MAX_CACHED_LENGTH = 48 * 2 ** 20;
/** What even an empty analysis weighs, as the length of a script that weighs as much. */
const MIN_ENTRY_LENGTH = 3000;

const analyses = new LRUCache<string, Promise<TextAnalysis>>({ maxSize: MAX_CACHED_LENGTH });

/** The analyses that the disk lacks. Only a page that has settled knows the secrets that must not be written there. */
const unwritten = new WeakSet<TextAnalysis>();

async function analyze(kind: 'script' | 'text', text: string, entry?: CacheEntry<TextAnalysis>): Promise<TextAnalysis> {
  const cached = entry?.read();
  if (cached) return cached;
  const analysis = await analyzeInWorker(kind, text);
  if (entry && !analysis.readOnly) unwritten.add(analysis);
  return analysis;
}

/** With `onDisk`, an analysis that an earlier run has left is used. */
export function analysisOf(kind: 'script' | 'text', text: string, onDisk?: CacheContext): Promise<TextAnalysis> {
  const key = kind + digest(text);
  const known = analyses.get(key);
  if (known) return known;
  const analysis = analyze(kind, text, onDisk && cacheEntry(kind, [text], onDisk));
  analyses.set(key, analysis, { size: text.length + MIN_ENTRY_LENGTH });
  analysis.catch(() => analyses.delete(key));
  return analysis;
}

function warnIfPastLimit({ readOnly }: TextAnalysis, name: string, { page }: GatherContext): void {
  if (!readOnly) return;
  const outcome =
    readOnly === 'words'
      ? 'parsed, so every word in it counts as evidence'
      : 'read, so it counts as evidence for every name';
  const message = `${name} is too much to be ${outcome}. If it adds no names, set it aside with --ignore-evidence.`;
  page.warn({ code: 'script-too-large', message });
}

/** For a text that a page holds, at the place that `name` gives. */
export async function analysisInPage(
  kind: 'script' | 'text',
  text: string,
  name: string,
  context: GatherContext,
): Promise<TextAnalysis> {
  const analysis = await offTheClock(context, () => analysisOf(kind, text));
  warnIfPastLimit(analysis, name, context);
  return analysis;
}

/** A file that a run's pages share is not even decoded and hashed again. */
const analysesByFile = new WeakMap<FetchedFile, TextAnalysis>();

async function analyzeFile(kind: 'script' | 'text', file: FetchedFile, onDisk?: CacheContext): Promise<TextAnalysis> {
  const text = textOf(file);
  const analysis = await analysisOf(kind, text, onDisk);
  if (onDisk && unwritten.delete(analysis)) cacheEntry<TextAnalysis>(kind, [text], onDisk).write(analysis);
  analysesByFile.set(file, analysis);
  return analysis;
}

/** The analysis of a script that `isLasting` is also kept for later runs. */
export async function analysisOfFile(
  kind: 'script' | 'text',
  file: FetchedFile,
  context: GatherContext,
  isLasting = true,
): Promise<TextAnalysis> {
  // Fetched data, like a script in the markup or in a `data:` or `blob:` URL, is often one visitor's own.
  const onDisk = isLasting && kind === 'script' && /^https?:/.test(file.url) ? context : undefined;
  const analysis = analysesByFile.get(file) ?? (await offTheClock(context, () => analyzeFile(kind, file, onDisk)));
  warnIfPastLimit(analysis, nameOfFile(file.url), context);
  return analysis;
}
