import { isDeepStrictEqual } from 'node:util';
import hooksSource from '#embedded/hooks';
import probeSource from '#embedded/probe';
import type { TabFrame, UnreadFrame } from '../../engine.ts';
import type { FrameEntrance } from '../../in-page/dom/frame-elements.ts';
import { probeCaller } from '../probe-call.ts';
import { withDeadline } from '../../deadline.ts';
import type { Send } from './client.ts';

/** @limit pages Nested frames in WebKit and over WebDriver: {MAX_FRAME_DEPTH} levels, then `limit-exceeded`. */
const MAX_FRAME_DEPTH = 10;

/** Timers that the page set before our hooks came cannot be seen, so one of ours stands in for them. */
const INSTALL = `if (window.checkCssProbe) return false;
  ${hooksSource}; ${probeSource}; setTimeout(function () {}, 1100); return true;`;

const SURVEY = 'return [location.href, window.checkCssProbe ? checkCssProbe.frameEntrances() : null]';

/** WebKit never answers a script that a navigation overtakes. These are quick, and are asked again if they fail. */
const QUICK_SCRIPT =
  /^return (\[location|checkCssProbe.call\("(activity|activityAtRest|nextFrame|hasMatch|aim)")|^var urls/;
const QUICK_SCRIPT_LIMIT_MS = 3000;

/** A session has one current frame, so everything that depends on it takes turns. */
export interface FrameDriver {
  /** Runs a function body in the frame that these ids lead to. */
  run(path: unknown[], script: string): Promise<unknown>;
  inMainFrame<Value>(work: () => Promise<Value>): Promise<Value>;
}

export function frameDriver(send: Send): FrameDriver {
  let turn: Promise<unknown> = Promise.resolve();
  function inFrame<Value>(path: unknown[], work: () => Promise<Value>): Promise<Value> {
    const result = turn.then(async () => {
      try {
        for (const id of path) await send('/frame', { id });
        return await work();
      } finally {
        if (path.length > 0) await send('/frame', { id: null });
      }
    });
    turn = result.catch(() => {});
    return result;
  }
  return {
    run: (path, script) =>
      inFrame(path, () => {
        const running = send('/execute/sync', { script, args: [] });
        return QUICK_SCRIPT.test(script) ? withDeadline(running, QUICK_SCRIPT_LIMIT_MS) : running;
      }),
    inMainFrame: (work) => inFrame([], work),
  };
}

/** Lists the frames, and gives the probe to each that lacks it. `onNewDocument` hears when the main one did. */
export async function webDriverFrames(
  driver: FrameDriver,
  onNewDocument: (url: string) => Promise<void>,
): Promise<[TabFrame, ...TabFrame[]]> {
  const unreadFrames: UnreadFrame[] = [];
  const survey = async (path: unknown[]): Promise<[url: string, entrances: (FrameEntrance | null)[] | null]> =>
    (await driver.run(path, SURVEY)) as [string, (FrameEntrance | null)[] | null];

  async function enter(
    path: unknown[],
    parent: TabFrame,
    { id, url }: FrameEntrance,
    index: number,
  ): Promise<TabFrame[]> {
    if (path.length === MAX_FRAME_DEPTH) {
      unreadFrames.push({ url, parent, why: 'too-deep' });
      return [];
    }
    return below([...path, id], parent, index).catch(async () => {
      // A frame that the page has removed meanwhile is not missed.
      const [, entrances] = await survey(path);
      const isGone = entrances?.every((entrance) => !isDeepStrictEqual(entrance?.id, id));
      if (!isGone) unreadFrames.push({ url, parent, why: 'no-answer' });
      return [];
    });
  }

  async function below(
    path: unknown[],
    parent: TabFrame | undefined,
    index: number,
  ): Promise<[TabFrame, ...TabFrame[]]> {
    const [url, entrances] = await survey(path);
    if (!entrances) {
      if ((await driver.run(path, INSTALL)) && !parent) await onNewDocument(url);
      return below(path, parent, index);
    }
    const frame: TabFrame = {
      url,
      parent,
      ...(!parent && { unreadFrames: async () => unreadFrames }),
      call: probeCaller(async (expression) => String(await driver.run(path, `return ${expression}`))),
      indexInParent: async () => index,
      revealClosedRoots: async () => undefined,
    };
    const inner = entrances.flatMap((entrance, at) => (entrance ? enter(path, frame, entrance, at) : []));
    return [frame, ...(await Promise.all(inner)).flat()];
  }
  return below([], undefined, -1);
}
