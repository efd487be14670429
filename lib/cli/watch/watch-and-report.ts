// `--watch`: answers, waits for a save, and answers again, until it is stopped.
import path from 'node:path';
import { CheckCssError, toCheckCssError } from '../../contracts/errors.ts';
import { checkInput } from '../../contracts/input-problems.ts';
import type { Format } from '../../contracts/request/encoding.ts';
import type { GateSettings } from '../../contracts/request/gate.ts';
import { type CheckedRequest, requestSchema } from '../../contracts/request/request.ts';
import type { Report } from '../../contracts/results/report.ts';
import { runKeys } from '../../contracts/results/run-keys.ts';
import { type Answer, KeptRun } from '../../watch/kept-run.ts';
import { EXIT } from '../command.ts';
import { type Gates, openGates } from '../gates.ts';
import { interruptSignal } from '../interrupt.ts';
import { printMessage, printMessageLines } from '../output.ts';
import { showProgress } from '../progress.ts';
import { readSwaps } from '../swap-files.ts';
import { printAnswer, type Save, saveLine } from './print-answer.ts';
import { Saves, siteFilesIn } from './saves.ts';
import { checkSidesDiffer, type WatchedPaths, watchedPaths } from './watched-paths.ts';

interface WatchOptions extends GateSettings {
  /** The arguments of `--swap`. They are read anew for each answer. */
  swapFiles: string[];
  format: Format;
  all: boolean;
}

class Watch {
  readonly #request: CheckedRequest;
  readonly #options: WatchOptions;
  readonly #gates: Gates;
  readonly #paths: WatchedPaths;
  readonly #saves: Saves;
  readonly #quit = new AbortController();
  readonly #ended = AbortSignal.any([interruptSignal('Stopping.'), this.#quit.signal]);
  #run: KeptRun | undefined;
  #previous: Report | undefined;
  #hasStored = false;
  /** What the gates make of the files as they are now. */
  #gateStatus: number = EXIT.incomplete;
  #fatal: CheckCssError | undefined;

  constructor(request: CheckedRequest, options: WatchOptions, gates: Gates) {
    [this.#request, this.#options, this.#gates] = [request, options, gates];
    this.#paths = watchedPaths(request, options.swapFiles);
    this.#saves = new Saves(this.#paths.folders);
    this.#saves.follow(this.#paths.files);
  }

  async untilStopped(): Promise<number> {
    let files: string[] | undefined = [];
    while (files) {
      const outdated = new AbortController();
      const outdate = (): void => {
        this.#gateStatus = EXIT.incomplete;
        outdated.abort();
      };
      void this.#answer({ files, atMs: Date.now() }, outdated.signal);
      files = await this.#saves.next(this.#ended, outdate).catch(() => undefined);
      outdated.abort();
    }
    await this.#run?.close();
    if (this.#fatal) throw this.#fatal;
    return this.#options.failOn.length > 0 ? this.#gateStatus : EXIT.done;
  }

  /** Once it is `outdated` it prints nothing. It never rejects. */
  async #answer(save: Save, outdated: AbortSignal): Promise<void> {
    try {
      const answer = await this.#ask(save, outdated);
      if (!answer || outdated.aborted) return;
      checkSidesDiffer(answer.report, this.#request.urls);
      await this.#print(answer.report, save);
      this.#tellStored(await answer.stored, answer.report);
    } catch (thrown) {
      if (!outdated.aborted) this.#fail(toCheckCssError(thrown), save);
    }
  }

  async #ask({ files }: Save, outdated: AbortSignal): Promise<Answer | undefined> {
    const empty = files.length > 0 && this.#paths.folders.find((folder) => siteFilesIn(folder).length === 0);
    if (empty) throw new CheckCssError('no-pages', `${empty} is empty or gone. Waiting for it to be built.`);
    const { onEvent, end } = showProgress();
    outdated.addEventListener('abort', end);
    try {
      const swaps = await this.#readSwaps(outdated);
      outdated.throwIfAborted();
      this.#run ??= new KeptRun(checkInput(requestSchema, { ...this.#request, swaps }));
      // The next answer cancels this one, and spares the open pages more than our signal would.
      return await this.#run.answer(
        { swaps },
        { signal: this.#ended, onEvent: (event) => (outdated.aborted ? undefined : onEvent(event)) },
      );
    } finally {
      outdated.removeEventListener('abort', end);
      if (!outdated.aborted) end();
    }
  }

  /** Also watches the partials that the entries have now. A failed compile may not have got to all of them. */
  async #readSwaps(signal: AbortSignal): Promise<CheckedRequest['swaps']> {
    const { swapFiles } = this.#options;
    if (swapFiles.length === 0) return this.#request.swaps;
    const [readAtMs, needed] = [Date.now(), [...this.#paths.files]];
    const onFiles = (files: string[]): void => {
      needed.push(...files);
      this.#saves.follow([...this.#saves.files, ...files], readAtMs);
    };
    const swaps = await readSwaps(swapFiles, { signal, onFiles });
    if (!signal.aborted) this.#saves.follow(needed, readAtMs);
    return swaps;
  }

  async #print(report: Report, save: Save): Promise<void> {
    const [previous, { exitStatus, lines }] = [this.#previous, this.#gates.judge(report)];
    [this.#previous, this.#gateStatus] = [report, exitStatus];
    if ((await printAnswer(report, { ...this.#options, save, previous })) === 'closed') return this.#quit.abort();
    printMessageLines([...lines, ...(previous ? [] : ['', 'Watching for saves. Ctrl-C ends it.'])]);
  }

  #tellStored(stored: Report | undefined, answered: Report): void {
    if (!stored) return;
    const newGaps = stored.gaps.filter(({ code }) => answered.gaps.every((gap) => gap.code !== code));
    printMessageLines(newGaps.map(({ message }) => `The stored report is incomplete: ${message}`));
    if (this.#hasStored || newGaps.length > 0) return;
    this.#hasStored = true;
    printMessage(`Report: ${path.join(this.#request.path ?? '', runKeys.htmlReport)}, which follows each save.`);
  }

  /** What goes wrong at the start is a fault of the command line, unless a save can mend it. */
  #fail(error: CheckCssError, save: Save): void {
    const isAtStart = save.files.length === 0 && error.code !== 'compile-failed';
    if (isAtStart || error.kind === 'internal') {
      this.#fatal = error;
      return this.#quit.abort();
    }
    printMessage(`\n${saveLine(save)}\n${error.message}`);
  }
}

/** Resolves with 0, or with the status of the last answer if there is a gate. */
export async function watchAndReport(request: CheckedRequest, options: WatchOptions): Promise<number> {
  return new Watch(request, options, await openGates(options, 'change')).untilStopped();
}
