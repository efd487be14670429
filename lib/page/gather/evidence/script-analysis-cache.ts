// Analyses each distinct script and text once in a run, and each script file once for all runs.
import { type CacheContext, type CacheEntry, cacheEntry } from '../../../cache/analysis-cache.ts';
import { digest } from '../../../text/digest.ts';
import type { TextAnalysis } from '../../../evidence/analyze.ts';
import type { Artifact, RunCache } from '../../../cache/run-cache.ts';
import { Gathered } from '../gathered.ts';
import { analyzeInWorker } from './analysis-workers.ts';
import { offTheClock, type GatherContext } from '../context.ts';
import { type FetchedFile, nameOfFile, textOf } from '../files/files.ts';

const ANALYSIS_BYTES_PER_CHARACTER = 2;
/** What even an empty analysis weighs, as the length of a script that weighs as much. */
const MIN_ENTRY_LENGTH = 3000;

interface KeptAnalysis {
  analysis: TextAnalysis;
  /** The disk lacks it. Only a page that has settled knows the secrets that must not be written there. */
  isUnwritten: boolean;
}

const TEXT_ANALYSIS: Artifact<Promise<KeptAnalysis>> = { name: 'text-analysis' };
/** A file that a run's pages share is not even decoded and hashed again. */
const FILE_ANALYSIS: Artifact<Promise<TextAnalysis>> = { name: 'file-analysis' };

async function analyze(kind: 'script' | 'text', text: string, entry?: CacheEntry<TextAnalysis>): Promise<KeptAnalysis> {
  const cached = entry?.read();
  if (cached) return { analysis: cached, isUnwritten: false };
  const analysis = await analyzeInWorker(kind, text);
  return { analysis, isUnwritten: entry !== undefined && !analysis.readOnly };
}

/** With `onDisk`, an analysis that an earlier run has left is used. */
export function analysisOf(
  kind: 'script' | 'text',
  text: string,
  cache: RunCache,
  onDisk?: CacheContext,
): Promise<KeptAnalysis> {
  const bytes = (text.length + MIN_ENTRY_LENGTH) * ANALYSIS_BYTES_PER_CHARACTER;
  return cache.get(TEXT_ANALYSIS, kind + digest(text), bytes, () =>
    analyze(kind, text, onDisk && cacheEntry(kind, [text], onDisk)),
  );
}

function withLimitWarning(analysis: TextAnalysis, name: string): Gathered<TextAnalysis> {
  const { readOnly } = analysis;
  if (!readOnly) return new Gathered(analysis);
  const outcome =
    readOnly === 'words'
      ? 'parsed, so every word in it counts as evidence'
      : 'read, so it counts as evidence for every name';
  const message = `${name} is too much to be ${outcome}. If it adds no names, set it aside with --ignore-evidence.`;
  return new Gathered(analysis, { warnings: [{ code: 'script-too-large', message }] });
}

/** For a text that a page holds, at the place that `name` gives. */
export async function analysisInPage(
  kind: 'script' | 'text',
  text: string,
  name: string,
  context: GatherContext,
): Promise<Gathered<TextAnalysis>> {
  const { analysis } = await offTheClock(context, () => analysisOf(kind, text, context.cache));
  return withLimitWarning(analysis, name);
}

async function analyzeFile(
  kind: 'script' | 'text',
  file: FetchedFile,
  cache: RunCache,
  onDisk?: CacheContext,
): Promise<TextAnalysis> {
  const text = textOf(file);
  const kept = await analysisOf(kind, text, cache, onDisk);
  if (onDisk && kept.isUnwritten) {
    kept.isUnwritten = false;
    cacheEntry<TextAnalysis>(kind, [text], onDisk).write(kept.analysis);
  }
  return kept.analysis;
}

/** The analysis of a script that `isLasting` is also kept for later runs. */
export async function analysisOfFile(
  kind: 'script' | 'text',
  file: FetchedFile,
  context: GatherContext,
  isLasting = true,
): Promise<Gathered<TextAnalysis>> {
  // Fetched data, like a script in the markup or in a `data:` or `blob:` URL, is often one visitor's own.
  const onDisk = isLasting && kind === 'script' && /^https?:/.test(file.url) ? context : undefined;
  const { cache } = context;
  const analysis = await offTheClock(context, () =>
    cache.derive(FILE_ANALYSIS, file, () => analyzeFile(kind, file, cache, onDisk)),
  );
  return withLimitWarning(analysis, nameOfFile(file.url));
}
