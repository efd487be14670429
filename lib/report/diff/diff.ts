import type { ClassChange, Diff, VerdictSnapshot } from '../../contracts/results/diff.ts';
import { FORMAT_VERSION } from '../../contracts/results/page-result.ts';
import type { Report } from '../../contracts/results/report.ts';
import { diffDeclarations } from './diff-declarations.ts';
import { diffPages } from './diff-pages.ts';
import { diffSelectors, isSameSnapshot, snapshotOf } from './diff-selectors.ts';
import { pairRehashed } from '../../css/hashed-names.ts';
import { asIfWhole, isPartial } from '../../verdicts/unaudited.ts';

/**
 * What changed from one report to the next.
 * @example
 * const { selectors } = diffReports(await audit({ urls: ['old'] }), await audit({ urls: ['new'] }));
 * console.log(selectors.newlyUnused.map(({ selector }) => selector));
 */
export function diffReports(earlier: Report, later: Report): Diff {
  const [before, after] = [asIfWhole(earlier), asIfWhole(later)];
  const selectors = diffSelectors(before, after);
  const classes = diffClasses(before, after);
  const pages = diffPages(before.pages, after.pages);
  const declarations = diffDeclarations(before, after);
  const lists = [...Object.values(selectors), classes, declarations ?? [], ...Object.values(pages)];
  return {
    formatVersion: FORMAT_VERSION,
    complete: before.complete && after.complete,
    ...([before, after].some(isPartial) && { isPartial: true }),
    changed: lists.some((list) => list.length > 0),
    selectors,
    classes,
    ...(declarations && { declarations }),
    pages,
  };
}

function diffClasses(before: Report, after: Report): ClassChange[] {
  const byName = ({ classes }: Report): Map<string, VerdictSnapshot> =>
    new Map(classes.map((judged) => [judged.name, snapshotOf(judged)]));
  const [old, now] = [byName(before), byName(after)];
  const onlyIn = (classes: typeof old, others: typeof old): string[] =>
    [...classes].flatMap(([name]) => (others.has(name) ? [] : [`.${name}`]));
  for (const [selector, oldSelector] of pairRehashed(onlyIn(old, now), onlyIn(now, old))) {
    const snapshot = old.get(oldSelector.slice(1));
    old.delete(oldSelector.slice(1));
    if (snapshot) old.set(selector.slice(1), snapshot);
  }
  return [...new Set([...now.keys(), ...old.keys()])]
    .map((name) => ({ name, before: old.get(name) ?? null, after: now.get(name) ?? null }))
    .filter((change) => !change.before || !change.after || !isSameSnapshot(change.before, change.after));
}
