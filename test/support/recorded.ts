import { handler as orchestrate } from '../../functions/orchestrate.ts';
import { stateFileText } from '../../lib/record/state-file.ts';
import { scratchFolder } from './scratch.ts';

/** Where the tests' recordings were made. Nothing listens there. */
export const RECORDED_AT = 'http://recorded.invalid';

/** An element, such as `el('p.a.b', { id: 'x' }, 'text')`. `states`, `css` and `addedCss` are not attributes. */
export function el(name: string, { states, css, addedCss, ...attributes }: any = {}, ...children) {
  const [tag, ...classes] = name.split('.');
  const all = Object.entries({ ...(classes.length > 0 && { class: classes.join(' ') }), ...attributes });
  return { tag, attributes: all, states, css, addedCss, children };
}

export const link = (path: string, more = {}) => el('link', { rel: 'stylesheet', href: RECORDED_AT + path, ...more });

function flatten(node, parent, nodes) {
  const { children = [], ...own } = typeof node === 'string' ? { text: node } : node;
  const index = nodes.push({ ...own, parent }) - 1;
  for (const child of children) flatten(child, index, nodes);
  return nodes;
}

export function stateOf(url: string, body) {
  const nodes = flatten(el('html', {}, el('head'), el('body', {}, ...body)), undefined, []);
  return { url, viewport: { width: 800, height: 600 }, colorScheme: 'light' as const, nodes, scripts: [] };
}

/** As a recorder would send it, with one part for equal elements. */
export function stored({ nodes: all, ...rest }: any) {
  const [parts, depths] = [new Map<string, number>(), [] as number[]];
  const nodes = all.map(({ parent, ...own }) => {
    depths.push(parent === undefined ? 0 : depths[parent] + 1);
    const part = JSON.stringify(own);
    return own.text ?? parts.set(part, parts.get(part) ?? parts.size).get(part);
  });
  return { ...rest, parts: [...parts.keys()].map((part) => JSON.parse(part)), nodes, depths };
}

/** A folder with a recording. Each state is `{ path, test?, body, ...other fields of a state }`. */
export function recordingOf(states) {
  const files = states.map(({ path, test, body, ...more }, index) => {
    const url = RECORDED_AT + path;
    const state = { ...stateOf(url, body), ...more };
    return [`${String(index).padStart(5, '0')}.state.jsonl`, stateFileText({ url, test }, stored(state))];
  });
  return scratchFolder(Object.fromEntries(files));
}

export const auditRecorded = (urls: string[], states, request = {}) =>
  orchestrate({ urls, recordings: [recordingOf(states)], retries: 0, ...request }, {});
