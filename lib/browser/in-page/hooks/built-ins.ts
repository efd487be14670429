// The hooks call only built-ins that they took before the page could replace them.
import { eventNameOf, type Question } from '../hook-channel.ts';

type Callable = (...args: never[]) => unknown;

export const { apply } = Reflect;
export const { setTimeout: startTimer, clearTimeout: stopTimer } = window;
export const nowMs = performance.now.bind(performance);
const { construct, defineProperty, getOwnPropertyDescriptor } = Reflect;
const addEventListener = Reflect.get(EventTarget.prototype, 'addEventListener');
const preventDefault = Reflect.get(Event.prototype, 'preventDefault');
const then = Reflect.get(Promise.prototype, 'then');

export const prototypeOf = (name: string): object | undefined =>
  (Reflect.get(window, name) as { prototype: object } | undefined)?.prototype;

/** `outcome` is the promise's value, or why it failed. */
export function whenSettled(promise: unknown, observe: (outcome: unknown) => void): void {
  void apply(then, promise, [observe, observe]);
}

export function listen(target: unknown, type: unknown, listener: (event: never) => void, captures = false): void {
  apply(addEventListener, target, [type, listener, captures]);
}

type Observer = (result: unknown) => void;

/**
 * Hears of each call of a built-in before it runs, and may return a function to hear of its result.
 * A proxy keeps the function's name, length and native look.
 */
export function aroundCall(
  owner: object | undefined,
  name: string,
  prepare: (args: unknown[], self?: unknown) => Observer | undefined,
): void {
  if (!owner) return;
  // After we replace a constructor such as `Worker`, WebKit's `Reflect.get` may still give the first from its cache.
  // A second hook would then undo the one before.
  const original = (getOwnPropertyDescriptor(owner, name)?.value ?? Reflect.get(owner, name)) as Callable | undefined;
  if (!original) return;
  const proxy = new Proxy(original, {
    apply(target, self, args: unknown[]): unknown {
      const observe = prepare(args, self);
      const result: unknown = apply(target, self, args);
      observe?.(result);
      return result;
    },
    construct(target, args: unknown[], newTarget): object {
      const observe = prepare(args);
      const result = construct(target, args, newTarget) as object;
      observe?.(result);
      return result;
    },
  });
  Reflect.set(owner, name, proxy);
}

export function afterCall(
  owner: object | undefined,
  name: string,
  observe: (args: unknown[], result: unknown, self?: unknown) => void,
): void {
  aroundCall(owner, name, (args, self) => (result) => observe(args, result, self));
}

/**
 * Puts hooks off until a script reads the global that leads to their built-ins, such as `crypto`. The browser makes an
 * interface when it is first named, and a page without scripts should not pay for that.
 */
export function onFirstRead(name: string, install: () => void): void {
  const original = getOwnPropertyDescriptor(window, name);
  const read = original && (Reflect.get(original, 'get') as Callable | undefined);
  if (!original || !read) return;
  let isInstalled = false;
  const get = new Proxy(read, {
    apply(target, self): unknown {
      if (!isInstalled) {
        isInstalled = true;
        install();
      }
      return apply(target, self, []);
    },
  });
  defineProperty(window, name, { ...original, get });
}

export function answer(question: Question, isSo: () => boolean): void {
  listen(performance, eventNameOf(question), (event: Event) => isSo() && apply(preventDefault, event, []));
}
