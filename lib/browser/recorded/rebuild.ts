// Puts a recorded state into a tab, at the state's own address, without asking the site for the document.
import { setTimeout as sleep } from 'node:timers/promises';
import { CheckCssError } from '../../contracts/errors.ts';
import type { RecordedState } from '../../contracts/recording.ts';
import { isActingUrl } from '../../urls/acting-url.ts';
import type { Tab } from '../engine.ts';
import { navigate } from '../loading/load.ts';
import type { Session } from '../session.ts';
import type { Resource } from '../traffic.ts';
import { disarmed } from './disarm.ts';

/** Scripts are refused, not switched off, so `@media (scripting)` and `<noscript>` stay as they were recorded. */
const CONTENT_POLICY = [
  "default-src 'none'",
  "form-action 'none'",
  "style-src * data: blob: 'unsafe-inline'",
  'img-src * data:',
  'font-src * data:',
].join('; ');
const POLL_MS = 2;
const MAX_IMAGE_WAIT_MS = 3000;

/** Whether a state at `pageUrl` may ask for a stylesheet, an image or a font at this address. */
export function mayRequest(address: string, pageUrl: string): boolean {
  return address.split('#')[0] !== pageUrl.split('#')[0] && !isActingUrl(new URL(address));
}

/** A stylesheet's own requests are known only once the page has answered a call after its arrival. */
async function awaitRequests(tab: Tab, isAwaited: (request: Resource) => boolean, signal: AbortSignal): Promise<void> {
  const [main] = await tab.frames();
  do {
    while (tab.traffic.pending.some(isAwaited)) await sleep(POLL_MS, undefined, { signal });
    await main.call('layOut');
  } while (tab.traffic.pending.some(isAwaited));
}

/** Resolves once the state's stylesheets are in force, and its images and fonts have come or had their time. */
export async function rebuild(session: Session, state: RecordedState): Promise<void> {
  const { tab, signal } = session;
  if (!tab.rebuilding) throw new CheckCssError('invalid-request', 'Only Chrome rebuilds recorded states.');
  const url = state.url.replace(/#.*/s, '');
  await tab.rebuilding.answerWith({
    html: state.isQuirks ? '<html>' : '<!doctype html>',
    headers: {
      'content-type': 'text/html; charset=utf-8',
      'content-security-policy': CONTENT_POLICY,
      'x-dns-prefetch-control': 'off',
    },
    mayRequest: (address) => mayRequest(address, url),
  });
  await navigate(tab, url, session);
  const defined = state.nodes.flatMap((node) => ('tag' in node && node.states?.includes('defined') ? [node.tag] : []));
  if (defined.length > 0) await tab.rebuilding.defineElements([...new Set(defined)]);
  const [main] = await tab.frames();
  await main.call('buildState', disarmed(state));
  await awaitRequests(tab, ({ type }) => type === 'stylesheet', signal);
  await main.call('finishState');
  const untilMs = performance.now() + Math.min(MAX_IMAGE_WAIT_MS, (session.deadlineMs - performance.now()) / 4);
  await awaitRequests(tab, () => performance.now() < untilMs, signal);
}
