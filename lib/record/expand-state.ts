// A stored state names each distinct element once. An audit takes it with one object for each node.
import { writeJson } from '../codecs/index.ts';
import type { RecordedNode, RecordedState, StoredState } from '../contracts/recording.ts';

/** How long its JSON would roughly be with each element spelled out. A small file may stand for gigabytes. */
export function expandedLength({ parts, nodes, sheets = [] }: StoredState): number {
  const lengths = parts.map((part) => writeJson(part).length);
  let length = sheets.reduce((sum, css) => sum + css.length, 0);
  for (const node of nodes) length += typeof node === 'string' ? node.length : (lengths[node] ?? 0);
  return length;
}

export function expandState({ parts, nodes, depths, ...rest }: StoredState): RecordedState {
  const ancestors: number[] = [];
  const expanded = nodes.map((node, at) => {
    const depth = depths[at] ?? 0;
    ancestors[depth] = at;
    const own = typeof node === 'string' ? { text: node } : parts[node];
    return { ...(depth > 0 && { parent: ancestors[depth - 1] }), ...own } as RecordedNode;
  });
  return { ...rest, nodes: expanded };
}
