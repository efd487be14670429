// What a worker thread runs to compile an entry where it is. The build embeds it as text.
import path from 'node:path';
import { parentPort } from 'node:worker_threads';
import { findImport, possibleFiles } from './find-import.ts';
import { type Compiled, type CompileFault, faultOf, type Language, projectCompiler } from './project-compiler.ts';

export interface CompileTask {
  /** An absolute path. */
  entry: string;
  language: Language;
}

export type CompileResult =
  | ({ outcome: 'compiled'; compiler: string } & Compiled)
  /** `files` are that of the fault, and those that a missing import could be. */
  | { outcome: 'failed'; fault: CompileFault; files: string[] }
  | { outcome: 'no-compiler' };

async function compile({ entry, language }: CompileTask): Promise<CompileResult> {
  const missing: string[] = [];
  function findOrNote(address: string, folder = path.dirname(entry)): string | undefined {
    const file = findImport(address, folder, language);
    if (file === undefined) missing.push(...possibleFiles(address, folder, language));
    return file;
  }
  try {
    const compiler = projectCompiler(entry, language) ?? projectCompiler(path.resolve('entry'), language);
    if (!compiler) return { outcome: 'no-compiler' };
    const compiled = await compiler.compile(entry, { findImport: findOrNote, hasMap: true });
    return { outcome: 'compiled', compiler: compiler.name, ...compiled };
  } catch (thrown) {
    const fault = faultOf(thrown);
    const files = [...missing, ...(fault.place ? [fault.place.file] : [])];
    return { outcome: 'failed', fault, files };
  }
}

// A plugin of Less may print, and standard output is the report's.
process.stdout.write = process.stderr.write.bind(process.stderr);
parentPort?.on('message', (task: CompileTask) => void compile(task).then((result) => parentPort?.postMessage(result)));
