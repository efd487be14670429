/**
 * What the probe can ask the hooks. They live in different script worlds that share only DOM objects, so a question
 * is an event on `performance` (whose listeners survive `document.open`), and cancelling it means yes.
 */
export type Question =
  | 'runs-scripts'
  | 'has-tasks'
  | 'has-reads'
  | 'has-loops'
  | 'has-scroll-timers'
  | 'watches-scrolling'
  | 'has-too-many-messages'
  | 'makes-up-callbacks'
  | 'makes-unseen-roots'
  | 'shares-workers';

export function eventNameOf(question: Question): string {
  return `check-css:${question}`;
}

export function ask(question: Question): boolean {
  return !performance.dispatchEvent(new Event(eventNameOf(question), { cancelable: true }));
}

/** What the hooks can answer with a text. The answer is a second event, sent while the question is under way. */
type Topic = 'messages' | 'ignored-fetches';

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

const SHADOW_ROOT_EVENT = 'check-css:shadow-root';

/**
 * Returns a way to hand a new, empty shadow root to the probe. An event's `detail` does not cross worlds, and its
 * `relatedTarget` hides what is in a shadow tree. A `submitter` does neither, so a marker visits the root for a moment.
 */
export function shadowRootSender(): (root: ShadowRoot) => void {
  const [{ apply }, Carrier, channel] = [Reflect, SubmitEvent, performance];
  const [append, remove, dispatch] = [
    Reflect.get(Node.prototype, 'appendChild'),
    Reflect.get(Node.prototype, 'removeChild'),
    Reflect.get(EventTarget.prototype, 'dispatchEvent'),
  ];
  const marker = document.createElementNS('http://www.w3.org/1999/xhtml', 'i');
  return (root) => {
    apply(append, root, [marker]);
    apply(dispatch, channel, [new Carrier(SHADOW_ROOT_EVENT, { submitter: marker })]);
    // The probe takes it out before it starts to watch.
    if (marker.parentNode) apply(remove, root, [marker]);
  };
}

export function receiveShadowRoots(receive: (root: ShadowRoot) => void): void {
  performance.addEventListener(SHADOW_ROOT_EVENT, (event) => {
    const { submitter: marker } = event as SubmitEvent;
    const root = marker?.parentNode;
    marker?.remove();
    if (root) receive(root as ShadowRoot);
  });
}
