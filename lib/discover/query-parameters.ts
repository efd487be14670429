// Reads a URL as a path with parameters, and guesses from each parameter's name and value what it is for.

export type Role = 'id' | 'page-number' | 'order' | 'date' | 'path-date' | 'list' | 'return-address' | 'other';

export interface Parameter {
  name: string;
  value: string;
  role: Role;
}

/** `path` has the origin, and the route of a hash router. */
export interface Variant {
  path: string;
  parameters: Parameter[];
}

const DATE = /(?<!\d)(19|20)\d\d[-/.](0?[1-9]|1[0-2])([-/.]\d\d?)?(?!\d)/;
const DATE_AT_END = new RegExp(`${DATE.source}(?=/?$)`);
const PAGE_NUMBER_NAME = /^(p|pg|.*paged?|page_?(n|no|nr|num|number|index)|offset|(limit)?start|skip)$/;

/** The first test that holds gives the role. Names are tested in snake case. */
const ROLES: [Role, (name: string, value: string) => boolean][] = [
  [
    'return-address',
    (name, value) =>
      /^(back|return|redirect|referr?er|destination|continue|came_from)(_?(to|ur[il]|path))?$/.test(name) ||
      /^(sid|(php|j)?sess(ion)?_?id)$/.test(name) ||
      (/^(next|from)$/.test(name) && value.includes('/')) ||
      /=[^=]/.test(value),
  ],
  ['order', (name) => /^(o|dir|direction|ordering|(.*_)?(sort|order)(_?(by|dir|direction|field|order))?)$/.test(name)],
  ['id', (name) => /^(p|pk|(.*_)?(uu)?id)$/.test(name)],
  ['date', (name, value) => /(^|_)(y|ym|year|month|week|day|date)$/.test(name) || DATE.exec(value)?.index === 0],
  ['page-number', (name, value) => /^(cursor|after|before)$/.test(name) || isPageNumber({ name, value })],
  ['list', (_name, value) => /[,|][^\s_]/.test(value)],
];

const snakeCase = (name: string): string =>
  name
    .replace(/([a-z])([A-Z])/g, '$1_$2')
    .replace(/\W+/g, '_')
    .replace(/_$/, '')
    .toLowerCase();

/** `?p=2` is a post in WordPress and a page of a list in Django, so it is an id that may also be a page number. */
export function isPageNumber({ name, value }: Pick<Parameter, 'name' | 'value'>): boolean {
  return PAGE_NUMBER_NAME.test(snakeCase(name)) && /^\d+$/.test(value);
}

/**
 * `https://a.test/#/list?sort=name&q=` has the path `https://a.test/#/list` and one parameter, which is an order.
 * A date that ends the path is a parameter too, so that the sheets of a calendar are variants of one path.
 */
export function variantOf(url: string): Variant {
  const { origin, pathname, search, hash } = new URL(url);
  const [, route = '', routeQuery = ''] = /^([^?]*)(.*)$/s.exec(hash) ?? [];
  // A query such as `?about` has no `=`, and its name is all that it says.
  const pairs = [search, routeQuery].flatMap((query): [string, string][] =>
    /^\?[^=]+$/.test(query) ? [['', query.slice(1)]] : [...new URLSearchParams(query)],
  );
  const parameters = pairs
    .filter(([, value]) => value !== '')
    .map(([name, value]): Parameter => {
      const words = snakeCase(name);
      return { name, value, role: ROLES.find(([, test]) => test(words, value))?.[0] ?? 'other' };
    });
  const date = DATE_AT_END.exec(pathname + route)?.[0];
  if (date) parameters.push({ name: '*', value: date, role: 'path-date' });
  return { path: origin + (pathname + route).replace(DATE_AT_END, '*'), parameters };
}

/** The days of a calendar, such as `/day/2031-05-17/print`, are all the same path here. */
export const withoutDate = (path: string): string => path.replace(DATE, '*');
