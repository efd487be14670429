// Records the requests whose answer no script asks for. Nothing on the page can depend on those.
import { offerText } from '../hook-channel.ts';
import { afterCall } from './built-ins.ts';

const MAX_URLS = 5000;

const { defineProperty, keys } = Object;
const promises = Promise.prototype;

/** Call it after the other hooks on `fetch`, which ask for every answer. */
export function recordIgnoredFetches(): void {
  const isHeededByUrl = Object.create(null) as Record<string, boolean>;
  let urlCount = 0;
  afterCall(window, 'fetch', (args, promise) => {
    let url: string;
    try {
      url = new URL(args[0] instanceof Request ? args[0].url : (args[0] as string), document.baseURI).href;
    } catch {
      return;
    }
    if (!(url in isHeededByUrl) && urlCount++ >= MAX_URLS) return;
    isHeededByUrl[url] ??= false;
    // `await`, `then` and `Promise.all` each read a promise's constructor, and `await` does nothing else that shows.
    defineProperty(promise, 'constructor', {
      configurable: true,
      get() {
        isHeededByUrl[url] = true;
        return promises.constructor;
      },
      set: (value: unknown) => defineProperty(promise, 'constructor', { value, writable: true }),
    });
  });
  offerText('ignored-fetches', () =>
    keys(isHeededByUrl)
      .filter((url) => !isHeededByUrl[url])
      .join('\n'),
  );
}
