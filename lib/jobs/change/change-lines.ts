// A swap's changes as people would say them. Free of Node, so the HTML report bundles it.
import type { ChangedProperty, UntestedReason } from '../../contracts/results/change.ts';
import type { Report } from '../../contracts/results/report.ts';
import { countOf, formatCount } from '../../text/figures.ts';

interface ValueChange {
  name: string;
  before: string;
  after: string;
}

/** The values that one rule changes on the same number of elements and pages, in one state. */
export interface ChangeLine extends Pick<ChangedProperty, 'selector' | 'state' | 'elementCount'> {
  pageCount?: number;
  values: ValueChange[];
}

export const UNTESTED_REASONS: Record<UntestedReason, string> = {
  'no-match': 'no element matches',
  state: 'its state could not be forced',
  condition: 'its at-rule held in no media tried',
  disabled: 'its stylesheet is switched off',
  'not-computed': 'the styles that are compared do not show it',
  unsupported: 'Chrome does not support it',
  limit: 'a limit came first',
};

const SIDES = ['top', 'right', 'bottom', 'left'];
const CORNERS = ['top-left', 'top-right', 'bottom-right', 'bottom-left'];

/** Each shorthand with its longhands, in the order of its values. */
const SHORTHANDS: [string, string[]][] = [
  ...['margin', 'padding'].flatMap((name): [string, string[]][] => [
    [name, SIDES.map((side) => `${name}-${side}`)],
    [`${name}-block`, [`${name}-top`, `${name}-bottom`]],
    [`${name}-inline`, [`${name}-left`, `${name}-right`]],
  ]),
  ...['color', 'style', 'width'].map((part): [string, string[]] => [
    `border-${part}`,
    SIDES.map((side) => `border-${side}-${part}`),
  ]),
  ['border-radius', CORNERS.map((corner) => `border-${corner}-radius`)],
  ['inset', SIDES],
  ['gap', ['row-gap', 'column-gap']],
  ['overflow', ['overflow-x', 'overflow-y']],
];

/** `6px 8px 6px 8px` is written `6px 8px`. */
function shortest(values: string[]): string {
  const last = values.length - 1;
  return last > 0 && values[last] === values[Math.max(last - 2, 0)] ? shortest(values.slice(0, -1)) : values.join(' ');
}

function withHexColors(value: string): string {
  return value.replace(
    /\brgb\((\d+), (\d+), (\d+)\)/g,
    (_, ...parts: string[]) =>
      `#${parts
        .slice(0, 3)
        .map((part) => Number(part).toString(16).padStart(2, '0'))
        .join('')}`,
  );
}

function withShorthands(longhands: ValueChange[]): ValueChange[] {
  let values = longhands;
  for (const [name, parts] of SHORTHANDS) {
    const found = parts.flatMap((part) => values.filter((value) => value.name === part));
    if (found.map((value) => value.name).join() !== parts.join()) continue;
    const joined = {
      name,
      before: shortest(found.map(({ before }) => before)),
      after: shortest(found.map(({ after }) => after)),
    };
    values = [...values.filter((value) => !found.includes(value)), joined];
  }
  return values.map(({ name, before, after }) => ({
    name,
    before: withHexColors(before),
    after: withHexColors(after),
  }));
}

/** `set` is what edited rules set, and `following` the rest. Both keep the order of the properties. */
export function changeLines(properties: (ChangedProperty & { pageCount?: number })[]): {
  set: ChangeLine[];
  following: ChangeLine[];
} {
  const groups = new Map<string, ChangeLine>();
  for (const { name, before, after, ...line } of properties) {
    const key = [line.selector, line.state, line.elementCount, line.pageCount].join('\0');
    const group = groups.get(key) ?? { ...line, values: [] };
    groups.set(key, group);
    group.values.push({ name, before, after });
  }
  const lines = [...groups.values()].map((line) => ({ ...line, values: withShorthands(line.values) }));
  return { set: lines.filter(({ selector }) => selector), following: lines.filter(({ selector }) => !selector) };
}

/** The most changed first. */
export function changedPages({ pages }: Pick<Report, 'pages'>): { url: string; elementCount: number }[] {
  return pages
    .flatMap(({ url, change }) => (change?.elementCount ? [{ url, elementCount: change.elementCount }] : []))
    .sort((a, b) => b.elementCount - a.elementCount);
}

/** `92 elements on 14 pages`. */
export function spellReach({ elementCount, pageCount }: { elementCount: number; pageCount?: number }): string {
  return countOf(elementCount, 'element') + (pageCount === undefined ? '' : ` on ${countOf(pageCount, 'page')}`);
}

/** It never says that nothing changes without saying what was not tested. */
export function changeHeadline({ change, auditedPageCount }: Pick<Report, 'change' | 'auditedPageCount'>): string {
  if (!change?.pairs.length) return 'Nothing was swapped';
  const { elementCount, pageCount, untested } = change;
  const pages = countOf(auditedPageCount, 'page');
  if (elementCount > 0)
    return `${countOf(elementCount, 'element')} ${elementCount === 1 ? 'changes' : 'change'} on ${formatCount(pageCount)} of ${pages}`;
  const caveat = `, but ${countOf(untested.length, 'edit')} could not be tested`;
  return `No element changes on ${pages}${untested.length > 0 ? caveat : ''}`;
}

/** Such as `@media print { .menu }`. */
export function spellEdit({ selector, atRules }: { selector: string; atRules: string[] }): string {
  return atRules.reduceRight((inner, atRule) => `${atRule} { ${inner} }`, selector);
}

export function placeOfEdit({ stylesheet, line }: { stylesheet: string; line: number }): string {
  return `${stylesheet.replace(/^\w+:\/\/[^/]*/, '')}:${line}`;
}
