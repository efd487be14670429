// Gives a recorded state the addresses of the site that it is audited on.
import { attributeOf, type RecordedElement, type RecordedState } from '../../contracts/recording.ts';
import { escapeRegExp } from '../../text/escape-regexp.ts';

/** A root is an origin, perhaps with a base path, and has no closing slash. `url` is the state's new address. */
export function movedState(state: RecordedState, url: string, fromRoot: string, toRoot: string): RecordedState {
  if (fromRoot === toRoot) return { ...state, url };
  const root = new RegExp(`${escapeRegExp(fromRoot)}(?![\\w.:-])`, 'g');
  const move = (text: string): string => text.replace(root, () => toRoot);
  const moveElement = ({ attributes, css, addedCss, ...element }: RecordedElement): RecordedElement => ({
    ...element,
    attributes: attributes?.map(([name, value, ...namespace]) => [name, move(value), ...namespace]),
    css: css && move(css),
    addedCss: addedCss && move(addedCss),
  });
  return {
    ...state,
    url,
    baseUrl: state.baseUrl && move(state.baseUrl),
    nodes: state.nodes.map((node) => ('tag' in node ? moveElement(node) : node)),
    sheets: state.sheets?.map(move),
    scripts: state.scripts.map(move),
  };
}

function stylesheetUrlOf(
  node: RecordedState['nodes'][number],
  { url, baseUrl = url }: RecordedState,
): string | undefined {
  if (!('tag' in node) || node.tag !== 'link' || !/\bstylesheet\b/i.test(attributeOf(node, 'rel') ?? ''))
    return undefined;
  return URL.parse(attributeOf(node, 'href') ?? '', baseUrl)?.href;
}

export const linkedStylesheets = (state: RecordedState): string[] =>
  state.nodes.flatMap((node) => stylesheetUrlOf(node, state) ?? []);

/** `successors` maps the addresses of stylesheets to those that take their places. */
export function withStylesheets(state: RecordedState, successors: ReadonlyMap<string, string>): RecordedState {
  const nodes = state.nodes.map((node) => {
    const successor = successors.get(stylesheetUrlOf(node, state) ?? '');
    if (successor === undefined || !('tag' in node)) return node;
    const others = (node.attributes ?? []).filter(([name]) => name !== 'href');
    return { ...node, attributes: [...others, ['href', successor] as [string, string]] };
  });
  return { ...state, nodes };
}
