// Decides when held moments are written out, and sends them.
import { nowMs, startTimer } from '../../browser/in-page/hooks/built-ins.ts';
import {
  MAX_STATE_BYTES,
  MAX_STATE_NODES,
  MAX_STATE_URL_LENGTH,
  MAX_STATES_PER_PAGE,
} from '../../contracts/recording-limits.ts';
import type { StoredState } from '../../contracts/recording.ts';
import type { DropReason, Notes } from '../message.ts';
import { hashOf } from '../newness/features.ts';
import { urlLikeness } from '../newness/likeness.ts';
import { cookiesOf, quietly, toJson } from './dom.ts';
import type { Moment, Moments } from './moments.ts';
import type { Scripts } from './scripts.ts';
import type { Typing } from './typing.ts';
import { hashOfMoment, writeMoment } from './write-moment.ts';

export type Send = (message: string, isLeaving: boolean) => unknown;

export interface Outbox {
  /** Something is held, or was typed. */
  sendSoon(): void;
  sendAll(): void;
  /** From now on nothing waits, since the document may be gone at any time. */
  leave(): void;
  drop(reason: DropReason, url?: string): void;
}

interface Sources {
  view: Window;
  moments: Moments;
  typing: Typing;
  scripts: Scripts;
  currentUrl: () => string;
  send: Send;
  isKnown: (key: string) => boolean;
  isEager?: boolean;
}

const DELAY_MS = 50;
/** A count that keeps rising is sent ever more rarely, down to this. */
const MAX_COUNT_DELAY_MS = 5000;
/** A download or a question may keep the page after all. */
const LEAVING_MS = 5000;
const darkScheme = matchMedia('(prefers-color-scheme: dark)');

export function createOutbox({ view, moments, typing, scripts, currentUrl, send, isKnown, isEager }: Sources): Outbox {
  const { document } = view;
  const isFrame = view.parent !== view;
  const dropped = new Set<string>();
  const novelCounts = new Map<string, number>();
  let [isWaiting, countDelayMs, countsDueMs, leavingUntilMs] = [false, DELAY_MS, 0, -1];
  const isLeaving = (): boolean => nowMs() < leavingUntilMs;
  const shortened = (url: string): string =>
    url.length > MAX_STATE_URL_LENGTH / 2 ? url.replace(/[?#].*/, '').slice(0, MAX_STATE_URL_LENGTH / 2) : url;

  function post(url: string, more: Partial<Notes>, state = ''): void {
    const notes: Notes = {
      url: shortened(url),
      ...typing.take(),
      cookies: '',
      isEditable: document.designMode === 'on',
      ...more,
    };
    // A sandboxed document may not read them.
    quietly(() => (notes.cookies = cookiesOf(document)))();
    send(`${toJson(notes)}\n${state}`, isLeaving());
  }

  function drop(reason: DropReason, url = currentUrl()): void {
    const key = `${reason} ${urlLikeness(url)}`;
    if (dropped.has(key)) return;
    dropped.add(key);
    post(url, { dropped: reason });
  }

  function postMoment(moment: Moment): void {
    const { url, baseUrl, root } = moment;
    if (root.nodeCount > MAX_STATE_NODES) return drop('nodes', url);
    const key = `${hashOf(urlLikeness(url))} ${hashOfMoment(moment)} ${root.nodeCount}`;
    if (isKnown(key)) return;
    const { scripts: urls, hasInlineScripts } = scripts.list();
    const state: StoredState = {
      url: shortened(url),
      baseUrl: baseUrl !== url && /^https?:/.test(baseUrl) ? shortened(baseUrl) : undefined,
      isFrame: isFrame || undefined,
      isQuirks: document.compatMode === 'BackCompat' || undefined,
      viewport: { width: view.innerWidth | 0, height: view.innerHeight | 0 },
      colorScheme: darkScheme.matches ? 'dark' : 'light',
      scripts: urls.map(shortened),
      hasInlineScripts,
      ...writeMoment(moment),
    };
    const json = toJson(state);
    if (json.length > MAX_STATE_BYTES) drop('bytes', url);
    else post(url, { key }, json);
  }

  function sendHeld(which: 'novel' | 'all'): void {
    const postOrDrop = (moment: Moment): void => quietly(postMoment, () => drop('fault', moment.url))(moment);
    for (const moment of moments.take('novel')) {
      const route = urlLikeness(moment.url);
      const count = (novelCounts.get(route) ?? 0) + 1;
      novelCounts.set(route, count);
      if (count > MAX_STATES_PER_PAGE) drop('states', moment.url);
      else postOrDrop(moment);
    }
    if (which === 'all') moments.take('all').forEach(postOrDrop);
    if (typing.hasNews()) post(currentUrl(), {});
  }

  const onTime = quietly(() => {
    isWaiting = false;
    sendHeld('novel');
    if (moments.held().length === 0) return;
    if (nowMs() < countsDueMs) return sendSoon();
    sendHeld('all');
    countDelayMs = Math.min(2 * countDelayMs, MAX_COUNT_DELAY_MS);
    countsDueMs = nowMs() + countDelayMs;
  });

  function sendSoon(): void {
    if (isLeaving()) return sendHeld('all');
    if (isEager && document.readyState !== 'loading') sendHeld('novel');
    if (!isWaiting) startTimer(onTime, DELAY_MS);
    isWaiting = true;
  }

  return {
    sendSoon,
    sendAll: () => sendHeld('all'),
    leave() {
      leavingUntilMs = nowMs() + LEAVING_MS;
      sendHeld('all');
    },
    drop,
  };
}
