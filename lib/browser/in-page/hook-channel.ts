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
  | 'has-too-many-messages'
  | 'shares-workers';

export function eventNameOf(question: Question): string {
  return `check-css:${question}`;
}

export function ask(question: Question): boolean {
  return !performance.dispatchEvent(new Event(eventNameOf(question), { cancelable: true }));
}

/** What the hooks can answer with a text. The answer is a second event, sent while the question is under way. */
type Topic = 'messages';

export function offerText(topic: Topic, textOf: () => string): void {
  const Answer = CustomEvent;
  performance.addEventListener(`check-css:${topic}?`, () => {
    performance.dispatchEvent(new Answer(`check-css:${topic}`, { detail: textOf() }));
  });
}

export function askText(topic: Topic): string {
  let text = '';
  const take = (event: Event): void => void (text = String((event as CustomEvent).detail));
  performance.addEventListener(`check-css:${topic}`, take);
  performance.dispatchEvent(new Event(`check-css:${topic}?`));
  performance.removeEventListener(`check-css:${topic}`, take);
  return text;
}
