// A held moment as the nodes and stylesheets of a state.
import type { RecordedElement, RecordedNode, RecordedState } from '../../contracts/recording.ts';
import { hashOf, mix } from '../newness/features.ts';
import type { Copy } from './mirror.ts';
import type { Moment } from './moments.ts';
import { isBlobSheet, isEdited, scriptedCssOf } from './sheet-edits.ts';

type Written = Pick<RecordedState, 'nodes' | 'sheets' | 'adopted'> & { hash: number };

export function writeMoment({ root, focused, adopted, earlierCss }: Moment): Written {
  const nodes: RecordedNode[] = [];
  const sheets: string[] = [];
  const indexes = new Map<CSSStyleSheet, number>();
  let { hash } = root;

  function textOf(sheet: CSSStyleSheet): string {
    const css = earlierCss.get(sheet) ?? scriptedCssOf(sheet);
    hash = mix(hash, hashOf(css));
    return css;
  }

  function indexesOf(some: CSSStyleSheet[] = []): number[] | undefined {
    for (const sheet of some) if (!indexes.has(sheet)) indexes.set(sheet, sheets.push(textOf(sheet)) - 1);
    return some.length > 0 ? some.map((sheet) => indexes.get(sheet) as number) : undefined;
  }

  function rulesOf(sheet: CSSStyleSheet): Partial<RecordedElement> {
    if (isBlobSheet(sheet)) return { css: textOf(sheet) };
    return isEdited(sheet) ? { addedCss: textOf(sheet) } : {};
  }

  function write({ node, element, sheets: own, children }: Copy, parent?: number): void {
    const at = nodes.length;
    if (element) {
      const { tag, namespace, attributes, states, css } = element;
      const written: RecordedElement = { parent, tag, namespace, attributes, states, css };
      if (own?.[0]) Object.assign(written, rulesOf(own[0]));
      if (node === focused) written.states = [...(states ?? []), 'focus'];
      nodes.push(written);
    } else nodes.push({ parent: parent ?? 0, shadow: (node as ShadowRoot).mode, adopted: indexesOf(own) });
    for (let index = 0; index < children.length; index++) {
      const child = children[index] as Copy | string;
      if (typeof child === 'string') nodes.push({ parent: at, text: child });
      else write(child, at);
    }
  }

  write(root);
  const adoptedIndexes = indexesOf(adopted);
  return { nodes, adopted: adoptedIndexes, sheets: sheets.length > 0 ? sheets : undefined, hash };
}
