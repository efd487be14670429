import type { CDPSession, Connection, Protocol } from 'puppeteer-core';
import probeSource from '#embedded/probe';
import type { Frame, TabFrame } from '../../engine.ts';
import { probeCaller } from '../probe-call.ts';
import { watchForUnknownRoots } from './declared-roots.ts';
import { watchIsolatedFrames } from './isolated-frames.ts';

export const PROBE_WORLD = 'check-css';

/** An element as deep serialization gives it. */
interface SerializedHost {
  value: { shadowRoot: { value: { backendNodeId: number } } | null };
}

function resultOf({ result, exceptionDetails }: Protocol.Runtime.EvaluateResponse): Protocol.Runtime.RemoteObject {
  if (exceptionDetails) throw new Error(exceptionDetails.exception?.description ?? exceptionDetails.text);
  return result;
}

interface ChromeFrame extends TabFrame {
  callOnNode(backendNodeId: number, functionDeclaration: string): Promise<unknown>;
}

function chromeFrame(
  session: CDPSession,
  { id: frameId, url }: Protocol.Page.Frame,
  mayHaveUnknownRoots: (frame: Frame) => Promise<boolean>,
  parent?: ChromeFrame,
): ChromeFrame {
  let world: Promise<number> | undefined;
  // Asking for the world by name spares us `Runtime.enable` and every console message.
  const contextId = (): Promise<number> =>
    (world ??= session
      .send('Page.createIsolatedWorld', { frameId, worldName: PROBE_WORLD })
      .then((made) => made.executionContextId));

  async function evaluate(
    expression: string,
    more?: Partial<Protocol.Runtime.EvaluateRequest>,
  ): Promise<Protocol.Runtime.RemoteObject> {
    const request = { expression, contextId: await contextId(), ...more };
    const answer = await session.send('Runtime.evaluate', request);
    if (!answer.exceptionDetails?.exception?.description?.includes('checkCssProbe is not defined'))
      return resultOf(answer);
    // In a frame without scripts, Chrome never runs the scripts for new documents.
    await session.send('Runtime.evaluate', { expression: probeSource, contextId: request.contextId });
    return resultOf(await session.send('Runtime.evaluate', request));
  }

  async function callOnNode(backendNodeId: number, functionDeclaration: string): Promise<unknown> {
    const { object } = await session.send('DOM.resolveNode', { backendNodeId, executionContextId: await contextId() });
    return resultOf(await session.send('Runtime.callFunctionOn', { objectId: object.objectId, functionDeclaration }))
      .value;
  }

  async function revealClosedRoots(): Promise<string | undefined> {
    if (!parent && !(await mayHaveUnknownRoots({ url, call }))) return undefined;
    const { objectId } = await evaluate('document');
    const { outerHTML } = await session.send('DOM.getOuterHTML', { objectId, includeShadowDOM: true });
    // Looking at each possible host is slow, so first see whether there is any.
    if (!outerHTML.includes('shadowrootmode="closed"')) return outerHTML;
    for (let round = 0; ; round++) {
      const { deepSerializedValue } = await evaluate(`checkCssProbe.possibleHosts(${round > 0})`, {
        serializationOptions: {
          serialization: 'deep',
          additionalParameters: { maxNodeDepth: 0, includeShadowTree: 'all' },
        },
      });
      const hosts = deepSerializedValue?.value as SerializedHost[];
      const roots = hosts.flatMap(({ value }) => value.shadowRoot?.value.backendNodeId ?? []);
      if (roots.length === 0) return outerHTML;
      await Promise.all(
        roots.map((root) => callOnNode(root, 'function () { checkCssProbe.rememberClosedRoot(this) }')),
      );
    }
  }

  async function indexInParent(): Promise<number> {
    const { backendNodeId } = await session.send('DOM.getFrameOwner', { frameId });
    return Number(
      await parent?.callOnNode(backendNodeId, 'function () { return checkCssProbe.frameElements().indexOf(this) }'),
    );
  }

  async function forcedNodeIds(): Promise<number[]> {
    const { deepSerializedValue } = await evaluate('checkCssProbe.forcedElements()', {
      serializationOptions: { serialization: 'deep', additionalParameters: { maxNodeDepth: 0 } },
    });
    const elements = deepSerializedValue?.value as { value: { backendNodeId: number } }[];
    return elements.map(({ value }) => value.backendNodeId);
  }

  const call = probeCaller(async (expression) => String((await evaluate(expression, { awaitPromise: true })).value));
  return { url, parent, call, callOnNode, revealClosedRoots, indexInParent, forcedNodeIds };
}

/** Keeps the list of a tab's frames, read again only after it has changed. */
export function watchFrames(
  connection: Connection,
  session: CDPSession,
  browserContextId: string,
): () => Promise<[TabFrame, ...TabFrame[]]> {
  const mayHaveUnknownRoots = watchForUnknownRoots(session);
  const isolatedFrames = watchIsolatedFrames(connection, session, browserContextId);
  let known: Promise<[TabFrame, ...TabFrame[]]> | undefined;
  for (const event of ['Page.frameAttached', 'Page.frameNavigated', 'Page.frameDetached'] as const) {
    session.on(event, () => (known = undefined));
  }
  function listFrames(tree: Protocol.Page.FrameTree): [TabFrame, ...TabFrame[]] {
    const byId = new Map<string | undefined, TabFrame>();
    function flatten(
      { frame, childFrames = [] }: Protocol.Page.FrameTree,
      parent?: ChromeFrame,
    ): [TabFrame, ...TabFrame[]] {
      const own = chromeFrame(session, frame, mayHaveUnknownRoots, parent);
      byId.set(frame.id, own);
      if (!parent) own.unreadFrames = () => isolatedFrames(byId);
      return [own, ...childFrames.flatMap((child) => flatten(child, own))];
    }
    return flatten(tree);
  }
  return () =>
    (known ??= session.send('Page.getFrameTree').then(
      ({ frameTree }) => listFrames(frameTree),
      (thrown: unknown) => {
        known = undefined;
        throw thrown;
      },
    ));
}
