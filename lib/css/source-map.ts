import type { SectionedSourceMapInput } from '@jridgewell/trace-mapping';
import { parseJson } from '../codecs/index.ts';
import type { Stylesheet } from '../contracts/results/stylesheet.ts';
import { digest } from '../text/digest.ts';
import type { Position } from './positions.ts';

/** The URL in the last `sourceMappingURL` comment. */
export function sourceMapAddress(css: string): string | undefined {
  // An embedded source may hold the word too, but never after the start of a comment and a plain space.
  const last = [...css.matchAll(/\/\*\s{0,9}[#@]\s{0,9}sourceMappingURL=/g)].at(-1);
  if (!last) return undefined;
  // Only `*/` ends the comment: Sass leaves a `*` of a source as it is in an embedded map.
  return css.slice(last.index + last[0].length).split(/\s|\*\//, 1)[0] || undefined;
}

export function withoutMapComments(css: string): string {
  return css.replace(/\/\*\s{0,9}[#@]\s{0,9}sourceMappingURL=.*?(\*\/|$)/gs, '').trimEnd();
}

/** A digest of a source's text that is the same however an editor or git saved it. */
export function sourceDigest(text: string): string {
  return digest(text.replace(/^\uFEFF/, '').replaceAll('\r\n', '\n'));
}

export type MappedRules = Pick<Stylesheet, 'rules' | 'definitions' | 'sourceMap' | 'sourceDigests'>;

/** Sass counts the byte-order mark of compressed output as a column. The text has lost it, so the map has to tell. */
function firstLineShift(rules: Position[], segments: readonly (readonly number[])[]): number {
  const mapped = new Set(segments.map(([column]) => column));
  const hitCount = (shift: number): number =>
    rules.filter(({ line, column }) => line === 1 && mapped.has(column - 1 + shift)).length;
  return hitCount(1) > hitCount(0) ? 1 : 0;
}

/** The part of a map that names its sources. An index map has a map in each of its sections. */
interface WrittenMap {
  sourceRoot?: string;
  sources?: (string | null)[];
  sections?: { map: WrittenMap }[];
}

/** The sources as the map writes them, in the order of the flattened map, which has them only as URLs. */
function writtenSources({ sourceRoot, sources = [], sections }: WrittenMap): string[] {
  if (sections) return sections.flatMap(({ map }) => writtenSources(map));
  const root = sourceRoot ? sourceRoot.replace(/\/?$/, '/') : '';
  return sources.map((source) => (/^(\/|[\w-]+:)/.test(source ?? '') ? '' : root) + (source ?? ''));
}

/** The rules and definitions, each with its place in the original source where the map has one. Throws if the map is broken. */
export async function withOriginals(
  { rules, definitions }: Pick<Stylesheet, 'rules' | 'definitions'>,
  mapText: string,
  mapUrl: string,
): Promise<MappedRules> {
  const { AnyMap, decodedMappings, originalPositionFor } = await import('@jridgewell/trace-mapping');
  // The format lets a map start with a line that keeps it from running as a script.
  const json = parseJson(mapText.replace(/^\)\]\}'.*/, '')) as WrittenMap;
  const map = new AnyMap(json as SectionedSourceMapInput, mapUrl);
  const shift = firstLineShift(rules, decodedMappings(map)[0] ?? []);
  function placed<Item extends Position>(item: Item): Item {
    const { source, line, column } = originalPositionFor(map, {
      line: item.line,
      column: item.column - 1 + (item.line === 1 ? shift : 0),
    });
    return source === null || line < 1 || column < 0
      ? item
      : { ...item, original: { source, line, column: column + 1 } };
  }
  const written = writtenSources(json);
  const [paths, digests] = [new Map<string, string>(), new Map<string, string>()];
  for (const [index, source] of map.resolvedSources.entries()) {
    const content = map.sourcesContent?.[index];
    paths.set(source, written[index] ?? source);
    if (typeof content === 'string') digests.set(source, sourceDigest(content));
  }
  const sourceMap = { url: mapUrl, paths: Object.fromEntries(paths) };
  return {
    rules: rules.map(placed),
    definitions: definitions?.map(placed),
    sourceMap,
    sourceDigests: Object.fromEntries(digests),
  };
}
