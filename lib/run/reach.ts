// Works out whether a run has seen its whole site. See "Reach" in docs/verdicts.md.
import { type CheckedRequest, secretsIn } from '../contracts/request/request.ts';
import type { NoticeCode } from '../contracts/results/notice-codes.ts';
import { isLeftOutByCrawl, type Notice } from '../contracts/results/notice.ts';
import type { Page } from '../contracts/results/page-result.ts';
import { MAX_OWN_LINKS, type Reach } from '../contracts/results/reach.ts';
import type { Placement } from '../contracts/results/run-recording.ts';
import type { Folders } from '../discover/local/sites.ts';
import { countOf, formatCount } from '../text/figures.ts';
import { firstOf } from '../text/first-of.ts';
import { credentialsIn, parseWebUrl } from '../urls/page-url.ts';
import { withoutSlashOrIndex } from '../urls/trailing-slash.ts';
import { PARTLY_READ } from './reported-pages.ts';
import type { Summary } from './summary.ts';

const SHOWN_LINKS = 2;
const LOGIN_KEYS = ['login', 'storageState', 'cookies', 'basicAuth', 'headers'];
const OUT_OF_REACH_CODES = ['request-withheld', 'import-unknown'];

export interface SeenRun {
  summary: Pick<Summary, 'exits' | 'hasUnreadExits'>;
  pages: Page[];
  gaps: Notice[];
  warnings: Notice[];
  /** Absent where a run can have no local pages. */
  folders?: Folders;
  recording?: Placement;
}

/** The one spelling of `http://www.a.test/b/` and `https://a.test/b`. */
const pageKey = (url: string): string => withoutSlashOrIndex(url).replace(/^https?:\/\/(www\.)?/, '');

const reasonIf = (condition: unknown, code: NoticeCode, message: string): Notice[] =>
  condition ? [{ code, message }] : [];

/** `known` are the addresses that need no mention. */
function linkReasons(
  links: string[],
  known: string[],
  isLive: (url: string) => boolean,
  { code, subject }: { code: NoticeCode; subject: string },
): Notice[] {
  const seen = new Set(known.filter((url) => URL.canParse(url)).map(pageKey));
  const unseen = new Map(
    links.flatMap((link) => (URL.canParse(link) && isLive(link) ? [[pageKey(link), new URL(link)] as const] : [])),
  );
  for (const key of seen) unseen.delete(key);
  const isCut = links.length > MAX_OWN_LINKS;
  if (unseen.size === 0) {
    const message = `The site has more than ${formatCount(MAX_OWN_LINKS)} links to its own pages, too many to check.`;
    return reasonIf(isCut, 'links-unchecked', message);
  }
  const paths = [...unseen.values()].map(({ pathname, search, hash }) => pathname + search + hash);
  const amount = `${isCut ? 'at least ' : ''}${countOf(unseen.size, 'page')}`;
  const message = `${subject} lead to ${amount} that ${unseen.size === 1 ? 'was' : 'were'} not audited: ${firstOf(paths, SHOWN_LINKS)}.`;
  return [{ code, message }];
}

function hasLogin(request: CheckedRequest): boolean {
  const urls = request.urls.flatMap((written) => parseWebUrl(written) ?? []);
  return secretsIn(request).some((key) => LOGIN_KEYS.includes(key)) || urls.some(credentialsIn);
}

/** A state shows a page at one moment, and tests miss things. */
function recordedReasons(pages: Page[]): Notice[] {
  const paths = pages.flatMap(({ url, recorded }) => (recorded?.isOnly ? url.replace(/^\w+:\/\/[^/]*/, '') : []));
  const message = `Only recorded states were seen of ${countOf(paths.length, 'page')}: ${firstOf(paths, SHOWN_LINKS)}.`;
  return reasonIf(paths.length > 0, 'only-recorded', message);
}

/** Patterns may take pages out of a list that no audited page links to. */
function filtersList({ include, exclude, sitemaps, urlLists, urls }: CheckedRequest, { recording }: SeenRun): boolean {
  const hasList = sitemaps.length + urlLists.length > 0 || urls.length > 1 || recording !== undefined;
  return include.length + exclude.length > 0 && hasList;
}

/** What shows that a server has more to send. */
function liveReasons(request: CheckedRequest, run: SeenRun, isLive: (url: string) => boolean): Notice[] {
  const live = run.pages.filter(({ status, finalUrl }) => status !== 'failed' && isLive(finalUrl));
  if (!live.some(({ status }) => status === 'ok')) return [];
  const { exits, hasUnreadExits } = run.summary;
  const { links, recordedLinks = [], form, post } = exits;
  // A page that was skipped is a file, or was counted under another URL. One that failed is a reason of its own.
  const tried = run.pages.flatMap(({ url, finalUrl }) => [url, finalUrl]);
  const unread = live.flatMap(({ warnings }) => warnings).find(({ code }) => OUT_OF_REACH_CODES.includes(code));
  const leftOut = run.warnings.filter(isLeftOutByCrawl);
  return [
    ...linkReasons(links, tried, isLive, {
      code: request.crawl ? 'unfollowed-links' : 'unaudited-links',
      subject: 'Links',
    }),
    ...linkReasons(recordedLinks, [...tried, ...links], isLive, {
      code: 'recorded-links',
      subject: 'Links in recorded states',
    }),
    ...recordedReasons(live),
    ...reasonIf(form, 'form', `A form goes to ${form}, and what the server answers was not seen.`),
    ...reasonIf(
      hasLogin(request),
      'login',
      'The audit had a login, cookies or headers. Other visitors get other markup.',
    ),
    ...reasonIf(post, 'post', `A page posts to ${post}, which may answer in other ways.`),
    ...leftOut,
    ...reasonIf(filtersList(request, run), 'filtered', '--include or --exclude may have left out listed pages.'),
    ...reasonIf(unread, 'out-of-reach', unread?.message ?? ''),
    ...run.gaps.filter(({ code }) => code === PARTLY_READ),
    ...reasonIf(
      hasUnreadExits,
      'links-unread',
      'Links and forms were not read, as with --static or by an earlier release.',
    ),
  ];
}

export function reachOf(request: CheckedRequest, run: SeenRun, sourceFileCount = 0): Reach {
  if (request.wholeSite) return { isWhole: true, by: 'user', reasons: [] };
  if (sourceFileCount > 0) return { isWhole: true, by: 'sources', reasons: [] };
  const { pages, gaps, folders } = run;
  const isLive = (url: string): boolean => URL.canParse(url) && !folders?.serves(new URL(url));
  const triedUrls = pages.flatMap(({ url, recorded }) => (recorded?.isOnly ? [] : (URL.parse(url) ?? [])));
  const reasons = [
    ...(folders?.unseenBeside(triedUrls) ?? []),
    ...liveReasons(request, run, isLive),
    // Each of these gaps is a page that was lost.
    ...gaps.filter(({ code }) => code !== PARTLY_READ),
  ];
  return reasons.length > 0 ? { isWhole: false, reasons } : { isWhole: true, by: 'pages', reasons };
}
