// The ways from a page to more of its site, by which a run knows whether it has seen all of it.
import type { OpenPage } from '../../browser/engine.ts';
import { type Exits, MAX_OWN_LINKS } from '../../contracts/results/reach.ts';
import { LOGOUT_LABEL } from '../../urls/acting-url.ts';
import { isWebUrl, siteOf } from '../../urls/page-url.ts';
import { isScriptUrl } from '../../urls/scheme.ts';
import { mergeExits } from '../../verdicts/merge-exits.ts';
import { MAX_LINKS } from './links.ts';

/** A name with a colon, such as a wiki's `File:Map.png`, is a page about the file. */
const FILE_PATH =
  /\/[^/:]*\.(pdf|zip|gz|tgz|bz2|xz|7z|dmg|exe|msi|apk|deb|rpm|docx?|xlsx?|pptx?|od[tsp]|epub|csv|txt|ics|vcf|json|xml|rss|atom|css|m?js|png|jpe?g|gif|svg|webp|avif|ico|mp[34]|webm|ogg|wav|mov|woff2?|ttf)$/i;
const READING_METHOD = /^(get|head|options)$/i;

export async function gatherExits({ frames, resources }: OpenPage, finalUrl: string): Promise<Exits> {
  const site = siteOf(new URL(finalUrl));
  const isOwnPage = (url: URL): boolean => siteOf(url) === site && !FILE_PATH.test(url.pathname);
  // `www.example.com` posts to `api.example.com`. The query is left off, since it may hold what a visitor typed.
  const ownEndpoint = (url: URL | null): string | undefined =>
    url && isWebUrl(url) && `.${siteOf(url)}`.endsWith(`.${site}`) ? url.origin + url.pathname : undefined;

  const ofFrames = frames.map(async (frame): Promise<Exits[]> => {
    const [{ links = [], resourceLinks = [] }, { targets, baseUrl }] = await Promise.all([
      frame.call('links', MAX_LINKS, LOGOUT_LABEL.source),
      frame.call('forms'),
    ]);
    const own = [...links, ...resourceLinks].filter((link) => isOwnPage(new URL(link)));
    // A form without an address of the web is sent to its page, or by a script.
    const targetUrl = (target: string): URL | null =>
      target.trim() === '' || isScriptUrl(target) ? new URL(finalUrl) : URL.parse(target, baseUrl);
    return [
      { links: own.slice(0, MAX_OWN_LINKS + 1) },
      ...targets.map((target) => ({ links: [], form: ownEndpoint(targetUrl(target)) })),
    ];
  });
  const posts = resources
    .filter(({ type, method = 'GET' }) => type !== 'other' && !READING_METHOD.test(method))
    .map(({ url }) => ({ links: [], post: ownEndpoint(URL.parse(url)) }));
  return mergeExits([...(await Promise.all(ofFrames)).flat(), ...posts]);
}
