import type { Guard } from '../../contracts/invocation.ts';
import type { Notice } from '../../contracts/results/notice.ts';
import { withoutCredentials } from '../../urls/page-url.ts';
import type { Resource } from '../../browser/traffic.ts';
import { errorOf, wasWithdrawn } from '../../browser/loading/http-errors.ts';
import type { Notices } from './gathered.ts';

const NOUNS: Partial<Record<Resource['type'], string>> = {
  stylesheet: 'stylesheet',
  script: 'script',
  document: 'frame',
};

/** The cures in an error's message are for the user's own server, and would mislead about a font from elsewhere. */
function causeOf(error: Notice | undefined, url: URL, page: URL): string {
  if (!error) return 'It did not arrive in time.';
  const isUnreachable = error.code === 'connection-refused' || error.code === 'dns-failed';
  return isUnreachable && url.origin !== page.origin ? `${url.host} cannot be reached from here.` : error.message;
}

/**
 * Names the stylesheets, scripts and frames that did not arrive. If a visitor would not get one either, that is a
 * warning. If the site's own server failed in a way that may be temporary, counts could depend on it, and that is a gap.
 */
export function resourceNotices(resources: readonly Resource[], pageAddress: string, guard?: Guard): Notices {
  const page = new URL(pageAddress);
  const notices: Notices = { warnings: [], gaps: [] };
  for (const resource of resources) {
    const { type, state, httpStatus = 0 } = resource;
    const url = URL.parse(resource.finalUrl);
    const isOwn = url?.hostname === page.hostname;
    const noun = NOUNS[type];
    // The page's own request never ends if a script calls `stop()`.
    if (type === 'document' && resource === resources[0] && state === 'pending') continue;
    if (!noun || !url || wasWithdrawn(resource) || (type === 'document' && !isOwn)) continue;
    const error = state === 'pending' && httpStatus < 400 ? undefined : errorOf(resource);
    if (!error && state !== 'pending') continue;

    const isOutage = !error || httpStatus >= 500 || error.isRetryable || error.code === 'timeout';
    // Another port that nothing listens on is some other service, such as a live-reload server.
    const isGap =
      url.origin === page.origin
        ? isOutage || error?.code === 'connection-refused'
        : isOwn && isOutage && (httpStatus > 0 || !error);
    const refusal = httpStatus === 0 ? guard?.failureOf(url.href) : undefined;
    const cause = causeOf(refusal ?? error, url, page);
    const message = `The ${noun} ${withoutCredentials(resource.url)} did not load. ${cause}`;
    if (isGap) notices.gaps.push({ code: error?.isRetryable ? 'resource-interrupted' : 'resource-failed', message });
    else notices.warnings.push({ code: 'resource-missing', message });
  }
  return notices;
}

/** Their stylesheets only define fonts. */
const FONT_SERVICES = new Set(['fonts.googleapis.com', 'fonts.bunny.net', 'use.typekit.net']);
const GONE_STATUSES = new Set([404, 410]);

/** The address of a stylesheet that did not arrive here, but that a visitor might get. */
export function unreachedStylesheet(resources: readonly Resource[]): string | undefined {
  const isUnreached = ({ state, failure, httpStatus = 0 }: Resource): boolean =>
    httpStatus >= 400 ? !GONE_STATUSES.has(httpStatus) : state !== 'done' && !failure?.isAborted;
  const found = resources.find(
    (each) =>
      each.type === 'stylesheet' && isUnreached(each) && !FONT_SERVICES.has(URL.parse(each.url)?.hostname ?? ''),
  );
  return found && withoutCredentials(found.url);
}
