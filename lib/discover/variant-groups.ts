// Sorts a link with a query into a group of links that are sampled together, such as all orders of one list.
import { type Parameter, type Role, type Variant, isPageNumber } from './query-parameters.ts';

export interface VariantGroup {
  kind: Role | 'new-value' | 'known-values' | 'combination';
  /** The name of the parameter with the new value, the form of a date, or the query of the list whose pages these are. */
  subject?: string;
  /** How many links are followed without any of them bringing something new. */
  sampleSize: number;
  /** Whether other words make a page new. They do not where the same content is only selected or arranged anew. */
  countsText: boolean;
}

/** What earlier links to the same path had. */
export interface KnownQueries {
  hasValue(parameter: Parameter): boolean;
  hasNames(names: string[]): boolean;
}

const DATE_SAMPLE_SIZE = 14;
/** Parameters that show the same content in another way, with their sample sizes. */
const VIEW_SAMPLE_SIZES = new Map<Role, number>([
  ['return-address', 2],
  ['order', 10],
  ['list', 10],
  ['date', DATE_SAMPLE_SIZE],
]);
const SAMPLE_SIZE = 20;
/** Each order and filter of a list has pages of its own, so these samples are small. */
const FILTERED_PAGES_SAMPLE_SIZE = 2;

export const namesOf = (parameters: Parameter[]): string[] => parameters.map(({ name }) => name).sort();
const isPaging = (parameter: Parameter): boolean => parameter.role === 'page-number' || isPageNumber(parameter);

function listOf({ parameters }: Variant): string {
  const pairs = parameters.filter((each) => !isPaging(each)).map(({ name, value }) => `${name}=${value}`);
  return pairs.sort().join('&');
}

/**
 * Whether a query only puts together choices that also exist apart. `?color=red&size=s` does, if there are links to
 * `?color=…` and to `?size=…`. `?book=3&chapter=5` does not, since no chapter comes without its book.
 */
function isCombination({ parameters }: Variant, known: KnownQueries): boolean {
  const names = namesOf(parameters);
  if (new Set(names).size < names.length) return true;
  if (names.length > 2 && parameters.every((each) => known.hasValue(each))) return true;
  return names.filter((_, index) => known.hasNames(names.toSpliced(index, 1))).length > 1;
}

/** The group of a link on the page `from`. A link that names a page by a new id has none, and is always followed. */
export function groupOf(link: Variant, from: Variant, known: KnownQueries): VariantGroup | undefined {
  const unseen = link.parameters.filter((each) => !known.hasValue(each));
  if (unseen.some(({ role }) => role === 'id')) return undefined;
  const named = unseen.find(({ role }) => role === 'other');
  if (named) return { kind: 'new-value', subject: named.name, sampleSize: SAMPLE_SIZE, countsText: true };
  // A diary has its real pages under dates, so here words count. Months and days are sampled apart.
  const dated = unseen.find(({ role }) => role === 'path-date');
  if (dated) {
    return {
      kind: 'path-date',
      subject: dated.value.replace(/\d+/g, '0'),
      sampleSize: DATE_SAMPLE_SIZE,
      countsText: true,
    };
  }

  const view = [...VIEW_SAMPLE_SIZES].find(([role]) => link.parameters.some((each) => each.role === role));
  const countsText = !view && !isCombination(link, known);
  const list = listOf(link);
  if (link.parameters.some(isPaging) && (list === '' || (link.path === from.path && list === listOf(from)))) {
    return {
      kind: 'page-number',
      subject: list,
      sampleSize: countsText ? SAMPLE_SIZE : FILTERED_PAGES_SAMPLE_SIZE,
      countsText,
    };
  }
  if (view) return { kind: view[0], sampleSize: view[1], countsText };
  return { kind: countsText ? 'known-values' : 'combination', sampleSize: SAMPLE_SIZE, countsText };
}
