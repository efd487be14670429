// Playwright has no public hook that waits before a page closes, or before a new context is handed out.

type Method = (...args: unknown[]) => Promise<unknown>;
type AnyMethod = (...args: never[]) => Promise<unknown>;

/** Makes a method of this one object wait for `act` before it starts. */
export function before<Name extends string>(
  target: Record<Name, AnyMethod>,
  name: Name,
  act: () => Promise<void>,
): void {
  const original = (target[name] as Method).bind(target);
  target[name] = async (...args: unknown[]) => {
    await act();
    return original(...args);
  };
}

/** Makes a method of this one object show its result and its arguments to `act` before it returns. */
export function after<Name extends string, Target extends Record<Name, AnyMethod>>(
  target: Target,
  name: Name,
  act: (result: Awaited<ReturnType<Target[Name]>>, args: Parameters<Target[Name]>) => unknown,
): void {
  const original = (target[name] as unknown as Method).bind(target);
  (target as unknown as Record<Name, Method>)[name] = async (...args) => {
    const result = await original(...args);
    await act(result as Awaited<ReturnType<Target[Name]>>, args as Parameters<Target[Name]>);
    return result;
  };
}
