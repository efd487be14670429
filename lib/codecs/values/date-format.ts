import { CheckCssError } from '../../contracts/errors.ts';

/**
 * `iso`, `epoch-ms`, `epoch-seconds`, a pattern in UTC such as `yyyy-MM-dd'T'HH:mm:ss.SSS'Z'`, or a function.
 * @example
 * writeJson(new Date(0), { dateFormat: 'yyyy-MM-dd' }); // '"1970-01-01"'
 */
export type DateFormat = 'iso' | 'epoch-ms' | 'epoch-seconds' | (string & {}) | ((date: Date) => string | number);

const FIELDS: Record<string, (date: Date) => number> = {
  yyyy: (date) => date.getUTCFullYear(),
  MM: (date) => date.getUTCMonth() + 1,
  dd: (date) => date.getUTCDate(),
  HH: (date) => date.getUTCHours(),
  mm: (date) => date.getUTCMinutes(),
  ss: (date) => date.getUTCSeconds(),
  SSS: (date) => date.getUTCMilliseconds(),
};

function fillPattern(date: Date, pattern: string): string {
  return pattern.replaceAll(/'([^']*)'|([a-zA-Z])\2*/g, (letters, quoted: string | undefined) => {
    if (quoted !== undefined) return quoted || "'";
    const field = FIELDS[letters]?.(date);
    if (field !== undefined) return (field < 0 ? '-' : '') + String(Math.abs(field)).padStart(letters.length, '0');
    const cure = `use ${Object.keys(FIELDS).join(', ')}, and put other letters in single quotes`;
    throw new CheckCssError('invalid-request', `The date format "${pattern}" has an unknown "${letters}": ${cure}.`);
  });
}

export function formatDate(date: Date, format: DateFormat = 'iso'): string | number {
  if (typeof format === 'function') return format(date);
  if (format === 'iso') return date.toISOString();
  if (format === 'epoch-ms') return date.getTime();
  return format === 'epoch-seconds' ? Math.floor(date.getTime() / 1000) : fillPattern(date, format);
}
