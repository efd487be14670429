// What a worker thread runs. The build embeds it as text, so no bundle has to find a file for it.
import { parentPort } from 'node:worker_threads';
import { type AnalysisTask, ANALYZERS } from './analyze.ts';

parentPort?.on('message', ({ kind, text }: AnalysisTask) => parentPort?.postMessage(ANALYZERS[kind](text)));
