// A held moment as the nodes and stylesheets of a state.
import type { StoredElement, StoredState } from '../../contracts/recording.ts';
import { hashOf, mix } from '../newness/features.ts';
import type { Copy } from './mirror.ts';
import type { Moment } from './moments.ts';
import { isBlobSheet, isEdited, scriptedCssOf } from './sheet-edits.ts';

type Written = Pick<StoredState, 'parts' | 'nodes' | 'depths' | 'sheets' | 'adopted'>;

function cssOf(sheet: CSSStyleSheet, { cssBySheet }: Moment): string {
  if (!cssBySheet.has(sheet)) cssBySheet.set(sheet, scriptedCssOf(sheet));
  return cssBySheet.get(sheet) as string;
}

/** Of its tree, and of the rules that scripts have made. It tells a known moment without writing it out. */
export function hashOfMoment(moment: Moment): number {
  let { hash } = moment.root;
  const add = (sheet: CSSStyleSheet): void => void (hash = mix(hash, hashOf(cssOf(sheet, moment))));
  function addSheetsIn({ element, sheets, elements, holdsSheets }: Copy): void {
    if (!holdsSheets) return;
    sheets?.filter((sheet) => !element || isBlobSheet(sheet) || isEdited(sheet)).forEach(add);
    elements.forEach(addSheetsIn);
  }
  addSheetsIn(moment.root);
  moment.adopted.forEach(add);
  return hash;
}

export function writeMoment(moment: Moment): Written {
  const { root, focused } = moment;
  const { parts, nodes, depths }: Written = { parts: [], nodes: [], depths: [] };
  const partIndexes = new Map<StoredElement, number>();
  const sheets: string[] = [];
  const sheetIndexes = new Map<CSSStyleSheet, number>();

  function indexesOf(some: CSSStyleSheet[] = []): number[] | undefined {
    for (const sheet of some)
      if (!sheetIndexes.has(sheet)) sheetIndexes.set(sheet, sheets.push(cssOf(sheet, moment)) - 1);
    return some.length > 0 ? some.map((sheet) => sheetIndexes.get(sheet) as number) : undefined;
  }

  function withRules(element: StoredElement, sheet: CSSStyleSheet): StoredElement {
    if (isBlobSheet(sheet)) return { ...element, css: cssOf(sheet, moment) };
    return isEdited(sheet) ? { ...element, addedCss: cssOf(sheet, moment) } : element;
  }

  function partOf({ node, element, sheets: own }: Copy): number {
    if (!element) return parts.push({ shadow: (node as ShadowRoot).mode, adopted: indexesOf(own) }) - 1;
    let part = own?.[0] ? withRules(element, own[0]) : element;
    if (node === focused) part = { ...part, states: [...(part.states ?? []), 'focus'] };
    let index = partIndexes.get(part);
    if (index === undefined) partIndexes.set(part, (index = parts.push(part) - 1));
    return index;
  }

  function write(copy: Copy, depth: number): void {
    depths[nodes.push(partOf(copy)) - 1] = depth;
    const { children } = copy;
    for (let at = 0; at < children.length; at++) {
      const child = children[at] as Copy | string;
      if (typeof child === 'string') depths[nodes.push(child) - 1] = depth + 1;
      else write(child, depth + 1);
    }
  }

  write(root, 0);
  const adopted = indexesOf(moment.adopted);
  return { parts, nodes, depths, adopted, sheets: sheets.length > 0 ? sheets : undefined };
}
