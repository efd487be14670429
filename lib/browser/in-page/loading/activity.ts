import { ask, askText } from '../hook-channel.ts';
import { comesToRest } from './main-thread.ts';
import { isA } from '../dom/node-types.ts';
import { findDeclaredRoots, onShadowRoot } from '../dom/shadow-roots.ts';
import { forgetTrees, read } from '../dom/trees.ts';

/** What a document is still busy with. */
export interface Activity {
  readyState: DocumentReadyState;
  /** Grows with each change to elements, or to attributes other than `style`. */
  changes: number;
  /** Grows with each change to a `style` attribute, which is how scripts animate. */
  styleChanges: number;
  hasScripts: boolean;
  /** Short timers that have yet to fire, and work off the thread that has yet to end. */
  hasTasks: boolean;
  /** A script waits for more of an answer or a stream. */
  hasReads: boolean;
  /** Whether the main thread was seen at rest. Only `activityAtRest` looks. */
  isAtRest?: boolean;
  /** Timers that keep coming back. */
  hasLoops: boolean;
  /** The content of a `<meta http-equiv=refresh>`. */
  refresh: string | undefined;
  baseUrl: string;
}

/** A page that is still here this long after it began to navigate has only started a download. */
const LEAVING_MS = 2000;

let [changes, styleChanges] = [0, 0];
let sawScript = false;

let leavingAtMs = -Infinity;
// The browser reports a navigation's request a moment after the page has asked for it.
(Reflect.get(window, 'navigation') as EventTarget | undefined)?.addEventListener?.('navigate', (event) => {
  const { destination } = event as Event & { destination: { sameDocument: boolean } };
  if (!destination.sameDocument) leavingAtMs = performance.now();
});

// A step may run the handler in an attribute, such as `onclick`, on a page that has no other script.
for (const type of ['mouseover', 'click', 'keydown', 'change']) addEventListener(type, () => (sawScript = true), true);

const isElement = (node: Node): boolean => isA(Element, node);

function note(records: MutationRecord[]): void {
  for (const { type, attributeName, addedNodes, removedNodes } of records) {
    if (attributeName === 'style') styleChanges++;
    else if (type === 'attributes' || [...addedNodes].some(isElement) || [...removedNodes].some(isElement)) changes++;
    sawScript ||= [...removedNodes].some((node) => isA(HTMLScriptElement, node));
  }
}

const observer = new MutationObserver(note);
const observe = (tree: Node): void => observer.observe(tree, { subtree: true, childList: true, attributes: true });
let observing = false;
onShadowRoot(observe);

/** The browser keeps this list up to date, where a query would walk the page on each poll. */
const metaElements = Document.prototype.getElementsByTagName.call(document, 'meta');

export function activity(): Activity {
  // Whatever was found before the page has settled is looked for again.
  forgetTrees();
  const readyState = read(Document, document, 'readyState');
  sawScript ||= Document.prototype.querySelector.call(document, 'script, [onload], [onerror]') !== null;
  // What the parser adds says nothing, and costs a record for each node.
  if (!observing && readyState !== 'loading') {
    observe(document);
    if (sawScript) findDeclaredRoots();
    observing = true;
  }
  note(observer.takeRecords());
  const refresh = [...metaElements].find((meta) => meta.getAttribute('http-equiv')?.toLowerCase() === 'refresh');
  return {
    readyState,
    changes,
    styleChanges,
    hasScripts: sawScript,
    hasTasks: ask('has-tasks') || performance.now() - leavingAtMs < LEAVING_MS,
    hasReads: ask('has-reads'),
    hasLoops: ask('has-loops'),
    refresh: refresh?.getAttribute('content') ?? undefined,
    baseUrl: read(Node, document, 'baseURI'),
  };
}

/** Both in one task, so that no work can slip between the two: it is queued, or pending, or done. */
export async function activityAtRest(): Promise<Activity> {
  const isAtRest = !ask('runs-scripts') || (await comesToRest());
  return { ...activity(), isAtRest };
}

/** The URLs that the page fetched without ever asking for the answer. */
export function ignoredFetches(): string[] {
  return askText('ignored-fetches').split('\n');
}

/** Resolves once the browser has drawn, and has told the page's observers what is in view. */
export async function nextFrame(): Promise<void> {
  // Where scripts are forbidden no callback ever runs, ours included.
  if (!ask('runs-scripts')) return;
  await new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
}
