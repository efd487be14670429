// All state worth sharing is in the address's fragment, such as #/classes?advice=change-freely or #/class?name=btn.
import { useEffect, useState } from 'preact/hooks';

type Params = Record<string, string | number | undefined>;

export interface Route {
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
  return { view, params: Object.fromEntries(new URLSearchParams(query)) };
}

/** Changes a search, filter or order without a new step in the history. */
export function updateParams(changes: Params): void {
  const { view, params } = currentRoute();
  history.replaceState(null, '', linkTo(view, { ...params, ...changes }));
  dispatchEvent(new Event('hashchange'));
}

export function useRoute(): Route {
  const [route, setRoute] = useState(currentRoute);
  useEffect(() => {
    const update = (): void => setRoute(currentRoute());
    addEventListener('hashchange', update);
    update();
    return () => removeEventListener('hashchange', update);
  }, []);
  return route;
}
