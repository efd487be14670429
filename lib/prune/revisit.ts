// Makes the pages of a stored run reachable again.
import type { StoredRun } from '../contracts/stored-run.ts';
import type { CheckedRequest } from '../contracts/request.ts';
import { serveLocalSites } from '../discover/local/sites.ts';
import { readNamedTargets } from '../discover/named-targets.ts';
import { type AccessOverrides, createSecretScope } from '../discover/secret-scope.ts';
import { movedOrigins } from '../report/diff-pages.ts';

export interface Revisit {
  /** The current URL of an audited page, and the origins that secrets may be sent to from it. */
  locate(auditedUrl: string): AccessOverrides & { url: string };
  close(): Promise<void>;
}

/** Serves local files and folders again, and lets secrets go where the audit let them. */
export async function openRevisit({ report }: StoredRun, request: CheckedRequest): Promise<Revisit> {
  const urlLists = request.urlLists.filter((list) => list !== '-');
  const named = await readNamedTargets({ ...request, urlLists }, {});
  const targets = [...named.direct, ...named.listed];
  const localTargets = targets.filter((target) => target.kind !== 'url');
  const local = await serveLocalSites(localTargets, request);
  const localPages = localTargets.flatMap((target) => local.pagesOf(target));
  const webPages = targets.flatMap((target) => (target.kind === 'url' ? [target.url.href] : []));
  // A list on standard input cannot be read twice, so the report's pages stand in for it.
  const pipedPages = urlLists.length < request.urlLists.length ? report.pages.map(({ url }) => url) : [];

  const secrets = createSecretScope(request);
  for (const url of [...webPages, ...localPages, ...pipedPages]) secrets.name(new URL(url));
  for (const sitemap of named.sitemaps) if (sitemap instanceof URL) secrets.name(sitemap);

  // A folder gets another port if it has moved, or its usual one is taken.
  const auditedUrls = report.pages.map(({ url }) => url);
  const moves = movedOrigins(auditedUrls, [...webPages, ...localPages]);
  return {
    locate(auditedUrl) {
      const { origin } = new URL(auditedUrl);
      const moved = moves.get(origin);
      const url = moved && local.serves(new URL(moved)) ? auditedUrl.replace(origin, moved) : auditedUrl;
      return { url, ...secrets.accessFor(url) };
    },
    close: () => local.close(),
  };
}
