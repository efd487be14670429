// Anyone may have written a recording. This takes out of a state what could run or connect, and keeps its elements and
// the names of their attributes, which selectors may need. The content policy and the filter of requests stand behind it.
import type { RecordedElement, RecordedState } from '../../contracts/recording.ts';
import { isScriptUrl } from '../../urls/scheme.ts';

type Attribute = NonNullable<RecordedElement['attributes']>[number];

/** The hash of `integrity` is that of the recorded build's file. */
const EMPTIED = /^(on.+|srcdoc|http-equiv|ping|attributionsrc|integrity|nonce)$/i;
/** Each of these would ask for something else than a stylesheet. */
const LINK_TYPE = /^(stylesheet|alternate)$/i;

function disarmedAttribute(tag: string, [name, value, ...namespace]: Attribute): Attribute {
  if (EMPTIED.test(name) || (tag === 'script' && /^(src|(xlink:)?href)$/i.test(name))) return [name, '', ...namespace];
  if (tag === 'link' && name.toLowerCase() === 'rel')
    return [
      name,
      value
        .split(/\s+/)
        .filter((type) => LINK_TYPE.test(type))
        .join(' '),
      ...namespace,
    ];
  return [name, isScriptUrl(value) ? 'javascript:' : value, ...namespace];
}

export function disarmed(state: RecordedState): RecordedState {
  const tagOf = (index = -1): string => {
    const node = state.nodes[index];
    return node && 'tag' in node ? node.tag.toLowerCase().replace(/.*:/, '') : '';
  };
  const nodes = state.nodes.map((node, index) => {
    if ('text' in node) return tagOf(node.parent) === 'script' ? { ...node, text: '' } : node;
    if ('shadow' in node) return node;
    return { ...node, attributes: node.attributes?.map((each) => disarmedAttribute(tagOf(index), each)) };
  });
  return { ...state, nodes };
}
