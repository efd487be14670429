// How each side of a comparison is visited: at which URL, with which steps, and with which secrets.
import type { PageRequest } from '../../../contracts/request/page-request.ts';
import type { Step } from '../../../contracts/request/steps.ts';
import type { StorageState } from '../../../contracts/request/storage-state.ts';
import { stepsOn, type VisitSettings } from '../../../browser/visit.ts';
import { onOtherSide, type SideRoots, sideRoots } from '../../../urls/other-side.ts';
import { credentialsIn, hasScheme, pageUrl, parseWebUrl, siteOf } from '../../../urls/page-url.ts';
import { withoutTokens } from '../../../urls/url-tokens.ts';

export type Side = 'before' | 'after';

export interface SideVisit {
  url: string;
  /** The origin and base path, without a closing slash. */
  rootUrl: string;
  settings: VisitSettings;
  /** Those for this page, each with its index among all. */
  steps: [number, Step][];
  getsSecrets: boolean;
}

export function rootsOf({ url, compare = '', comparedPath }: PageRequest): SideRoots {
  if (comparedPath !== undefined) return { compare, comparedPath };
  return sideRoots([new URL(url)], parseWebUrl(compare) ?? new URL(compare));
}

/** A saved session is of one host. The other side gets a copy of what it has none of. */
function withCopyFor(state: StorageState, own: URL, other: URL): StorageState {
  const cookiesOf = ({ hostname }: URL): StorageState['cookies'] =>
    state.cookies.filter(({ domain }) =>
      domain.startsWith('.') ? `.${hostname}`.endsWith(domain) : domain === hostname,
    );
  const storageOf = (url: URL): StorageState['origins'] => state.origins.filter(({ origin }) => origin === url.origin);
  const cookies = cookiesOf(other).length > 0 ? [] : cookiesOf(own);
  const storage = storageOf(other).length > 0 ? [] : storageOf(own);
  return {
    cookies: [...state.cookies, ...cookies.map((cookie) => ({ ...cookie, domain: other.hostname }))],
    origins: [...state.origins, ...storage.map((each) => ({ ...each, origin: other.origin }))],
  };
}

/** `savedState` is the content of the request's `storageState`. */
export function sideVisits(request: PageRequest, savedState: StorageState | undefined): Record<Side, SideVisit> {
  const { url, login, origins = [], urlTokens } = request;
  const roots = rootsOf(request);
  const [own, other] = [new URL(url), new URL(roots.compare)];
  // No one can name the port of a folder that we serve.
  const getsSecrets =
    origins.includes(other.origin) || (request.comparesFolders === true && origins.includes(own.origin));
  const allowed = (written: string): string => (getsSecrets ? written : withoutTokens(written, urlTokens));

  function moved(written: string): string {
    const isRelative = !hasScheme(written) && !written.startsWith('/');
    const target = URL.parse(allowed(written), url);
    if (isRelative || !target || siteOf(target) !== siteOf(own)) return allowed(written);
    const onOther = new URL(onOtherSide(target, roots));
    onOther.hash = target.hash;
    return onOther.href;
  }
  const movedStep = (step: Step): Step => (step.goTo === undefined ? step : { ...step, goTo: moved(step.goTo) });

  const secrets = getsSecrets
    ? {
        origins: [...new Set([...origins, other.origin])],
        storageState: savedState && withCopyFor(savedState, own, other),
        login: login && { url: moved(pageUrl(parseWebUrl(login.url) ?? url)), steps: login.steps.map(movedStep) },
      }
    : { origins: [], headers: {}, cookies: {}, basicAuth: undefined, storageState: undefined, login: undefined };
  // A password in a URL is for that origin and no other.
  const basicAuth = credentialsIn(other);
  const steps = stepsOn(url, request.steps);
  return {
    before: { url, rootUrl: own.origin + roots.comparedPath, settings: request, steps, getsSecrets: true },
    after: {
      url: onOtherSide(allowed(url), roots),
      rootUrl: other.origin + other.pathname.replace(/\/$/, ''),
      settings: { ...request, ...secrets, ...(basicAuth && { basicAuth, origins: [other.origin] }) },
      steps: steps.map(([index, step]) => [index, movedStep(step)]),
      getsSecrets,
    },
  };
}
