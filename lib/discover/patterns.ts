import type { Discovery } from '../contracts/request/discovery.ts';
import { matchesPattern } from '../urls/url-pattern.ts';

/** Whether `include` and `exclude` let a page through. */
export function isWanted(url: URL, { include, exclude }: Pick<Discovery, 'include' | 'exclude'>): boolean {
  const matches = (pattern: string): boolean => matchesPattern(pattern, url);
  return (include.length === 0 || include.some(matches)) && !exclude.some(matches);
}
