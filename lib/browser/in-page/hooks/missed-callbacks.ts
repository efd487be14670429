// While a state is staged, scripts are off, and the browser drops each callback that falls due. They are made up for
// afterwards, or a banner would never come, and a loop of timeouts or frames would end for good.
import { answer, apply, aroundCall, nowMs, startTimer } from './built-ins.ts';

type Callback = (...args: unknown[]) => unknown;
type Schedule = (callback: Callback) => unknown;

const { requestAnimationFrame: requestFrame } = window;
const requestIdle = Reflect.get(window, 'requestIdleCallback') as typeof requestIdleCallback | undefined;

/** In the order in which they were asked for. */
const waiting = Object.create(null) as Record<number, { dueAtMs: number; makeUp(): unknown } | undefined>;
let count = 0;

/** `run` calls the callback once at most, so it does no harm to schedule it again. */
export function keptCallback(callback: Callback, delayMs: number, again: Schedule): { run: Callback; drop(): void } {
  const key = count++;
  const drop = (): boolean => delete waiting[key];
  function run(this: unknown, ...given: unknown[]): unknown {
    if (!waiting[key]) return undefined;
    drop();
    return apply(callback, this, given);
  }
  waiting[key] = { dueAtMs: nowMs() + delayMs, makeUp: () => again(run) };
  return { run, drop };
}

export const delayMsOf = (delay: unknown): number =>
  typeof delay === 'number' || typeof delay === 'string' ? +delay | 0 : 0;

function keepCallbacks(name: string, cancelNames: string[], again: (args: unknown[]) => unknown): void {
  const dropsById = Object.create(null) as Record<number, (() => void) | undefined>;
  aroundCall(window, name, (args) => {
    const callback = args[0];
    if (typeof callback !== 'function') return undefined;
    let ownId = 0;
    function forgetting(this: unknown, ...given: unknown[]): unknown {
      delete dropsById[ownId];
      return apply(callback as Callback, this, given);
    }
    const { run, drop } = keptCallback(forgetting, delayMsOf(args[1]), () => again(args));
    args[0] = run;
    return (id) => (dropsById[(ownId = id as number)] = drop);
  });
  for (const cancelName of cancelNames) {
    aroundCall(window, cancelName, (args) => () => {
      const id = delayMsOf(args[0]);
      dropsById[id]?.();
      delete dropsById[id];
    });
  }
}

keepCallbacks('setTimeout', ['clearTimeout', 'clearInterval'], (args) => {
  args[1] = 0;
  return apply(startTimer, window, args);
});
keepCallbacks('requestAnimationFrame', ['cancelAnimationFrame'], (args) => apply(requestFrame, window, args));
keepCallbacks('requestIdleCallback', ['cancelIdleCallback'], (args) => requestIdle && apply(requestIdle, window, args));

answer('makes-up-callbacks', () => {
  for (const key in waiting) if ((waiting[key]?.dueAtMs ?? Infinity) <= nowMs()) waiting[key]?.makeUp();
  return true;
});
