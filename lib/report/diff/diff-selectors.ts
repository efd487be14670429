import type { Diff, SelectorChange, VerdictSnapshot } from '../../contracts/results/diff.ts';
import type { Report } from '../../contracts/results/report.ts';
import { STATUSES } from '../../verdicts/shares.ts';
import { pairRehashed } from '../../css/hashed-names.ts';
import { type Place, placeOf, projectPlaceOf } from '../model/places.ts';
import { contextOf, selectorKey } from '../../css/selector-key.ts';

type Occurrence = Pick<SelectorChange, 'selector' | 'context' | 'place'> & { snapshot: VerdictSnapshot };

/** One selector in one context. Stylesheets that different pages load can each hold it, with different verdicts. */
interface Occurrences {
  mostUsed: Occurrence;
  unused?: Occurrence;
}

export function snapshotOf({ status, count, pageCount, impact }: VerdictSnapshot): VerdictSnapshot {
  return impact ? { status, count, pageCount, impact } : { status, count, pageCount };
}

export function isSameSnapshot(a: VerdictSnapshot, b: VerdictSnapshot): boolean {
  return a.status === b.status && a.count === b.count && a.pageCount === b.pageCount && a.impact === b.impact;
}

function* occurrencesIn(report: Report): Generator<Occurrence> {
  for (const verdict of report.selectors) {
    yield { selector: verdict.selector, context: [], place: null, snapshot: snapshotOf(verdict) };
  }
  for (const sheet of report.stylesheets) {
    for (const rule of sheet.rules) {
      const context = contextOf(rule, sheet.rules);
      const { file, line } = placeOf(rule, sheet);
      const isKnown = rule.original ?? projectPlaceOf(rule, sheet);
      const place = {
        stylesheet: sheet.url,
        line: rule.line,
        column: rule.column,
        ...(isKnown && { written: { file, line } }),
      };
      for (const judged of rule.selectors) {
        yield { selector: judged.selector, context, place, snapshot: snapshotOf(judged) };
      }
    }
  }
}

export function placeOfChange({ written, stylesheet, line }: NonNullable<SelectorChange['place']>): Place {
  return written ?? { file: stylesheet?.split('/').at(-1) ?? 'inline', line };
}

function isMoreUsed(a: VerdictSnapshot, b: VerdictSnapshot): boolean {
  const lead = STATUSES.indexOf(b.status) - STATUSES.indexOf(a.status) || a.count - b.count;
  return (lead || a.pageCount - b.pageCount) > 0;
}

function indexSelectors(report: Report): Map<string, Occurrences> {
  const index = new Map<string, Occurrences>();
  for (const occurrence of occurrencesIn(report)) {
    const key = selectorKey(occurrence.context, occurrence.selector);
    const known = index.get(key) ?? { mostUsed: occurrence };
    if (isMoreUsed(occurrence.snapshot, known.mostUsed.snapshot)) known.mostUsed = occurrence;
    if (occurrence.snapshot.status === 'unused') known.unused ??= occurrence;
    index.set(key, known);
  }
  return index;
}

function changeTo({ snapshot, ...where }: Occurrence, before: Occurrence | undefined): SelectorChange {
  return { ...where, before: before?.snapshot ?? null, after: snapshot };
}

/** Like-named classes of several modules cannot be told apart, so the unused ones are paired with each other first. */
function rehashedKeys(before: Map<string, Occurrences>, after: Map<string, Occurrences>): Map<string, string> {
  const onlyIn = (index: typeof before, other: typeof before): string[] =>
    [...index.keys()].filter((key) => !other.has(key));
  const [gone, added] = [onlyIn(before, after), onlyIn(after, before)];
  const unusedPairs = pairRehashed(
    gone.filter((key) => before.get(key)?.unused),
    added.filter((key) => after.get(key)?.unused),
  );
  const taken = new Set(unusedPairs.values());
  const otherPairs = pairRehashed(
    gone.filter((key) => !taken.has(key)),
    added.filter((key) => !unusedPairs.has(key)),
  );
  return new Map([...unusedPairs, ...otherPairs]);
}

export function diffSelectors(before: Report, after: Report): Diff['selectors'] {
  const changes: Diff['selectors'] = { newlyUnused: [], revived: [], recounted: [], added: [], gone: [] };
  const [unmatched, current] = [indexSelectors(before), indexSelectors(after)];
  const oldKeys = rehashedKeys(unmatched, current);
  for (const [key, { mostUsed, unused }] of current) {
    const oldKey = oldKeys.get(key) ?? key;
    const old = unmatched.get(oldKey);
    unmatched.delete(oldKey);
    if (unused && !old?.unused) changes.newlyUnused.push(changeTo(unused, old?.mostUsed));
    else if (!old) changes.added.push(changeTo(mostUsed, undefined));
    else if (old.unused && !unused && mostUsed.snapshot.status !== 'unknown') {
      changes.revived.push(changeTo(mostUsed, old.unused));
    } else if (!isSameSnapshot(old.mostUsed.snapshot, mostUsed.snapshot)) {
      changes.recounted.push(changeTo(mostUsed, old.mostUsed));
    }
  }
  for (const { mostUsed } of unmatched.values()) {
    const { snapshot, ...where } = mostUsed;
    changes.gone.push({ ...where, before: snapshot, after: null });
  }
  return changes;
}
