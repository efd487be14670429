// All state worth sharing is in the address's fragment, such as #/classes?advice=change-freely or #/class?name=btn.
import { useEffect, useState } from 'preact/hooks';
import { enterStep } from './memory.ts';

type Params = Record<string, string | number | undefined>;

export interface Route {
  /** The id of this step of the history. */
  step: string;
  view: string;
  params: Record<string, string | undefined>;
}

export function linkTo(view: string, params: Params = {}): string {
  const entries = Object.entries(params).filter(([, value]) => value !== undefined && value !== '');
  const query = new URLSearchParams(entries.map(([key, value]) => [key, String(value)])).toString();
  return `#/${view}${query && `?${query}`}`;
}

function currentRoute(): Route {
  const [, view = '', query = ''] = /^#\/([^?]*)\??(.*)$/.exec(location.hash) ?? [];
  return { step: enterStep(), view, params: Object.fromEntries(new URLSearchParams(query)) };
}

/** Changes a search, filter or order without a new step in the history. */
export function updateParams(changes: Params): void {
  const { step, view, params } = currentRoute();
  history.replaceState(step, '', linkTo(view, { ...params, ...changes }));
  dispatchEvent(new Event('hashchange'));
}

export function useRoute(): Route {
  const [route, setRoute] = useState(currentRoute);
  useEffect(() => {
    const update = (): void => setRoute(currentRoute());
    const ending = new AbortController();
    // Two steps may have the same address.
    for (const type of ['hashchange', 'popstate']) addEventListener(type, update, { signal: ending.signal });
    update();
    return () => ending.abort();
  }, []);
  return route;
}
