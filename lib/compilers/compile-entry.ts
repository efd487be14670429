// Compiles a Sass or Less entry in a thread that stays warm, to CSS that has its source map in it.
import path from 'node:path';
import workerCode from '#embedded/compile-worker';
import { untilAborted } from '../browser/deadline.ts';
import { writeJson } from '../codecs/index.ts';
import { CheckCssError, messageOf } from '../contracts/errors.ts';
import { projectPath, withSlashes } from '../discover/file-paths.ts';
import { readProjectFile } from '../places/project-files.ts';
import { workerPool } from '../threads/worker-pool.ts';
import { writtenImports } from './partials.ts';
import type { Compiled, CompileFault, Language } from './project-compiler.ts';
import type { CompileResult, CompileTask } from './worker.ts';

/** @limit changes Compiling Sass or Less: {MAX_COMPILE_SECONDS}, then `compile-failed`. */
const MAX_COMPILE_SECONDS = 120;
const MAX_QUOTED_LENGTH = 160;

/** A cold Sass takes about three times as long, so a compile that nobody wants any more gets a moment to end. */
const compileInThread = workerPool<CompileTask, CompileResult>(workerCode, {
  maxWorkers: 1,
  idleMs: 3_600_000,
  graceMs: 2000,
});

export interface CompileContext {
  signal?: AbortSignal;
  /** Told of the files that the outcome depends on, also if it is an error. */
  onFiles?: (files: string[]) => void;
}

/** The sources are named from the working folder, so that the map has no path of this machine when it is sent. */
function withMapInside(entry: string, { css, map }: Compiled): string {
  if (!map) return css;
  const json = writeJson({
    version: 3,
    sourceRoot: withSlashes(path.relative(path.dirname(entry), '.')),
    sources: map.sources.map((source) => projectPath(source).split('/').map(encodeURIComponent).join('/')),
    names: [],
    mappings: map.mappings,
  });
  return `${css}\n/*# sourceMappingURL=data:application/json;base64,${Buffer.from(json).toString('base64')} */\n`;
}

function faultMessage(entry: string, { message, place }: CompileFault): string {
  if (!place) return `${entry} does not compile: ${message}`;
  const written =
    readProjectFile(place.file)
      ?.split(/\r\n?|\n/)
      [place.line - 1]?.trim() ?? '';
  return [
    `${entry} does not compile.`,
    `  ${projectPath(place.file)}:${place.line}:${place.column}: ${message}`,
    ...(written !== '' && written.length <= MAX_QUOTED_LENGTH ? [`    ${written}`] : []),
  ].join('\n');
}

export async function compileEntry(
  file: string,
  language: Language,
  { signal, onFiles }: CompileContext,
): Promise<{ text: string; compiler: string }> {
  const entry = path.resolve(file);
  const timeout = AbortSignal.timeout(MAX_COMPILE_SECONDS * 1000);
  const stop = AbortSignal.any(signal ? [signal, timeout] : [timeout]);
  const result = await untilAborted(compileInThread({ entry, language }, stop), stop).catch((thrown: unknown) => {
    signal?.throwIfAborted();
    const why = timeout.aborted ? `It took over ${MAX_COMPILE_SECONDS} s` : messageOf(thrown);
    throw new CheckCssError('compile-failed', `${file} does not compile. ${why}. Look for a loop that never ends.`);
  });
  if (result.outcome === 'no-compiler') {
    const cure = `Run npm install -D ${language}, or swap the CSS that your build makes of it.`;
    throw new CheckCssError(
      'invalid-request',
      `${file} needs ${language}, which its project has not installed. ${cure}`,
    );
  }
  onFiles?.([...result.files, ...(result.outcome === 'failed' ? writtenImports(entry, language) : [])]);
  if (result.outcome === 'failed') throw new CheckCssError('compile-failed', faultMessage(file, result.fault));
  return { text: withMapInside(entry, result), compiler: result.compiler };
}
