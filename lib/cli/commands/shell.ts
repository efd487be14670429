import { closeIdleBrowsers } from '../../browser/pool/browsers.ts';
import { messageOf } from '../../contracts/errors.ts';
import { checkInput } from '../../contracts/input-problems.ts';
import { pageSettingsOf } from '../../contracts/request/page-request.ts';
import { type CheckedRequest, requestSchema } from '../../contracts/request/request.ts';
import { painter } from '../../text/terminal.ts';
import { type Command, type CommandCall, EXIT } from '../command.ts';
import { applyConfigFile } from '../config/overlay.ts';
import { interruptSignal } from '../interrupt.ts';
import { print, printMessage, usesColor } from '../output.ts';
import { SHELL_COMMANDS, type Shell } from '../shell/commands.ts';
import { scriptInput, terminalInput } from '../shell/input.ts';
import { runLine } from '../shell/line.ts';
import { OpenPages } from '../shell/open-pages.ts';

/** A config file says how to load and judge a page. Which pages is up to `open`, and no run is kept. */
async function requestOf({
  options: { path: _path, config, ...settings },
  explicitKeys,
}: CommandCall<'shell'>): Promise<CheckedRequest> {
  const flags = checkInput(requestSchema, settings);
  if (config === undefined) return flags;
  const { request } = await applyConfigFile(
    config,
    { request: flags, gates: { failOn: [], allowUntested: false } },
    explicitKeys,
  );
  const { followSymlinks, wholeSite, localShare, criticalShare } = request;
  return {
    ...flags,
    ...pageSettingsOf(request),
    static: false,
    explain: false,
    swaps: [],
    compare: undefined,
    followSymlinks,
    wholeSite,
    localShare,
    criticalShare,
  };
}

export const run: Command<'shell'> = async (call) => {
  const {
    options: { path: shotsPath },
    arguments: names,
  } = call;
  const pages = new OpenPages(await requestOf(call));
  const paint = painter(usesColor(process.stdout));
  const terminated = interruptSignal('Stopping.');
  const exited = new AbortController();
  const ended = AbortSignal.any([terminated, exited.signal]);
  let running: AbortController | undefined;

  function interrupt(): boolean {
    running?.abort();
    return running !== undefined;
  }

  /** Runs one command and prints its output or its error. It never throws, so the shell survives any mistake. */
  async function runAndPrint(work: (shell: Shell) => string[] | Promise<string[]> | undefined): Promise<void> {
    running = new AbortController();
    const signal = AbortSignal.any([ended, running.signal]);
    try {
      const lines = (await work({ pages, paint, shotsPath, signal, exit: () => exited.abort() })) ?? [];
      if (lines.length > 0 && (await print(`${lines.join('\n')}\n`)) === 'closed') exited.abort();
    } catch (thrown) {
      printMessage(signal.aborted ? 'Stopped.' : messageOf(thrown));
    } finally {
      running = undefined;
    }
  }

  const input = process.stdin.isTTY ? terminalInput(pages, ended, interrupt) : scriptInput(ended);
  try {
    if (names.length > 0) await runAndPrint((shell) => SHELL_COMMANDS.open?.run(shell, ...names));
    for await (const line of input.lines) {
      if (!ended.aborted) await runAndPrint((shell) => runLine(line, shell));
      if (ended.aborted) break;
    }
    return terminated.aborted ? EXIT.incomplete : EXIT.done;
  } finally {
    input.close();
    await pages.end();
    await closeIdleBrowsers();
  }
};
