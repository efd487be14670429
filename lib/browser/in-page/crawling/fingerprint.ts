// What a crawl needs to tell whether a page brings something new.
import type { PageResult } from '../../../contracts/results/page-result.ts';
import { mixIn } from './identity.ts';
import { isA } from '../dom/node-types.ts';
import { allTrees, read, selectAll } from '../dom/trees.ts';

const MAX_MARKUP_HASHES = 5000;
/** Clock times, durations and years differ between two loads of a page, or two sheets of a calendar. */
const TIME = /\d+([:.]\d+)+|\b(19|20)\d\d\b/g;
const WORD = /[\p{L}\p{N}]+/gu;
/** The words of links are left out, since a pager or a sortable heading has others on each page. */
const NO_TEXT = /^(script|style|noscript|a)$/;

/** Generated names such as `post-17` and `css-1x9f` count as one. */
const withoutNumbers = (name: string): string =>
  name
    .split('-')
    .map((part) => (/\d/.test(part) ? '0' : part))
    .join('-');

/** `<ul><li class="row odd" hidden>` gives `ul>li`, `li.row`, `li.odd`, `li[class]` and `li[hidden]`. */
function markupOf(element: Element, tag: string): string[] {
  const parent = read(Node, element, 'parentElement');
  return [
    `${parent ? read(Element, parent, 'localName') : ''}>${tag}`,
    ...Array.from(read(Element, element, 'classList'), (name) => `${tag}.${name}`),
    ...Element.prototype.getAttributeNames.call(element).map((name) => `${tag}[${name}]`),
  ];
}

/** Neither part depends on order, so a list that is sorted anew has the same fingerprint. */
export function fingerprint(): NonNullable<PageResult['fingerprint']> {
  const [markup, texts] = [new Set<string>(), new Set<string>()];
  for (const element of allTrees().flatMap((tree) => [...selectAll(tree, '*')])) {
    const tag = read(Element, element, 'localName');
    for (const part of markupOf(element, tag)) markup.add(part);
    if (NO_TEXT.test(tag)) continue;
    for (let node = read(Node, element, 'firstChild'); node; node = read(Node, node, 'nextSibling')) {
      if (isA(Text, node)) texts.add(node.data);
    }
  }
  const hashes = new Set(Array.from(markup, (part) => mixIn(0, withoutNumbers(part))));
  const words = new Set([...texts].join(' ').replace(TIME, ' ').match(WORD));
  return { markup: [...hashes].slice(0, MAX_MARKUP_HASHES), text: mixIn(0, [...words].sort().join(' ')) };
}
