import type { BrowsingContext, Script } from 'webdriver-bidi-protocol';
import type { TabFrame } from '../../engine.ts';
import { probeCaller } from '../probe-call.ts';
import type { TabBidi } from './bidi.ts';

export const PROBE_SANDBOX = 'check-css';

const itemsOf = (list: Script.RemoteValue): Script.RemoteValue[] => (list.type === 'array' && list.value) || [];

function firefoxFrame(
  bidi: TabBidi,
  { context, url }: BrowsingContext.Info,
  parent?: { id: string; frame: TabFrame },
): TabFrame {
  async function evaluate(
    expression: string,
    args: Script.LocalValue[] = [],
    where = context,
  ): Promise<Script.RemoteValue> {
    const { result } = await bidi.send('script.callFunction', {
      functionDeclaration: `(...args) => ${expression}`,
      arguments: args,
      target: { context: where, sandbox: PROBE_SANDBOX },
      awaitPromise: true,
      serializationOptions: { maxDomDepth: 0, includeShadowTree: 'all' },
    });
    if (result.type === 'exception') throw new Error(result.exceptionDetails.text);
    return result.result;
  }

  return {
    url,
    parent: parent?.frame,
    call: probeCaller(async (expression) => ((await evaluate(expression)) as Script.StringValue).value),
    async revealClosedRoots() {
      for (let round = 0; ; round++) {
        const hosts = itemsOf(await evaluate(`checkCssProbe.possibleHosts(${round > 0})`));
        const roots = hosts.flatMap((host) => (host.type === 'node' && host.value?.shadowRoot?.sharedId) || []);
        if (roots.length === 0) return undefined;
        await evaluate(
          'args.forEach(checkCssProbe.rememberClosedRoot)',
          roots.map((sharedId) => ({ sharedId })),
        );
      }
    },
    async indexInParent() {
      const windows = await evaluate(
        'checkCssProbe.frameElements().map((element) => element.contentWindow)',
        [],
        parent?.id,
      );
      return itemsOf(windows).findIndex((window) => window.type === 'window' && window.value.context === context);
    },
  };
}

export async function firefoxFrames(bidi: TabBidi): Promise<[TabFrame, ...TabFrame[]]> {
  function flatten(info: BrowsingContext.Info, parent?: { id: string; frame: TabFrame }): [TabFrame, ...TabFrame[]] {
    const frame = firefoxFrame(bidi, info, parent);
    return [frame, ...(info.children ?? []).flatMap((child) => flatten(child, { id: info.context, frame }))];
  }
  const [main] = (await bidi.send('browsingContext.getTree', { root: bidi.context })).result.contexts;
  if (!main) throw new Error('Firefox has closed the tab.');
  return flatten(main);
}
