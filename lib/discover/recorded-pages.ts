// Where a recording's states are audited, and which page each belongs to.
import { append } from '../collections/maps.ts';
import { writeJson } from '../codecs/index.ts';
import { type Discovery, MAX_PAGES, type PlannedPage } from '../contracts/request/discovery.ts';
import type { Notice } from '../contracts/results/notice.ts';
import type { PageResult } from '../contracts/results/page-result.ts';
import type { ListedState, Placement, RecordingIndex } from '../contracts/results/run-recording.ts';
import { digest } from '../text/digest.ts';
import { countOf } from '../text/figures.ts';
import { firstOf } from '../text/first-of.ts';
import { pageUrl } from '../urls/page-url.ts';
import { maskUrlTokens } from '../urls/url-tokens.ts';
import { isWanted } from './patterns.ts';

export interface PlacedState extends ListedState {
  /** `url` is where it is audited. */
  recordedUrl: string;
  /** Present if its page now redirects to another. */
  isBeforeRedirect?: true;
}

/** The states of each page, by its `pageKey`. */
export type RecordedPages = Map<string, [PlacedState, ...PlacedState[]]>;

/** A page that was loaded, or was to be. */
export type LivePage = Pick<PageResult, 'url' | 'finalUrl' | 'status'>;

const originsOf = (states: ListedState[]): Set<string> => new Set(states.map(({ url }) => new URL(url).origin));

/**
 * `named` are the origins of the run's own pages. What was recorded on one of them stays there. The recorded site moves
 * to the first, or stays if there is none. For a suite that ran on :3001 and :3002, and paid at pay.test:
 *
 *     named             :3001         :3002         pay.test
 *     (none)            :3001         :3002         left out
 *     a.test            a.test        a.test        left out
 *     pay.test, :3001   :3001         :3001         pay.test
 */
export function placeRecording(index: RecordingIndex, named: string[]): Placement {
  const [recorded, sites] = [originsOf(index.states), new Set(index.sites)];
  const target = named.find((origin) => sites.has(origin)) ?? named.find((origin) => !recorded.has(origin));
  const origins = [...recorded].flatMap((origin): [string, string][] => {
    if (named.includes(origin)) return [[origin, origin]];
    return sites.has(origin) ? [[origin, target ?? origin]] : [];
  });
  return { id: digest(writeJson(index)), origins: Object.fromEntries(origins) };
}

/** A development server has `/about` where a folder has `/about/` or `/about.html`, and a site may add `www.`. */
const pageKey = (url: string): string =>
  maskUrlTokens(pageUrl(url))
    .replace(/^https?:\/\/(www\.)?/, '')
    .replace(/^([^?#]*?)(\/|\/index\.(html?|php)|\.html)(?=[?#]|$)/, '$1');

export function recordedPagesOf({ states }: RecordingIndex, { origins }: Placement): RecordedPages {
  const pages: RecordedPages = new Map();
  for (const state of states) {
    const { origin, pathname, search, hash } = new URL(state.url);
    const url = origins[origin] && origins[origin] + pathname + search + hash;
    if (url) append(pages, pageKey(url), { ...state, url, recordedUrl: state.url });
  }
  return pages;
}

/** A page also has the states of the page that it redirects to. */
const keysOfStates = (url: string, finalUrl = url): string[] => [
  ...new Set([url, URL.canParse(finalUrl) ? finalUrl : url].map(pageKey)),
];

export function statesOfPage(pages: RecordedPages, url: string, finalUrl?: string): PlacedState[] {
  const [own = [], landed] = keysOfStates(url, finalUrl).map((key) => pages.get(key) ?? []);
  return landed ? [...own.map((state): PlacedState => ({ ...state, isBeforeRedirect: true })), ...landed] : own;
}

function foreignWarnings({ states }: RecordingIndex, { origins }: Placement): Notice[] {
  const foreign = states.filter(({ url }) => !origins[new URL(url).origin]);
  if (foreign.length === 0) return [];
  const message = `The recording also has ${countOf(foreign.length, 'state')} of other sites, which the audit left out: ${firstOf([...originsOf(foreign)], 2)}. To audit those too, name a page there.`;
  return [{ code: 'foreign-states', message }];
}

export interface RecordedPlan {
  /** Takes each of the run's other pages. */
  note(page: LivePage): void;
  /** The pages that only the recording has. They come after the `pageCount` others. */
  rest(pageCount: number): { pages: PlannedPage[]; gaps: Notice[]; warnings: Notice[] };
}

export function planRecording(index: RecordingIndex, placement: Placement, discovery: Discovery): RecordedPlan {
  const recorded = recordedPagesOf(index, placement);
  const taken = new Set<string>();
  return {
    note({ url, finalUrl, status }) {
      for (const key of keysOfStates(url, status === 'ok' ? finalUrl : url)) taken.add(key);
    },
    rest(pageCount) {
      const { maxPages = MAX_PAGES } = discovery;
      const urls = [...recorded]
        .flatMap(([key, [first]]) => (taken.has(key) ? [] : maskUrlTokens(pageUrl(first.url))))
        .filter((url) => isWanted(new URL(url), discovery))
        .sort();
      const lost = urls.splice(maxPages - pageCount);
      const message = `--max-pages ${maxPages} left no room for ${countOf(lost.length, 'recorded page')}: ${firstOf(lost, 2)}.`;
      return {
        pages: urls.map((url, offset) => ({ index: pageCount + offset, url, depth: 0, isOnlyRecorded: true })),
        gaps: [...index.gaps, ...(lost.length > 0 ? [{ code: 'max-pages' as const, message }] : [])],
        warnings: foreignWarnings(index, placement),
      };
    },
  };
}
