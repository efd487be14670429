import type { Progress } from '../contracts/audit.ts';
import type { RunEvent } from '../contracts/results/run-event.ts';
import type { SourceProgress } from '../contracts/results/source-facts.ts';
import { countOf, formatCount } from '../text/figures.ts';
import { safeText, shortened } from '../text/terminal.ts';

const BAR_CELLS = 20;
const REDRAW_MS = 200;

interface TimedProgress extends Progress {
  /** Of those done, the pages that an earlier try had audited, which took no time. */
  resumed: number;
  elapsedMs: number;
}

function formatDuration(milliseconds: number): string {
  const seconds = Math.ceil(milliseconds / 1000);
  if (seconds < 90) return `${seconds} s`;
  const minutes = Math.round(seconds / 60);
  return minutes < 90 ? `${minutes} min` : `${Math.floor(minutes / 60)} h ${minutes % 60} min`;
}

function barOf(done: number, total: number): string {
  const filled = Math.floor((BAR_CELLS * done) / total);
  return '█'.repeat(filled) + '░'.repeat(BAR_CELLS - filled);
}

export function progressLine({ planned, done, failed, resumed, elapsedMs }: TimedProgress): string {
  if (planned === 0) return 'Starting…';
  const parts = [`${barOf(done, planned)} ${formatCount(done)} of ${countOf(planned, 'page')}`];
  if (failed > 0) parts.push(`${formatCount(failed)} failed`);
  if (done > resumed && done < planned)
    parts.push(`about ${formatDuration((elapsedMs / (done - resumed)) * (planned - done))} left`);
  return parts.join(', ');
}

/** Keeps one line of progress on a terminal. In a pipe or a log it writes nothing. */
export function showProgress(): {
  onEvent: (event: RunEvent) => void;
  /** For a remote run, of which only the totals are known. */
  onProgress: (totals: Progress) => void;
  end: () => void;
} {
  const stream = process.stderr;
  if (!stream.isTTY || process.env.TERM === 'dumb') return { onEvent: () => {}, onProgress: () => {}, end: () => {} };
  const counts = { planned: 0, done: 0, failed: 0, resumed: 0 };
  let startedAtMs: number | undefined;
  const replaceLine = (text: string): void =>
    void stream.write(`\r${shortened(text, (stream.columns || 80) - 1)}\x1b[K`);
  let sources: SourceProgress | undefined;
  let followUp: { done: number; total: number } | undefined;
  function draw(): void {
    if (sources && sources.done < sources.total) {
      replaceLine(
        `${barOf(sources.done, sources.total)} ${formatCount(sources.done)} of ${countOf(sources.total, 'source file')}`,
      );
    } else if (followUp) {
      const { done, total } = followUp;
      replaceLine(
        `${barOf(done, total)} ${formatCount(done)} of ${countOf(total, 'page')}, judging what matched nowhere`,
      );
    } else replaceLine(progressLine({ ...counts, elapsedMs: performance.now() - (startedAtMs ?? 0) }));
  }
  const timer = setInterval(draw, REDRAW_MS).unref();
  draw();

  function onEvent(event: RunEvent): void {
    if (event.type === 'sources') return void (sources = event.progress);
    if (event.type === 'follow-up') return void (followUp = event);
    startedAtMs ??= performance.now();
    if (event.type === 'planned') counts.planned++;
    if (event.type === 'retry') {
      replaceLine(
        safeText(`Trying again in ${formatDuration(event.delayMs)} (${event.error.code}): ${event.page.url}`),
      );
      stream.write('\n');
    }
    if (event.type !== 'page') return;
    counts.done++;
    if (event.result.status === 'failed') counts.failed++;
    if (event.resumed) counts.resumed++;
  }
  function onProgress(totals: Progress): void {
    if (totals.planned) startedAtMs ??= performance.now();
    Object.assign(counts, totals);
  }
  function end(): void {
    clearInterval(timer);
    replaceLine('');
  }
  return { onEvent, onProgress, end };
}
