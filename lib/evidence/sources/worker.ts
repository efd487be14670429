// What a worker thread runs on a batch of source files. The build embeds it as text.
import { parentPort } from 'node:worker_threads';
import { namesOf, type SourceText } from './name-table.ts';

parentPort?.on('message', (batch: SourceText[]) => parentPort?.postMessage(namesOf(batch)));
