// Runs the recorder in the pages of one context, with calls that all of Playwright's browsers have. Nothing here rejects.
import type { Browser, BrowserContext, Frame, Page } from '@playwright/test';
import { writeJson } from '../../codecs/index.ts';
import { endsWithin } from '../../browser/deadline.ts';
import { FLUSH_RECORDER, recorderScript } from '../recorder-script.ts';
import { after, before } from './intercept.ts';
import { BINDING, HAS_LOST_MESSAGES, SEND } from './send-script.ts';

/** Where a context's messages go. */
export interface Sink {
  take(message: string, firstOrigin: string | undefined): void;
  /** The keys of states that it has already. */
  knownKeys(): string[];
  warn(problem: string): void;
}

export interface ContextRecorder {
  started: Promise<void>;
  addSink(sink: Sink): Promise<void>;
  /** Settles once the sinks have taken all that the pages hold. */
  flush(): Promise<void>;
}

/**
 * A page with an open dialog or an endless loop never answers.
 * @limit recording Playwright waits {PAGE_WAIT_MS} for a closing page's last state.
 */
const PAGE_WAIT_MS = 2000;
const START_WAIT_MS = 10_000;

const SENDS_ALL = `document[Symbol.for('${BINDING}.sendsAll')]`;
/** Starts once in a document. */
const recorderKnowing = (keys: string[]): string => `if (!document[Symbol.for('${BINDING}')]) {
  Object.defineProperty(document, Symbol.for('${BINDING}'), { value: true });
  ${recorderScript({
    send: SEND,
    isKnown: `(key) => !${SENDS_ALL} && ${writeJson(keys)}.includes(key)`,
  })}
}
undefined`;
/** With JavaScript off an expression still runs, but no listener, observer or timer does. */
const RUNS_SCRIPTS = `(() => {
  let isHeard = false;
  const probe = document.createTextNode('');
  probe.addEventListener('probe', () => (isHeard = true));
  probe.dispatchEvent(new Event('probe'));
  return isHeard;
})()`;
const FLUSH_AND_TELL_LOSS = `(async () => (await ${FLUSH_RECORDER}, ${HAS_LOST_MESSAGES}))()`;
/** Gives the messages for the document as it is now. */
const READ_NOW = `((messages) => {
  ${recorderScript({ send: '(message) => messages.push(message)', sendsAtOnce: true })}
  return messages;
})([])`;

const recorders = new WeakMap<BrowserContext, ContextRecorder>();
const browsers = new WeakSet<Browser>();

const originOf = (frame: Frame): string | undefined =>
  /^https?:/.test(frame.url()) ? URL.parse(frame.url())?.origin : undefined;

/** The frames with a recorder of their own. A lazy frame has no address yet, and would never answer. */
function recordedFrames(page: Page): Frame[] {
  const origin = originOf(page.mainFrame());
  return origin ? page.frames().filter((frame) => originOf(frame) === origin) : [];
}

function startRecorder(context: BrowserContext, firstSink: Sink, surelyRunsScripts: boolean): ContextRecorder {
  const sinks = [firstSink];
  const recorder = recorderKnowing(firstSink.knownKeys());
  let firstOrigin: string | undefined;
  let runsScripts: boolean | undefined = surelyRunsScripts || undefined;
  let following = Promise.resolve();

  function take(message: unknown): void {
    if (typeof message === 'string') for (const sink of sinks) sink.take(message, firstOrigin);
  }

  function warn(problem: string): void {
    for (const sink of sinks) sink.warn(problem);
  }

  async function isScriptless(frame: Frame): Promise<boolean> {
    runsScripts ??= await frame.evaluate<boolean>(RUNS_SCRIPTS);
    return !runsScripts;
  }

  async function flushFrame(frame: Frame): Promise<void> {
    if (await isScriptless(frame)) (await frame.evaluate<unknown[]>(READ_NOW)).forEach(take);
    else if (await frame.evaluate<boolean | undefined>(FLUSH_AND_TELL_LOSS))
      warn('A page has replaced JSON or other built-ins that Playwright needs, so its states are missing.');
  }

  async function flushPages(pages: Page[]): Promise<void> {
    if (!(await endsWithin(PAGE_WAIT_MS, pages.flatMap(recordedFrames).map(flushFrame))))
      warn('A page did not answer in time, so its last state may be missing.');
  }

  /** No recorder lives in such a page, so it is read when it has loaded and before the test leaves it. */
  async function followIfScriptless(page: Page): Promise<void> {
    if (!(await isScriptless(page.mainFrame()))) return;
    const read = (): Promise<void> => flushPages([page]);
    page.on('load', () => void read());
    for (const name of ['goto', 'reload', 'goBack', 'goForward'] as const) before(page, name, read);
    await read();
  }

  function follow(page: Page): void {
    const noteOrigin = (): void => void (firstOrigin ??= originOf(page.mainFrame()));
    noteOrigin();
    page.on('framenavigated', noteOrigin);
    // A frame's first page may take over the window of its `about:blank`, and Firefox then runs no init script for it.
    if (context.browser()?.browserType().name() !== 'chromium')
      page.on('framenavigated', (frame) => {
        if (frame.parentFrame() && recordedFrames(page).includes(frame)) frame.evaluate(recorder).catch(() => {});
      });
    // A closing page runs no `beforeunload`, and what it sends on `pagehide` is not delivered.
    before(page, 'close', () => flushPages([page]));
    following = followIfScriptless(page).catch(() => {});
  }

  async function runInEachDocument(script: string): Promise<void> {
    await context.addInitScript(script);
    const frames = context.pages().flatMap(recordedFrames);
    await endsWithin(
      PAGE_WAIT_MS,
      frames.map((frame) => frame.evaluate(script)),
    );
  }

  async function start(): Promise<void> {
    await context.exposeBinding(BINDING, (_, message: unknown) => take(message));
    await runInEachDocument(recorder);
  }

  /** What the first sink knows may be new to this one. */
  async function addSink(sink: Sink): Promise<void> {
    sinks.push(sink);
    await endsWithin(START_WAIT_MS, [runInEachDocument(`${SENDS_ALL} = true`)]);
  }

  const flush = (): Promise<void> => flushPages(context.pages());
  context.pages().forEach(follow);
  context.on('page', follow);
  // The test's first navigation would cut the question short.
  after(context, 'newPage', () => endsWithin(PAGE_WAIT_MS, [following]));
  before(context, 'close', flush);
  const starting = start().catch((thrown: unknown) => firstSink.warn(`A context is not recorded: ${String(thrown)}`));
  return { addSink, flush, started: endsWithin(START_WAIT_MS, [starting]).then(() => {}) };
}

export async function flushContexts(contexts: Iterable<BrowserContext>): Promise<void> {
  await Promise.all([...contexts].map(async (context) => recorders.get(context)?.flush()));
}

/** A context has one recorder, however many sinks it gets. `surelyRunsScripts` saves asking its first page. */
export async function recordContext(
  context: BrowserContext,
  sink: Sink,
  { surelyRunsScripts = false } = {},
): Promise<ContextRecorder> {
  const running = recorders.get(context);
  const recorder = running ?? startRecorder(context, sink, surelyRunsScripts);
  recorders.set(context, recorder);
  await running?.addSink(sink);
  const browser = context.browser();
  if (browser && !browsers.has(browser)) {
    browsers.add(browser);
    before(browser, 'close', () => flushContexts(browser.contexts()));
  }
  await recorder.started;
  return recorder;
}
