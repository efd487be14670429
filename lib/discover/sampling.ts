// Ends a crawl among endless orders, filters and dates. Each group of a path's query variants has a credit of links.
// Following a link spends one, and a page that brings something new fills the credit up again. Links without credit
// wait, and those that still wait at the end are left out. Given the same calls in the same order, it decides the same.
import type { PlannedPage } from '../contracts/request/discovery.ts';
import type { Notice } from '../contracts/results/notice.ts';
import type { PageResult } from '../contracts/results/page-result.ts';
import { type Variant, variantOf, withoutDate } from './query-parameters.ts';
import { type VariantGroup, groupOf, namesOf } from './variant-groups.ts';

const MAX_NAMED_PATHS = 10;

export type Link = Omit<PlannedPage, 'index'>;
type SampledPage = Pick<PageResult, 'status' | 'fingerprint'>;

interface Sample extends VariantGroup {
  path: string;
  credit: number;
  waiting: Link[];
  /** Whether its last page had words of its own, which shows that its parameter names pages. */
  namesPages: boolean;
}

/** Plain data, so that another invocation can go on from it. */
export interface SamplingState {
  /** The paths, parameters, markup and texts that are no longer new. */
  known: string[];
  samples: [string, Sample][];
  /** For each followed link whose page is still to come, the key of its sample. */
  pending: [string, string][];
}

export interface Sampling {
  /** Takes a page with its unseen links, and returns the links to follow now, earlier pages' too. */
  choose(page: PlannedPage, visit: SampledPage, links: Link[]): Link[];
  warnings(): Notice[];
  state(): SamplingState;
}

export function createSampling(earlier?: SamplingState): Sampling {
  const known = new Set(earlier?.known);
  const samples = new Map(structuredClone(earlier?.samples));
  const pending = new Map(earlier?.pending);

  /** Records a fact, and says whether it is new. */
  const learn = (fact: string): boolean => known.size < known.add(fact).size;

  function sampleFor(link: Variant, from: Variant): Sample | undefined {
    const { path, parameters } = link;
    if (parameters.length === 0) return undefined;
    const group = groupOf(link, from, {
      hasValue: ({ name, value }) => known.has(`value ${path} ${name}=${value}`),
      hasNames: (names) => known.has(`names ${path} ${names.join('&')}`),
    });
    for (const { name, value } of parameters) learn(`value ${path} ${name}=${value}`);
    learn(`names ${path} ${namesOf(parameters).join('&')}`);
    if (!group) return undefined;
    const key = keyOf({ path, ...group });
    if (!samples.has(key))
      samples.set(key, { ...group, path, credit: group.sampleSize, waiting: [], namesPages: false });
    return samples.get(key);
  }

  function follow(link: Link, sample: Sample): Link {
    sample.credit--;
    pending.set(link.url, keyOf(sample));
    return link;
  }

  function refill(sample: Sample): Link[] {
    // Two for one doubles the links in flight, so that thousands of real pages need only a few rounds on AWS.
    sample.credit = Math.max(sample.credit + 2, sample.sampleSize);
    return sample.waiting.splice(0, sample.credit).map((link) => follow(link, sample));
  }

  function choose(page: PlannedPage, { status, fingerprint }: SampledPage, links: Link[]): Link[] {
    const from = variantOf(page.url);
    const own = samples.get(pending.get(page.url) ?? '');
    pending.delete(page.url);
    learn(`path ${withoutDate(from.path)}`);
    const hasNewMarkup = (fingerprint?.markup ?? []).filter((hash) => learn(`markup ${hash}`)).length > 0;
    const hasNewText = fingerprint !== undefined && learn(`text ${from.path} ${fingerprint.text}`);
    if (own) own.namesPages = own.countsText && hasNewText;

    const chosen: Link[] = [];
    let leadsFurther = false;
    for (const link of links) {
      const variant = variantOf(link.url);
      const sample = sampleFor(variant, from);
      const isNewPath = learn(`path ${withoutDate(variant.path)}`);
      const hasNewId = !sample && variant.parameters.length > 0;
      const hasNewName = sample !== own && sample?.kind === 'new-value' && sample.namesPages;
      leadsFurther ||= isNewPath || hasNewId || hasNewName;
      // Only variants of variants multiply. But each page may link to one path with its own return address.
      const isFree = (from.parameters.length === 0 || page.depth === 0) && sample?.kind !== 'return-address';
      if (!sample) chosen.push(link);
      else if (isFree || sample.credit > 0) chosen.push(follow(link, sample));
      else sample.waiting.push(link);
    }
    // A result that was stored without a fingerprint may hold anything.
    const isNew = hasNewMarkup || own?.namesPages || leadsFurther || (status === 'ok' && !fingerprint);
    return own && isNew ? [...chosen, ...refill(own)] : chosen;
  }

  return {
    choose,
    warnings: () => samplingWarnings([...samples.values()]),
    state: () => ({ known: [...known], samples: [...samples], pending: [...pending] }),
  };
}

const keyOf = ({ path, kind, subject = '' }: Pick<Sample, 'path' | 'kind' | 'subject'>): string =>
  `${path} ${kind} ${subject}`;

/** One warning, which names the paths with the most links left first. */
function samplingWarnings(samples: Sample[]): Notice[] {
  const leftCounts = new Map<string, number>();
  for (const { path, waiting } of samples) {
    if (waiting.length > 0) leftCounts.set(path, (leftCounts.get(path) ?? 0) + waiting.length);
  }
  if (leftCounts.size === 0) return [];
  const links = (count: number): string => (count === 1 ? '1 link' : `${count} links`);
  const sorted = [...leftCounts].sort((a, b) => b[1] - a[1]);
  const parts = sorted.splice(0, MAX_NAMED_PATHS).map(([path, count]) => `${links(count)} to ${path}`);
  if (sorted.length > 0) parts.push(`${links(sorted.reduce((sum, [, count]) => sum + count, 0))} to other paths`);
  const message = `The crawl sampled query variants until they brought nothing new, and left ${parts.join(', ')}. Pass --follow-variants to audit them all.`;
  return [{ code: 'variants-sampled', message }];
}
