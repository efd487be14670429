import { setImmediate as nextTurn } from 'node:timers/promises';

const TURN_MS = 50;

/** Long work awaits this between its steps. Timers and Ctrl-C then get their turn, and it throws if they end the work. */
export type Pause = () => Promise<void> | undefined;

export function takingTurns(signal?: AbortSignal): Pause {
  let untilMs = performance.now() + TURN_MS;
  return () => {
    signal?.throwIfAborted();
    if (performance.now() < untilMs) return undefined;
    return nextTurn().then(() => {
      signal?.throwIfAborted();
      untilMs = performance.now() + TURN_MS;
    });
  };
}
