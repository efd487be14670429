import path from 'node:path';
import { hasScheme, parseWebUrl } from '../../urls/page-url.ts';
import { findOnDisk } from '../../discover/target.ts';

type IsPath = (text: string, folder: string) => boolean;

const always: IsPath = () => true;
const unlessUrl: IsPath = (text, folder) => !hasScheme(text) && (!parseWebUrl(text) || !!findOnDisk(text, folder));
/** A bare name is looked for on the PATH. */
const unlessCommand: IsPath = (text) => /[\\/]/.test(text);

/** The keys of a config file that can hold paths. */
const PATH_KEYS: Record<string, IsPath> = {
  urls: unlessUrl,
  urlLists: (text) => text !== '-' && !hasScheme(text),
  sitemaps: unlessUrl,
  css: unlessUrl,
  compare: unlessUrl,
  sources: always,
  recordings: always,
  path: always,
  baseline: always,
  storageState: always,
  chromePath: unlessCommand,
  firefoxPath: unlessCommand,
};

/** Resolves a request's relative paths against a folder. Other values are left for the schema to check. */
export function withPathsFrom(folder: string, request: object): Record<string, unknown> {
  function resolved(value: unknown, key: string): unknown {
    if (Array.isArray(value)) return value.map((item) => resolved(item, key));
    if (key === 'sources' && typeof value === 'string' && value.startsWith('!'))
      return `!${String(resolved(value.slice(1), key))}`;
    if (typeof value !== 'string' || value === '' || path.win32.isAbsolute(value) || !isPathOf(key)(value, folder))
      return value;
    // Config files are shared between Windows and other systems.
    return path.join(folder, value.replaceAll('\\', '/'));
  }
  const isPathOf = (key: string): IsPath => (Object.hasOwn(PATH_KEYS, key) && PATH_KEYS[key]) || (() => false);
  return Object.fromEntries(Object.entries(request).map(([key, value]) => [key, resolved(value, key)]));
}
