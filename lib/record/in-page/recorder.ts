// Runs among the page's own scripts, before them. It adds no globals, changes no node and prints nothing.
import { listen } from '../../browser/in-page/hooks/built-ins.ts';
import { quietly } from './dom.ts';
import { FLUSH_EVENT } from './flush-event.ts';
import type { Send } from './outbox.ts';
import { watchDocument } from './watch-document.ts';

/** `recorderScript` puts this around the bundle. */
declare const recorderSettings: {
  send: Send;
  isKnown: (key: string) => boolean;
  recordsForeignFrames?: boolean;
  sendsAtOnce?: boolean;
  isEager?: boolean;
};

const underway = new Set<Promise<void>>();
const watched = new WeakSet<Document>();
const flushes = new Map<Window, () => void>();

const send: Send = (message, isLeaving) => {
  const sending = (async () => recorderSettings.send(message, isLeaving))()
    .catch(() => {})
    .then(() => void underway.delete(sending));
  underway.add(sending);
};

const onFlush = quietly(({ detail }: CustomEvent<Promise<void>[]>) => {
  flushes.forEach((flush) => flush());
  underway.forEach((sending) => detail.push(sending));
});
const onNewRoot = (): void => listen(window, FLUSH_EVENT, onFlush);

const watch = quietly((view: Window) => {
  if (watched.has(view.document)) return;
  watched.add(view.document);
  flushes.get(view)?.();
  flushes.forEach((flush, other) => other.closed && flushes.delete(other) && flush());
  const { isKnown, isEager } = recorderSettings;
  flushes.set(
    view,
    watchDocument(view, { send, isKnown, isEager, currentUrl: () => location.href, onBlankWindow: watch, onNewRoot }),
  );
});

function isOwnFrame(): boolean {
  try {
    return window.top?.location.origin === location.origin;
  } catch {
    return false;
  }
}

document.currentScript?.remove();
if (/^https?:$/.test(location.protocol) && (recorderSettings.recordsForeignFrames || isOwnFrame())) watch(window);
if (recorderSettings.sendsAtOnce) flushes.forEach((flush) => flush());
