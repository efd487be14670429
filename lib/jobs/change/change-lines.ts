// Changes as people would say them. Free of Node, so the HTML report bundles it.
import type {
  Cause,
  Change,
  ChangedProperty,
  NoPictureReason,
  PageChange,
  RulePlace,
} from '../../contracts/results/change.ts';
import type { Report } from '../../contracts/results/report.ts';
import { formatPlace, formatPlaceWithColumn, placeOf } from '../../report/model/places.ts';
import { countOf, formatCount } from '../../text/figures.ts';
import { liveUntested } from './untested-wording.ts';

interface ValueChange {
  name: string;
  before: string;
  after: string;
}

/** The values that one rule changes on the same number of elements and pages, in one state. */
export interface ChangeLine extends Pick<ChangedProperty, 'selector' | 'cause' | 'state' | 'elementCount'> {
  pageCount?: number;
  values: ValueChange[];
}

export const NO_PICTURE_REASONS: Record<NoPictureReason, string> = {
  'switched-off': 'they need a run that is kept, as with -p DIR, and no --no-screenshots',
  'not-visible': 'none of the elements that differ is visible',
  limit: 'the page has as many pictures as one may have',
  time: "the page's time ran short. --timeout allows longer",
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
    const key = [
      line.selector,
      line.cause && spellCause(line.cause),
      line.state,
      line.elementCount,
      line.pageCount,
    ].join('\0');
    const group = groups.get(key) ?? { ...line, values: [] };
    groups.set(key, group);
    group.values.push({ name, before, after });
  }
  const lines = [...groups.values()].map((line) => ({ ...line, values: withShorthands(line.values) }));
  return { set: lines.filter(({ selector }) => selector), following: lines.filter(({ selector }) => !selector) };
}

type Counts = Pick<PageChange, 'elementCount' | 'addedCount' | 'removedCount'>;

/** The elements that changed, came or went. */
export function differingCount({ elementCount, addedCount = 0, removedCount = 0 }: Counts): number {
  return elementCount + addedCount + removedCount;
}

/** The most changed first. */
export function changedPages({ pages }: Pick<Report, 'pages'>): (PageChange & { url: string })[] {
  return pages
    .flatMap(({ url, change }) => (change && differingCount(change) > 0 ? [{ url, ...change }] : []))
    .sort((a, b) => differingCount(b) - differingCount(a));
}

/** `92 elements on 14 pages`. */
export function spellReach({ elementCount, pageCount }: { elementCount: number; pageCount?: number }): string {
  return countOf(elementCount, 'element') + (pageCount === undefined ? '' : ` on ${countOf(pageCount, 'page')}`);
}

/** `3 elements change, 1 is added and 2 are removed` */
export function spellDifferences({ elementCount, addedCount = 0, removedCount = 0 }: Counts): string {
  const kinds: [count: number, ofOne: string, ofMany: string][] = [
    [elementCount, 'changes', 'change'],
    [addedCount, 'is added', 'are added'],
    [removedCount, 'is removed', 'are removed'],
  ];
  const parts = kinds
    .filter(([count]) => count > 0)
    .map(
      ([count, ofOne, ofMany], index) =>
        `${index === 0 ? countOf(count, 'element') : formatCount(count)} ${count === 1 ? ofOne : ofMany}`,
    );
  return [parts.slice(0, -1).join(', '), parts.at(-1)].filter(Boolean).join(' and ');
}

export const spellSide = (onlyIn: NonNullable<PageChange['onlyIn']>): string =>
  `only on the ${onlyIn === 'before' ? 'old' : 'new'} side`;

/** It never says that nothing changes without saying what was not tested. */
export function changeHeadline({ change, auditedPageCount }: Pick<Report, 'change' | 'auditedPageCount'>): string {
  if (!change || (change.comparedWith === undefined && change.pairs.length === 0)) return 'Nothing was swapped';
  const oneSidedCount = change.oneSidedPages?.length ?? 0;
  const pages = countOf(auditedPageCount - oneSidedCount, 'page');
  const oneSided = `${countOf(oneSidedCount, 'page')} ${oneSidedCount === 1 ? 'is' : 'are'} on one side only`;
  if (change.pageCount > 0)
    return `${spellDifferences(change)} on ${formatCount(change.pageCount)} of ${pages}${oneSidedCount > 0 ? `, and ${oneSided}` : ''}`;
  const untestedCount = liveUntested(change).length;
  const caveats = [
    oneSidedCount > 0 && oneSided,
    untestedCount > 0 && `${countOf(untestedCount, 'edit')} could not be tested`,
    Boolean(change.beyondSwap?.length) && 'the build differs in what a swap cannot try',
  ].filter(Boolean);
  return `No element changes on ${pages}${caveats.length > 0 ? `, but ${caveats.join(' and ')}` : ''}`;
}

/** `scss/_buttons.scss:12`, or else the line of the stylesheet itself, with the column if that is minified. */
export function placeOfRule({ stylesheet, line, column = 1, original }: RulePlace): string {
  const file = stylesheet.replace(/^\w+:\/\/[^/]*/, '');
  const place = placeOf({ line, column, original }, { file, url: null, firstPage: '' });
  if (place.file === 'inline') return `line ${line} of a <style>`;
  return original ? formatPlace(place) : formatPlaceWithColumn({ ...place, column });
}

/** Such as `removed, site.css:4` or `--brand, tokens.css:2`. Most causes are edited rules, so that goes unsaid. */
export function spellCause(cause: Cause): string {
  return [cause.edit !== 'edited' && cause.edit, cause.through, placeOfRule(cause)].filter(Boolean).join(', ');
}

/** Sources are looked up once for a run. This adds the places that it found to the changes of one page. */
export function withPlacesOfRun(own: PageChange, run: Change | undefined): PageChange {
  const keyOf = ({ stylesheet, line, column }: RulePlace): string => `${stylesheet}:${line}:${column}`;
  const causes = run?.properties.flatMap(({ cause }) => cause ?? []) ?? [];
  const originals = new Map(causes.map((cause) => [keyOf(cause), cause.original]));
  const properties = own.properties.map(({ cause, ...property }) =>
    cause ? { ...property, cause: { ...cause, original: originals.get(keyOf(cause)) } } : property,
  );
  return { ...own, properties };
}
