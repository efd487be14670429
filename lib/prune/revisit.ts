// Makes the pages of a stored run reachable again.
import type { StoredRun } from '../contracts/results/stored-run.ts';
import type { Access } from '../contracts/request/access.ts';
import type { Discovery } from '../contracts/request/discovery.ts';
import type { PageRequest } from '../contracts/request/page-request.ts';
import { serveLocalSites } from '../discover/local/sites.ts';
import { readNamedTargets } from '../discover/named-targets.ts';
import { type AccessOverrides, createSecretScope } from '../discover/secret-scope.ts';
import { movedOrigins } from '../report/diff/diff-pages.ts';
import { CheckCssError } from '../contracts/errors.ts';
import { createPageNamer } from '../discover/masked-pages.ts';
import { MAX_URL_TOKENS, type UrlSettings, urlTokensOf } from '../secrets/find-secrets.ts';
import { pageUrl } from '../urls/page-url.ts';
import { isMaskedUrl, tokensIn } from '../urls/url-tokens.ts';

const TOKEN_LOST =
  'A run keeps no token of a URL, and no page links to this one now. Name it in the urls of the audit.';

export interface Revisit {
  /** The current URL of an audited page, and the origins that secrets may be sent to from it. */
  locate(
    auditedUrl: string,
  ): AccessOverrides & { url: string; urlTokens: string[] } & Pick<PageRequest, 'recording' | 'isOnlyRecorded'>;
  /** Whether the URL of an audited page has lost a token, which only a link on another page can give back. */
  awaitsLink(auditedUrl: string): boolean;
  /** Takes the links of a page that was loaded again. */
  noteLinks(links: string[]): void;
  close(): Promise<void>;
}

/** Serves local files and folders again, and lets secrets go where the audit let them. */
export async function openRevisit(
  { report, startedAt }: StoredRun,
  settings: Discovery & UrlSettings & Pick<Access, 'origins'>,
): Promise<Revisit> {
  const urlLists = settings.urlLists.filter((list) => list !== '-');
  const named = await readNamedTargets({ ...settings, urlLists }, {});
  const targets = [...named.direct, ...named.listed];
  const localTargets = targets.filter((target) => target.kind !== 'url');
  const local = await serveLocalSites(localTargets, settings);
  const localPages = localTargets.flatMap((target) => local.pagesOf(target));
  const webPages = targets.flatMap((target) => (target.kind === 'url' ? [target.url.href] : []));
  // A list on standard input cannot be read twice, so the report's pages stand in for it.
  const pipedPages = urlLists.length < settings.urlLists.length ? report.pages.map(({ url }) => url) : [];

  const secrets = createSecretScope(settings);
  for (const url of [...webPages, ...localPages, ...pipedPages]) secrets.name(new URL(url));
  const isRecordingAlone = targets.length + named.sitemaps.length + pipedPages.length === 0;
  for (const site of isRecordingAlone ? Object.values(report.recording?.origins ?? {}) : [])
    secrets.name(new URL(site));
  for (const sitemap of named.sitemaps) if (sitemap instanceof URL) secrets.name(sitemap);

  // A folder gets another port if it has moved, or its usual one is taken.
  const auditedUrls = report.pages.map(({ url }) => url);
  const moves = movedOrigins(auditedUrls, [...webPages, ...localPages]);
  function current(auditedUrl: string): string {
    const { origin } = new URL(auditedUrl);
    const moved = moves.get(origin);
    return moved && local.serves(new URL(moved)) ? auditedUrl.replace(origin, moved) : auditedUrl;
  }

  const onlyRecorded = new Set(report.pages.flatMap(({ url, recorded }) => (recorded?.isOnly ? url : [])));
  const siteUrl = auditedUrls.find((url) => !onlyRecorded.has(url) && !isMaskedUrl(url));
  const recording = report.recording && {
    id: startedAt,
    origins: Object.fromEntries(Object.entries(report.recording.origins).map(([from, to]) => [from, current(to)])),
    siteUrl: siteUrl && current(siteUrl),
  };

  // The pages are named as the audit named them, which leads from a masked URL back to one with a token.
  const urlTokens = urlTokensOf(settings);
  const namer = createPageNamer(urlTokens);
  const [seen, unmaskedUrls] = [new Set<string>(), new Map<string, string>()];
  function noteLinks(links: string[]): void {
    const nearbyTokens = links.flatMap(tokensIn).slice(0, MAX_URL_TOKENS);
    for (const link of links.filter((each) => seen.size < seen.add(each).size)) {
      const { url, unmasked } = namer.name(link, nearbyTokens);
      if (unmasked) unmaskedUrls.set(url, link);
    }
  }
  for (const url of [...webPages, ...localPages]) noteLinks([pageUrl(url)]);
  const awaitsLink = (auditedUrl: string): boolean =>
    isMaskedUrl(auditedUrl) && !onlyRecorded.has(auditedUrl) && !unmaskedUrls.has(current(auditedUrl));

  return {
    locate(auditedUrl) {
      if (awaitsLink(auditedUrl)) throw new CheckCssError('token-lost', TOKEN_LOST);
      const url = unmaskedUrls.get(current(auditedUrl)) ?? current(auditedUrl);
      const isOnlyRecorded = onlyRecorded.has(auditedUrl) || undefined;
      return { url, urlTokens, recording, isOnlyRecorded, ...secrets.accessFor(url) };
    },
    awaitsLink,
    noteLinks,
    close: () => local.close(),
  };
}
