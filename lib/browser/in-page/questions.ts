/**
 * What the probe can ask the hooks. They live in different script worlds that share only DOM objects, so a question
 * is an event on `performance` (whose listeners survive `document.open`), and cancelling it means yes.
 */
export type Question =
  | 'runs-scripts'
  | 'has-timers'
  | 'has-loops'
  | 'has-scroll-timers'
  | 'watches-scrolling'
  | 'shares-workers';

export function eventNameOf(question: Question): string {
  return `check-css:${question}`;
}

export function ask(question: Question): boolean {
  return !performance.dispatchEvent(new Event(eventNameOf(question), { cancelable: true }));
}
