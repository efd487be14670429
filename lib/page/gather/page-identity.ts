// Says which page this is, so that one reached by two URLs is counted once.
import type { PageRequest } from '../../contracts/request/page-request.ts';
import type { PageResult } from '../../contracts/results/page-result.ts';
import type { OpenPage, Tab } from '../../browser/engine.ts';
import { pageUrl } from '../../urls/page-url.ts';
import { withoutSlashOrIndex } from '../../urls/trailing-slash.ts';
import { tokensIn } from '../../urls/url-tokens.ts';
import { digest } from '../../text/digest.ts';

export type RequestedPage = Pick<PageRequest, 'url' | 'urlTokens' | 'runId'>;

/**
 * A page has two identities, and results that share either are one page. The first is the URL that the document came
 * from, with the route that was requested. A script can put any URL into the address bar, so that one identifies the
 * page only together with a fingerprint of its content.
 */
function identitiesOf(loadedUrl: string, shownUrl: string, requested: RequestedPage, fingerprint: number): string[] {
  const loaded = new URL(loadedUrl);
  loaded.hash ||= new URL(requested.url).hash;
  // Masking would make one page of two that differ in a token. The run's id keeps a digest from testing guesses.
  const hidden = (url: string): string =>
    tokensIn(url).length > 0 || requested.urlTokens?.some((token) => url.includes(token))
      ? digest(`${requested.runId} ${url}`)
      : url;
  return [hidden(pageUrl(loaded)), `${hidden(withoutSlashOrIndex(shownUrl))} ${fingerprint}`];
}

export async function gatherIdentity(
  tab: Tab,
  page: Pick<OpenPage, 'frames'>,
  requested: RequestedPage,
): Promise<Pick<PageResult, 'finalUrl' | 'title' | 'identities'>> {
  const { url, title, fingerprint } = await page.frames[0].call('identity');
  const finalUrl = pageUrl(url);
  const loadedUrl = tab.traffic.document?.finalUrl ?? url;
  return {
    finalUrl,
    title,
    identities: identitiesOf(loadedUrl, finalUrl, requested, fingerprint),
  };
}
