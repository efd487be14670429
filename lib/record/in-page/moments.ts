// Holds on to each moment that shows a feature more often than any before it, until it is sent or outdone.
// A list that grows row by row is thus sent once, at its longest.
import { type Feature, levelOf, tallyChange } from '../newness/features.ts';
import { urlLikeness } from '../newness/likeness.ts';
import type { Copy } from './mirror.ts';

export interface Moment {
  root: Copy;
  url: string;
  baseUrl: string;
  focused?: Element;
  adopted: CSSStyleSheet[];
  /** The rules that scripts had made. They are read when it is written, or before a stylesheet loses any. */
  cssBySheet: Map<CSSStyleSheet, string>;
}

interface Held {
  moment?: Moment;
  /** The features of which it still has the highest level. */
  recordCount: number;
  /** It shows something that was never sent, and not only more of the same. */
  isNovel: boolean;
}

export interface Moments {
  /** Holds the moment if it shows something new, and says whether it did. `extras` are features outside the tree. */
  consider(root: Copy, url: string, extras: Feature[], capture: () => Moment): boolean;
  held(): Moment[];
  /** Gives up the held moments, oldest first. */
  take(which: 'novel' | 'all'): Moment[];
}

const MAX_REMEMBERED_ROUTES = 50;

export function createMoments(): Moments {
  type Records = Map<Feature, { level: number; holder: Held }>;
  const tally = new Map<Feature, number>();
  const recordsByRoute = new Map<string, Records>();
  const held = new Set<Held>();
  let last: { root: Copy; route: string } | undefined;

  function recordsOf(route: string): Records {
    if (recordsByRoute.size > MAX_REMEMBERED_ROUTES && !recordsByRoute.has(route)) recordsByRoute.clear();
    const records: Records = recordsByRoute.get(route) ?? new Map();
    recordsByRoute.set(route, records);
    return records;
  }

  function consider(root: Copy, url: string, extras: Feature[], capture: () => Moment): boolean {
    const route = urlLikeness(url);
    const raised: Feature[] = [];
    const add = (feature: Feature, change: number): void => {
      const count = (tally.get(feature) ?? 0) + change;
      if (count === 0) tally.delete(feature);
      else tally.set(feature, count);
      if (change > 0 && route === last?.route) raised.push(feature);
    };
    tallyChange(last?.root, root, add);
    for (const feature of extras) add(feature, 1);
    if (route !== last?.route) tally.forEach((_, feature) => raised.push(feature));
    last = { root, route };

    const records = recordsOf(route);
    const holder: Held = { recordCount: 0, isNovel: false };
    for (const feature of raised) {
      const level = levelOf(feature, tally.get(feature) ?? 0);
      const record = records.get(feature);
      if (level <= (record?.level ?? 0)) continue;
      holder.isNovel ||= !record;
      if (record && --record.holder.recordCount === 0 && held.delete(record.holder)) {
        holder.isNovel ||= record.holder.isNovel;
        record.holder.moment = undefined;
      }
      records.set(feature, { level, holder });
      holder.recordCount++;
    }
    if (holder.recordCount === 0) return false;
    holder.moment = capture();
    held.add(holder);
    return true;
  }

  return {
    consider,
    held: () => [...held].map(({ moment }) => moment as Moment),
    take: (which) =>
      [...held]
        .filter(({ isNovel }) => isNovel || which === 'all')
        .map((holder) => {
          const moment = holder.moment as Moment;
          held.delete(holder);
          holder.moment = undefined;
          return moment;
        }),
  };
}
