import { CheckCssError } from '../../contracts/errors.ts';
import type { Access } from '../../contracts/request/access.ts';
import type { Tab } from '../engine.ts';
import type { LoginState } from './login.ts';

const LOGIN_WORDS = /(^|[^a-z])((log|sign)[-_]?(in|on)|auth\w*|sso|sessions?)([^a-z]|$)/i;

/** A URL without its queries, which often only say where to go next. */
function routeOf(url: string): string {
  const { origin, pathname, hash } = new URL(url);
  const route = /^#[/!]./.test(hash) ? hash.split('?')[0] : '';
  return origin + pathname.replace(/\/$/, '') + route;
}

/** Fails a page that shows the login form in its own place. Counting the form would call the page's CSS unused. */
export async function refuseLoginWall(
  tab: Pick<Tab, 'frames'>,
  requestedUrl: string,
  settings: Pick<Access, 'headers' | 'cookies'>,
  { loginForm, state }: LoginState,
): Promise<void> {
  const [main] = await tab.frames();
  const { url, fields } = await main.call('loginForm');
  const [requested, shown] = [routeOf(requestedUrl), routeOf(url)];
  const loginRoutes = loginForm?.urls.map(routeOf) ?? [];
  if (
    fields === undefined ||
    loginRoutes.slice(0, 1).includes(requested) ||
    LOGIN_WORDS.test(new URL(requested).pathname + new URL(requested).hash)
  )
    return;

  const hasCredentials = state !== undefined || Object.keys({ ...settings.headers, ...settings.cookies }).length > 0;
  const wasSentElsewhere = requested.replace(/^\w+:\/\/[^/]*/, '') !== shown.replace(/^\w+:\/\/[^/]*/, '');
  const isWall = loginForm
    ? fields === loginForm.fields || (wasSentElsewhere && loginRoutes.includes(shown))
    : wasSentElsewhere && (hasCredentials || LOGIN_WORDS.test(shown));
  if (!isWall) return;
  const cure = hasCredentials
    ? 'The session may have ended, or may not reach this page.'
    : 'Give login steps, --cookie or --storage-state, or name the login page itself to audit that.';
  throw new CheckCssError('login-required', `The page shows the login form at ${shown} instead. ${cure}`);
}
