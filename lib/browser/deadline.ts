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

/** Gives up on work when the signal is aborted, with the signal's reason. */
export function untilAborted<Value>(work: Promise<Value>, signal: AbortSignal): Promise<Value> {
  return new Promise((resolve, reject) => {
    const abort = (): void => reject(signal.reason as Error);
    if (signal.aborted) abort();
    signal.addEventListener('abort', abort, { once: true });
    void work.then(resolve, reject).finally(() => signal.removeEventListener('abort', abort));
  });
}

const OPEN_LIMIT_MS = 120_000;

/** A page's time starts once it has a tab. A browser that never opens one has hung, and is better replaced. */
export async function openedOrKilled<Opened>(opening: Promise<Opened>, kill: () => Promise<void>): Promise<Opened> {
  const timer = setTimeout(() => void kill(), OPEN_LIMIT_MS);
  return opening.finally(() => clearTimeout(timer));
}
