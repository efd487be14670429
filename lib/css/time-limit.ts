import vm from 'node:vm';

let sandbox: { work?: () => unknown } | undefined;

/** Runs synchronous work, and returns undefined if it takes too long. Only a `vm` timeout can interrupt such work. */
export function withinTime<Value>(limitMs: number, work: () => Value): Value | undefined {
  sandbox ??= vm.createContext({});
  sandbox.work = work;
  try {
    return vm.runInContext('work()', sandbox, { timeout: limitMs }) as Value;
  } catch (thrown) {
    if ((thrown as { code?: unknown } | undefined)?.code === 'ERR_SCRIPT_EXECUTION_TIMEOUT') return undefined;
    throw thrown;
  } finally {
    sandbox.work = undefined;
  }
}
