import type { Frame, TabFrame } from '../../../browser/engine.ts';
import type { Probe } from '../../../browser/in-page/probe.ts';

interface Batch {
  calls: [keyof Probe, unknown[]][];
  answers: Promise<unknown[]>;
}

/** Sends the calls of one turn of the event loop as one. On a page that is only parsed, each costs more than its work. */
export function withBatchedCalls(frame: TabFrame): TabFrame {
  let open: Batch | undefined;
  async function send(calls: Batch['calls']): Promise<unknown[]> {
    await new Promise(setImmediate);
    open = undefined;
    return frame.call('callEach', calls);
  }
  const call: Frame['call'] = async (name, ...args) => {
    const calls = open?.calls ?? [];
    open ??= { calls, answers: send(calls) };
    const index = calls.push([name, args]) - 1;
    return ((await open.answers)[index] ?? undefined) as never;
  };
  return { ...frame, call };
}
