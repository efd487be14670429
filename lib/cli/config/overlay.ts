import { checkInput } from '../../contracts/explain.ts';
import { type AuditRequest, type CheckedRequest, requestSchema } from '../../contracts/request.ts';

const PAGE_SOURCES = ['urls', 'urlLists', 'sitemaps'] as const;

/** Lays the command line over a config file. `given` tells the flags that were typed from those that are defaults. */
export function overlay(config: AuditRequest, flags: CheckedRequest, given: string[]): CheckedRequest {
  const namesPages = PAGE_SOURCES.some((key) => flags[key].length > 0);
  const winners: string[] = [...given, ...(namesPages ? PAGE_SOURCES : [])];
  const overridden = Object.keys(flags.headers).map((name) => name.toLowerCase());
  const keptHeaders = Object.entries(config.headers ?? {}).filter(([name]) => !overridden.includes(name.toLowerCase()));
  return checkInput(requestSchema, {
    ...config,
    ...Object.fromEntries(Object.entries(flags).filter(([key]) => winners.includes(key))),
    headers: { ...Object.fromEntries(keptHeaders), ...flags.headers },
    cookies: { ...config.cookies, ...flags.cookies },
  });
}
