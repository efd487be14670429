// Whether the main thread is at rest, however a page schedules its work. We queue for the thread behind everyone
// else, and see how long our turn takes to come:
//
//     at rest:    |us|us|us|us|
//     rendering:  |us|  slice  |us|  slice  |us|  slice  |
//
// A loaded machine can make a turn slow but never quick, so it only makes us look for longer. An idle callback would
// not do: WebKit has none, and Chrome gives none while an animation uses up its frames.

const QUICK_TURN_MS = 2.5;
const QUICK_TURNS_OF_REST = 4;
const WATCH_MS = 100;

/** Whoever is ahead of us runs first: as a message, which WebKit sends through another process, or at any priority. */
async function takeTurn({ port1, port2 }: MessageChannel): Promise<void> {
  await new Promise((resolve) => {
    port1.addEventListener('message', resolve, { once: true });
    port2.postMessage(0);
  });
  const scheduler = Reflect.get(window, 'scheduler') as Partial<Scheduler> | undefined;
  await scheduler?.postTask?.(() => {}, { priority: 'background' });
}

/** Says whether the thread came to rest within a moment. */
export async function comesToRest(): Promise<boolean> {
  const channel = new MessageChannel();
  channel.port1.start();
  let isOver = false;
  async function watch(): Promise<boolean> {
    for (let quickTurns = 0; quickTurns < QUICK_TURNS_OF_REST;) {
      if (isOver) return false;
      const queuedAtMs = performance.now();
      await takeTurn(channel);
      quickTurns = performance.now() - queuedAtMs < QUICK_TURN_MS ? quickTurns + 1 : 0;
    }
    return true;
  }
  let timer: number | undefined;
  const givingUp = new Promise<false>((resolve) => (timer = window.setTimeout(resolve, WATCH_MS, false)));
  const isAtRest = await Promise.race([watch(), givingUp]);
  // Through WebDriver the hooks see our timers too, and would wait for this one.
  clearTimeout(timer);
  isOver = true;
  channel.port1.close();
  return isAtRest;
}
