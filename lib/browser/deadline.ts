/** Gives up on work that takes too long. The work itself goes on. */
export async function withDeadline<Value>(work: Promise<Value>, limitMs: number): Promise<Value> {
  let timer: NodeJS.Timeout | undefined;
  const late = new Promise<never>((_, reject) => {
    timer = setTimeout(() => reject(new Error(`No answer within ${limitMs / 1000} s.`)), limitMs);
  });
  try {
    return await Promise.race([work, late]);
  } finally {
    clearTimeout(timer);
  }
}

/** Says whether all the work ended in time, however it ended. */
export const endsWithin = (limitMs: number, work: Promise<unknown>[]): Promise<boolean> =>
  withDeadline(Promise.allSettled(work), limitMs).then(
    () => true,
    () => false,
  );

/** Gives up on work when the signal is aborted, with the signal's reason. */
export function untilAborted<Value>(work: Promise<Value>, signal: AbortSignal): Promise<Value> {
  return new Promise((resolve, reject) => {
    const abort = (): void => reject(signal.reason as Error);
    if (signal.aborted) abort();
    signal.addEventListener('abort', abort, { once: true });
    void work.then(resolve, reject).finally(() => signal.removeEventListener('abort', abort));
  });
}

/** A page's time, which stands still while we do work of our own. */
export class PageClock {
  readonly #onTimeUp: () => void;
  #deadlineMs: number;
  #timer: NodeJS.Timeout | undefined;
  #stoppedAtMs = 0;
  #stopCount = 0;
  #hasEnded = false;

  constructor(limitMs: number, onTimeUp: () => void) {
    this.#onTimeUp = onTimeUp;
    this.#deadlineMs = performance.now() + limitMs;
    this.#run();
  }

  /** When the time is up, by `performance.now()`, if the clock runs from now on. */
  get deadlineMs(): number {
    return this.#deadlineMs + (this.#stopCount > 0 ? performance.now() - this.#stoppedAtMs : 0);
  }

  async stoppedFor<Value>(work: () => Value | Promise<Value>): Promise<Value> {
    if (this.#stopCount++ === 0) this.#stoppedAtMs = performance.now();
    clearTimeout(this.#timer);
    try {
      return await work();
    } finally {
      if (this.#stopCount === 1) this.#deadlineMs = this.deadlineMs;
      if (--this.#stopCount === 0 && !this.#hasEnded) this.#run();
    }
  }

  end(): void {
    this.#hasEnded = true;
    clearTimeout(this.#timer);
  }

  #run(): void {
    const timeUp = (): void => {
      this.end();
      this.#onTimeUp();
    };
    this.#timer = setTimeout(timeUp, Math.max(0, this.#deadlineMs - performance.now()));
  }
}

const OPEN_LIMIT_MS = 120_000;

/** A page's time starts once it has a tab. A browser that never opens one has hung, and is better replaced. */
export async function openedOrKilled<Opened>(opening: Promise<Opened>, kill: () => Promise<void>): Promise<Opened> {
  const timer = setTimeout(() => void kill(), OPEN_LIMIT_MS);
  return opening.finally(() => clearTimeout(timer));
}
