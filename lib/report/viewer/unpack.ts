import { useEffect, useMemo, useState } from 'preact/hooks';
import {
  blockIds,
  type PackedPageCounts,
  type PageDetail,
  PAGES_PER_BLOCK,
  type PageCountsBlock,
} from '../formats/html/blocks.ts';
import type { PropertyIndex } from '../model/property-facts.ts';

const MAX_CACHED_BLOCKS = 64;

interface Unpacking {
  done: Promise<unknown>;
  content?: unknown;
}
const unpacked = new Map<string, Unpacking>();

const documentParsed = new Promise((resolve) => document.addEventListener('DOMContentLoaded', resolve));

export async function unpack(id: string): Promise<unknown> {
  const text = document.getElementById(id)?.textContent;
  if (!text) return null;
  const binary = atob(text);
  const bytes = new Uint8Array(binary.length);
  for (let index = 0; index < bytes.length; index++) bytes[index] = binary.charCodeAt(index);
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream('gzip'))).json();
}

function load(id: string): Unpacking {
  const block: Unpacking = unpacked.get(id) ?? {
    done: documentParsed
      .then(() => unpack(id))
      .catch(() => null)
      .then((content) => (block.content = content)),
  };
  unpacked.delete(id);
  unpacked.set(id, block);
  const [oldest] = unpacked.keys();
  if (unpacked.size > MAX_CACHED_BLOCKS && oldest) unpacked.delete(oldest);
  return block;
}

/** Undefined while it is being unpacked, and null if the report does not hold it. */
type Loaded<Content> = Content | null | undefined;

/** A block that is already unpacked is there at once, so that Back draws a view whole. */
function useBlock<Content>(id: string): Loaded<Content> {
  const block = useMemo(() => load(id), [id]);
  const [, setArrived] = useState<Unpacking>();
  const { content } = block;
  useEffect(() => {
    if (content === undefined) void block.done.then(() => setArrived(block));
  }, [block]);
  return content as Loaded<Content>;
}

export function usePageDetail(pageIndex: number): Loaded<PageDetail> {
  const block = useBlock<PageDetail[]>(blockIds.pages(pageIndex));
  return block && (block[pageIndex % PAGES_PER_BLOCK] ?? null);
}

export function useSource(stylesheetIndex: number): Loaded<string> {
  return useBlock<string>(blockIds.source(stylesheetIndex));
}

export interface CountOnPage {
  pageIndex: number;
  count: number;
}

export function countsOnPages(pairs: PackedPageCounts = []): CountOnPage[] {
  const pageCounts: CountOnPage[] = [];
  for (let at = 0, pageIndex = 0; at < pairs.length; at += 2) {
    pageIndex += pairs[at] ?? 0;
    pageCounts.push({ pageIndex, count: pairs[at + 1] ?? 0 });
  }
  return pageCounts;
}

export const useAllPageCounts = (): Loaded<PageCountsBlock> => useBlock(blockIds.pageCounts);

export function usePageCounts(kind: keyof PageCountsBlock, index: number): CountOnPage[] | undefined {
  const block = useAllPageCounts();
  return block === undefined ? undefined : countsOnPages(block?.[kind][index]);
}

export const usePropertyIndex = (): Loaded<PropertyIndex> => useBlock(blockIds.customProperties);
