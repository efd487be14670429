// Judges each class that a page's markup has or a stylesheet names.
import type { JudgedClass, JudgedStylesheet } from '../contracts/results/report.ts';
import type { Thresholds } from '../contracts/request/request.ts';
import type { Status } from '../contracts/results/verdict.ts';
import { scopeSelectors, targetsClass, writtenClasses, writtenParts } from '../css/class-names.ts';
import type { Part } from '../css/selector.ts';
import { impactOf } from './impact.ts';
import { type ClassTally, NO_CLASS } from './class-tally.ts';

/**
 * Finds how stylesheets refer to classes. `named` are in a selector, `doubtful` are in a selector that cannot be
 * judged, and `patterns` are parts such as `[class^=icon-]`.
 */
function classReferences(stylesheets: JudgedStylesheet[]): {
  named: Set<string>;
  doubtful: Set<string>;
  patterns: Part[];
} {
  const [named, doubtful, patterns] = [new Set<string>(), new Set<string>(), new Map<string, Part>()];
  const rules = stylesheets.flatMap((stylesheet) => stylesheet.rules);
  const verdicts = rules.flatMap(({ selectors }) => selectors);
  for (const text of new Set([...verdicts.map(({ selector }) => selector), ...rules.flatMap(scopeSelectors)])) {
    for (const part of writtenParts(text)) {
      if (part.kind === 'class') named.add(part.name);
      else if (part.kind === 'attribute' && part.name === 'class') patterns.set(part.text, part);
    }
  }
  for (const { selector } of verdicts.filter(({ status }) => status === 'unknown')) {
    for (const name of writtenClasses(selector)) doubtful.add(name);
  }
  return { named, doubtful, patterns: [...patterns.values()] };
}

export function classVerdicts(
  { classes, auditedPageCount }: { classes: Record<string, ClassTally>; auditedPageCount: number },
  stylesheets: JudgedStylesheet[],
  thresholds: Thresholds,
): JudgedClass[] {
  const { named, doubtful, patterns } = classReferences(stylesheets);
  const inMarkup = Object.entries(classes).flatMap(([key, { count }]) => (count > 0 ? key.slice(1) : []));
  const names = new Set([...named, ...inMarkup]);
  return [...names].sort().map((name) => {
    const { count, pageCount, isPossible, isGuessed, scripted, isHook, hookEvidence } = classes[`.${name}`] ?? NO_CLASS;
    const unmatched: Status = isPossible || isGuessed ? 'possible' : doubtful.has(name) ? 'unknown' : 'unused';
    const styled = named.has(name) || patterns.some((pattern) => targetsClass(pattern, name));
    const impact = impactOf(pageCount, auditedPageCount, thresholds);
    const judged = {
      name,
      status: count > 0 ? 'used' : unmatched,
      count,
      pageCount,
      impact,
      styled,
      scripted,
      ...(scripted && !isHook && ({ onlyRendered: true } as const)),
      ...(hookEvidence && { hookEvidence }),
    } as const;
    const isProbablyUnused = count === 0 && isGuessed && !isPossible && !doubtful.has(name);
    return isProbablyUnused ? { ...judged, probablyUnused: true } : judged;
  });
}
