/** How far a subscriber may fall behind before the publisher waits for it. */
const MAX_WAITING_EVENTS = 16;

/** Events that any number of loops can read, each at its own pace and from the moment that it starts. */
export class EventStream<Event> implements AsyncIterable<Event> {
  readonly #subscribe: () => AsyncIterator<Event>;

  constructor(subscribe: () => AsyncIterator<Event>) {
    this.#subscribe = subscribe;
  }

  [Symbol.asyncIterator](): AsyncIterator<Event> {
    return this.#subscribe();
  }

  filter<Narrowed extends Event>(predicate: (event: Event) => event is Narrowed): EventStream<Narrowed>;
  filter(predicate: (event: Event) => boolean): EventStream<Event>;
  filter(predicate: (event: Event) => boolean): EventStream<Event> {
    return this.#derive((event) => (predicate(event) ? [event] : []));
  }

  map<Mapped>(transform: (event: Event) => Mapped): EventStream<Mapped> {
    return this.#derive((event) => [transform(event)]);
  }

  #derive<Derived>(derive: (event: Event) => Derived[]): EventStream<Derived> {
    async function* derived(source: AsyncIterator<Event>): AsyncGenerator<Derived> {
      for await (const event of { [Symbol.asyncIterator]: () => source }) yield* derive(event);
    }
    return new EventStream(() => derived(this.#subscribe()));
  }
}

export interface Publisher<Event> {
  events: EventStream<Event>;
  /** Resolves when every subscriber has room for more, so a slow one slows the publisher and loses nothing. */
  publish(event: Event): Promise<void>;
  end(): void;
}

export function createPublisher<Event>(): Publisher<Event> {
  const queues = new Set<Event[]>();
  let hasEnded = false;
  let waiters: (() => void)[] = [];
  const nextChange = (): Promise<void> => new Promise((resolve) => waiters.push(resolve));
  function notify(): void {
    const woken = waiters;
    waiters = [];
    for (const wake of woken) wake();
  }

  function subscribe(): AsyncIterator<Event> {
    const queue: Event[] = [];
    queues.add(queue);
    async function unsubscribe(): Promise<IteratorResult<Event>> {
      queues.delete(queue);
      notify();
      return { done: true, value: undefined };
    }
    return {
      async next() {
        while (queue.length === 0 && !hasEnded && queues.has(queue)) await nextChange();
        if (queue.length === 0) return unsubscribe();
        notify();
        return { done: false, value: queue.shift() as Event };
      },
      return: unsubscribe,
    };
  }

  return {
    events: new EventStream(subscribe),
    async publish(event) {
      for (const queue of queues) queue.push(event);
      notify();
      while ([...queues].some(({ length }) => length > MAX_WAITING_EVENTS)) await nextChange();
    },
    end() {
      hasEnded = true;
      notify();
    },
  };
}
