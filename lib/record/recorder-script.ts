// The recorder as text, for whatever puts it into pages.
import recorder from '#embedded/recorder';
import { FLUSH_EVENT } from './in-page/flush-event.ts';

/** Taken before the page's scripts run, which may declare a `Map` of their own or fake the timers. */
const GLOBALS = 'Map,Set,WeakMap,WeakSet,Promise,URL,MutationObserver,queueMicrotask';

export interface RecorderOptions {
  /** The source of an expression that gives `(message: string, isLeaving: boolean) => unknown`. */
  send: string;
  /** The source of an expression that gives `(key: string) => boolean`. A state whose key it knows is not sent. */
  isKnown?: string;
  /** Also record in a frame whose origin is not that of the top page. */
  recordsForeignFrames?: boolean;
  /** Send the document as it is before the script returns, for a page in which no callback runs. */
  sendsAtOnce?: boolean;
  /** Send each new sight as it appears, for a browser that may be closed with no flush and no `pagehide`. */
  isEager?: boolean;
}

/** A script to run first in each document. It declares nothing. Its messages are for a `RecordingWriter`. */
export function recorderScript({ send, isKnown = '() => false', ...switches }: RecorderOptions): string {
  const settings = `{send:(${send}),isKnown:(${isKnown}),${Object.entries(switches)
    .map(([name, isOn]) => `${name}:${isOn}`)
    .join()}}`;
  return `try{(function(recorderSettings,${GLOBALS}){${recorder}})(${settings},${GLOBALS})}catch{}`;
}

/** An expression that makes a frame's recorder send all that it holds. Its promise settles when that has arrived. */
export const FLUSH_RECORDER = `(async () => {
  const detail = [];
  window.dispatchEvent(new CustomEvent('${FLUSH_EVENT}', { detail }));
  for (let at = 0; at < detail.length; at++) await detail[at];
})()`;
