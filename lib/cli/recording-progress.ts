import type { Added } from '../record/write-recording.ts';
import { countOf } from '../text/figures.ts';
import { printMessage } from './output.ts';
import { shellWord } from '../text/shell-word.ts';

/** A page that fails in ever new ways must not flood the output of the tests. */
const MAX_WARNINGS = 20;

export interface RecordingProgress {
  onState: (state: Added) => void;
  /** Says each thing once. */
  warn: (message: string) => void;
  draw: () => void;
  end: (recording: { site: string; out: string }) => void;
}

/** Counts new states. If `isLive`, a terminal shows the count in one line, and a log gets a line for each state. */
export function recordingProgress({ isLive }: { isLive: boolean }): RecordingProgress {
  const hasLine = isLive && process.stderr.isTTY && process.env.TERM !== 'dumb';
  const [urls, warnings] = [new Set<string | undefined>(), new Set<string>()];
  let [seenCount, newCount] = [0, 0];
  const totals = (): string => `${countOf(newCount, 'new state')} on ${countOf(urls.size, 'page')}`;
  function replaceLine(text: string): void {
    if (hasLine) process.stderr.write(`\r${text}\x1b[K`);
  }
  const draw = (): void => replaceLine(totals());

  function warn(message: string): void {
    if (warnings.has(message) || warnings.size === MAX_WARNINGS) return;
    warnings.add(message);
    replaceLine('');
    printMessage(`check-css: ${message}`);
    draw();
  }

  return {
    draw,
    onState({ isNew, url, dropped }) {
      seenCount++;
      if (dropped) warn(`A state of ${url} was not recorded: ${dropped}.`);
      if (!isNew) return;
      newCount++;
      urls.add(url);
      if (isLive && !hasLine) printMessage(`${totals()}: ${url}`);
      draw();
    },
    warn,
    end({ site, out }) {
      replaceLine('');
      printMessage(
        seenCount > 0
          ? `Recorded ${totals()}. To audit with them: check-css ${site} --recording ${shellWord(out)}`
          : `Nothing was recorded. ${isLive ? 'Open the address above' : 'The tests must open the address in CHECK_CSS_URL'} in a browser, and not ${site}.`,
      );
    },
  };
}
