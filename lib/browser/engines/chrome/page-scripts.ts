// The hooks and the probe, which Chrome runs at the start of each document.
import type { CDPSession } from 'puppeteer-core';
import hooksSource from '#embedded/hooks';
import probeSource from '#embedded/probe';
import { PROBE_WORLD } from './frames.ts';

export interface PageScripts {
  add(): Promise<void>;
  /** A blank page between two audits then needs no script context, which costs as much as a small page. */
  remove(): Promise<void>;
}

export function pageScripts(session: CDPSession): PageScripts {
  let added: { identifier: string }[] = [];
  return {
    async add() {
      added = await Promise.all([
        session.send('Page.addScriptToEvaluateOnNewDocument', { source: hooksSource }),
        session.send('Page.addScriptToEvaluateOnNewDocument', { source: probeSource, worldName: PROBE_WORLD }),
      ]);
    },
    async remove() {
      await Promise.all(added.map((script) => session.send('Page.removeScriptToEvaluateOnNewDocument', script)));
    },
  };
}
