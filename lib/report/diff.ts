import type { ClassChange, Diff, Standing } from '../contracts/diff.ts';
import { FORMAT_VERSION } from '../contracts/page-result.ts';
import type { Report } from '../contracts/report.ts';
import { diffPages } from './diff-pages.ts';
import { diffSelectors, isSameStanding, standingOf } from './diff-selectors.ts';

/** What changed from one report to the next. */
export function diffReports(before: Report, after: Report): Diff {
  const selectors = diffSelectors(before, after);
  const classes = diffClasses(before, after);
  const pages = diffPages(before.pages, after.pages);
  const lists = [...Object.values(selectors), classes, ...Object.values(pages)];
  return {
    formatVersion: FORMAT_VERSION,
    complete: before.complete && after.complete,
    changed: lists.some((list) => list.length > 0),
    selectors,
    classes,
    pages,
  };
}

function diffClasses(before: Report, after: Report): ClassChange[] {
  const byName = ({ classes }: Report): Map<string, Standing> =>
    new Map(classes.map((judged) => [judged.name, standingOf(judged)]));
  const [old, now] = [byName(before), byName(after)];
  return [...new Set([...now.keys(), ...old.keys()])]
    .map((name) => ({ name, before: old.get(name) ?? null, after: now.get(name) ?? null }))
    .filter((change) => !change.before || !change.after || !isSameStanding(change.before, change.after));
}
