// The hooks call only built-ins that they took before the page could replace them.
import { eventNameOf, type Question } from '../hook-channel.ts';

type Callable = (...args: never[]) => unknown;

export const { apply } = Reflect;
const { construct } = Reflect;
const addEventListener = Reflect.get(EventTarget.prototype, 'addEventListener');
const preventDefault = Reflect.get(Event.prototype, 'preventDefault');

export function listen(target: unknown, type: unknown, listener: (event: never) => void, captures = false): void {
  apply(addEventListener, target, [type, listener, captures]);
}

/** Hears of each call of a built-in. A proxy keeps the function's name, length and native look. */
export function afterCall(
  owner: object | undefined,
  name: string,
  observe: (args: unknown[], result: unknown, self?: unknown) => void,
): void {
  const original = owner && (Reflect.get(owner, name) as Callable | undefined);
  if (!original) return;
  const proxy = new Proxy(original, {
    apply(target, self, args: unknown[]): unknown {
      const result: unknown = apply(target, self, args);
      observe(args, result, self);
      return result;
    },
    construct(target, args: unknown[], newTarget): object {
      const result = construct(target, args, newTarget) as object;
      observe(args, result);
      return result;
    },
  });
  Reflect.set(owner, name, proxy);
}

export function answer(question: Question, isSo: () => boolean): void {
  listen(performance, eventNameOf(question), (event: Event) => isSo() && apply(preventDefault, event, []));
}
