import { parseJson, writeJson } from '../../codecs/index.ts';
import type { Frame } from '../engine.ts';

/** Makes a frame's `call` from a way to evaluate an expression where the probe lives, and await its text. */
export function probeCaller(evaluate: (expression: string) => Promise<string>): Frame['call'] {
  return async (name, ...args) => {
    // Text crosses the protocols far faster than objects do.
    const call = `checkCssProbe.call(${writeJson(name)}, ${writeJson(writeJson(args.map((arg) => arg ?? null)))})`;
    const [result] = parseJson(await evaluate(call)) as unknown[];
    return (result ?? undefined) as never;
  };
}
