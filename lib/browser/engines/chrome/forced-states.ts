import type { CDPSession } from 'puppeteer-core';
import type { Swapping } from '../../engine.ts';

async function enableStyles(session: CDPSession): Promise<void> {
  await Promise.all([
    session.send('DOM.getDocument', { depth: 0 }),
    session.send('DOM.enable'),
    session.send('CSS.enable'),
  ]);
  // `CSS.enable` loads the stylesheets that the memory cache lacks, as requests of Chrome's own. If the tab's next page
  // took those from the cache, Chrome would not tell us that it had loaded them. This empties that cache.
  await Promise.all([true, false].map((cacheDisabled) => session.send('Network.setCacheDisabled', { cacheDisabled })));
}

/** Forces states such as `:hover`. That takes Chrome's inspector of styles, which is slow to start, so it stays on. */
export function stateForcer(session: CDPSession): Pick<Swapping, 'force' | 'endForcing'> {
  let forcedNodeIds: number[] | undefined;
  const force = (nodeId: number, forcedPseudoClasses: string[] = []): Promise<unknown> =>
    // The page may have dropped the element meanwhile.
    session.send('CSS.forcePseudoState', { nodeId, forcedPseudoClasses }).catch(() => {});

  return {
    async force(elements) {
      if (elements.length === 0 && !forcedNodeIds?.length) return;
      if (!forcedNodeIds) await enableStyles(session);
      const backendNodeIds = elements.map(({ nodeId }) => nodeId);
      const { nodeIds } = await session.send('DOM.pushNodesByBackendIdsToFrontend', { backendNodeIds });
      const staying = new Set(nodeIds);
      const released = forcedNodeIds?.filter((nodeId) => !staying.has(nodeId)) ?? [];
      forcedNodeIds = nodeIds;
      await Promise.all([
        ...released.map((nodeId) => force(nodeId)),
        ...nodeIds.map((nodeId, index) => force(nodeId, elements[index]?.states)),
      ]);
    },
    async endForcing() {
      if (!forcedNodeIds) return;
      forcedNodeIds = undefined;
      await Promise.all([session.send('CSS.disable'), session.send('DOM.disable')]);
    },
  };
}
