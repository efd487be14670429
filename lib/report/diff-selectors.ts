import { writeJson } from '../codecs/index.ts';
import type { Diff, SelectorChange, Standing } from '../contracts/diff.ts';
import type { JudgedRule, Report } from '../contracts/report.ts';
import { STATUSES } from './advice.ts';

type Occurrence = Pick<SelectorChange, 'selector' | 'context' | 'place'> & { standing: Standing };

/** One selector in one context. Stylesheets that different pages load can each hold it, with different verdicts. */
interface Occurrences {
  liveliest: Occurrence;
  unused?: Occurrence;
}

export function standingOf({ status, count, pageCount, impact }: Standing): Standing {
  return impact ? { status, count, pageCount, impact } : { status, count, pageCount };
}

export function isSameStanding(a: Standing, b: Standing): boolean {
  return a.status === b.status && a.count === b.count && a.pageCount === b.pageCount && a.impact === b.impact;
}

const ESCAPE_OR_STRING = String.raw`\\.|"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'`;
const SPACING = new RegExp(String.raw`(${ESCAPE_OR_STRING})|\s*([>+~,=])\s*|([(:])\s+|\s+(\))|\s+`, 'gs');

/** Drops the spaces that a formatter or minifier would add or remove. */
function withoutSpacing(text: string): string {
  const tight = text.replace(SPACING, (_, kept?: string, mark?: string, opening?: string, closing?: string) => {
    return kept ?? mark ?? opening ?? closing ?? ' ';
  });
  return tight.replace(/^(@[\w-]+) \(/, '$1(');
}

function contextOf(rule: JudgedRule, rules: JudgedRule[]): string[] {
  const parents: string[] = [];
  for (let parent = rules[rule.parent ?? -1]; parent; parent = rules[parent.parent ?? -1]) {
    parents.unshift(parent.selectors.map(({ selector }) => selector).join(', '));
  }
  return [...rule.atRules, ...parents];
}

function* occurrencesIn(report: Report): Generator<Occurrence> {
  for (const asked of report.selectors) {
    yield { selector: asked.selector, context: [], place: null, standing: standingOf(asked) };
  }
  for (const { url, rules } of report.stylesheets) {
    for (const rule of rules) {
      const context = contextOf(rule, rules);
      const place = { stylesheet: url, line: rule.line, column: rule.column };
      for (const judged of rule.selectors) {
        yield { selector: judged.selector, context, place, standing: standingOf(judged) };
      }
    }
  }
}

function isLivelier(a: Standing, b: Standing): boolean {
  const lead = STATUSES.indexOf(b.status) - STATUSES.indexOf(a.status) || a.count - b.count;
  return (lead || a.pageCount - b.pageCount) > 0;
}

/** The key leaves out the file and the line, so that moving a rule or renaming its file changes nothing. */
function indexSelectors(report: Report): Map<string, Occurrences> {
  const index = new Map<string, Occurrences>();
  for (const occurrence of occurrencesIn(report)) {
    const key = writeJson([...occurrence.context, occurrence.selector].map(withoutSpacing));
    const known = index.get(key) ?? { liveliest: occurrence };
    if (isLivelier(occurrence.standing, known.liveliest.standing)) known.liveliest = occurrence;
    if (occurrence.standing.status === 'unused') known.unused ??= occurrence;
    index.set(key, known);
  }
  return index;
}

function changeTo({ standing, ...where }: Occurrence, before: Occurrence | undefined): SelectorChange {
  return { ...where, before: before?.standing ?? null, after: standing };
}

export function diffSelectors(before: Report, after: Report): Diff['selectors'] {
  const changes: Diff['selectors'] = { newlyUnused: [], revived: [], recounted: [], added: [], gone: [] };
  const unmatched = indexSelectors(before);
  for (const [key, { liveliest, unused }] of indexSelectors(after)) {
    const old = unmatched.get(key);
    unmatched.delete(key);
    if (unused && !old?.unused) changes.newlyUnused.push(changeTo(unused, old?.liveliest));
    else if (!old) changes.added.push(changeTo(liveliest, undefined));
    else if (old.unused && !unused && liveliest.standing.status !== 'unknown') {
      changes.revived.push(changeTo(liveliest, old.unused));
    } else if (!isSameStanding(old.liveliest.standing, liveliest.standing)) {
      changes.recounted.push(changeTo(liveliest, old.liveliest));
    }
  }
  for (const { liveliest } of unmatched.values()) {
    const { standing, ...where } = liveliest;
    changes.gone.push({ ...where, before: standing, after: null });
  }
  return changes;
}
