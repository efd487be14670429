import type { Commands, Event } from 'webdriver-bidi-protocol';

type ParamsOf<Method> = Extract<Event, { method: Method }>['params'];

/** Puppeteer's WebDriver BiDi connection. */
export interface Bidi {
  send<Method extends keyof Commands>(
    method: Method,
    params: Commands[Method]['params'],
  ): Promise<{ result: Commands[Method]['returnType'] }>;
  on<Method extends Event['method']>(method: Method, listener: (params: ParamsOf<Method>) => void): void;
  off<Method extends Event['method']>(method: Method, listener: (params: ParamsOf<Method>) => void): void;
}

/** The connection as one tab sees it: only the events of its own frames, and only until it closes. */
export interface TabBidi extends Pick<Bidi, 'send' | 'on'> {
  context: string;
  userContext: string;
  stopListening(): void;
}

export function forTab(bidi: Bidi, context: string, userContext: string): TabBidi {
  const frames = new Set<unknown>([context]);
  const removals: (() => void)[] = [];
  const listen: Bidi['on'] = (method, listener) => {
    bidi.on(method, listener);
    removals.push(() => bidi.off(method, listener));
  };
  listen('browsingContext.contextCreated', (created) => frames.has(created.parent) && frames.add(created.context));
  return {
    context,
    userContext,
    send: (method, params) => bidi.send(method, params),
    on: (method, listener) =>
      listen(method, (params) => frames.has(Reflect.get(params, 'context')) && listener(params)),
    stopListening: () => removals.forEach((remove) => remove()),
  };
}
