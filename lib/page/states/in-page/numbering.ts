// Numbers a frame's elements, so that states can be planned outside the page.
import type { Query } from '../../../css/query.ts';
import { attributeOf, classesIn } from '../../../browser/in-page/dom/attributes.ts';
import { layoutParentOf } from '../../../browser/in-page/dom/geometry.ts';
import { allTrees, read, selectEverywhere } from '../../../browser/in-page/dom/trees.ts';
import { selectAny } from '../../../browser/in-page/matching/queries.ts';

/** By an element's number, that of its parent in the flat tree and of its sibling before. -1 if it has none. */
export interface ElementTree {
  parents: number[];
  previous: number[];
  /** All that any element has. */
  classes: string[];
  ids: string[];
  tags: string[];
  /** Of the frame's viewport, in pixels. */
  size: { width: number; height: number };
}

let elements: Element[] = [];
let numbers = new Map<Element | null | undefined, number>();

export const numberedElements = (): readonly Element[] => elements;

/** -1 for an element that came later. */
export const numberOf = (element: Element | null | undefined): number => numbers.get(element) ?? -1;

export function numberElements(): ElementTree {
  elements = selectEverywhere('*');
  numbers = new Map(elements.map((element, index) => [element, index]));
  const classTexts = new Set(elements.map((element) => attributeOf(element, 'class')));
  return {
    parents: elements.map((element) => numberOf(layoutParentOf(element))),
    previous: elements.map((element) => numberOf(read(Element, element, 'previousElementSibling'))),
    classes: [...new Set([...classTexts].flatMap(classesIn))],
    ids: elements.flatMap((element) => attributeOf(element, 'id') ?? []),
    tags: [...new Set(elements.map((element) => read(Element, element, 'localName')))],
    size: { width: innerWidth, height: innerHeight },
  };
}

/** The numbers of each query's elements, in any tree. None for one that the browser cannot read. */
export function numbersMatching(queries: Query[]): number[][] {
  const places = allTrees().map((tree) => ({ tree, parent: tree }));
  return queries.map((query) => {
    try {
      return selectAny(places, [query])
        .map(numberOf)
        .filter((number) => number >= 0);
    } catch {
      return [];
    }
  });
}

/** The declarations of `style` attributes that read custom properties, each with a selector for its elements. */
export function inlineReaders(): [selector: string, declarations: [property: string, value: string][]][] {
  const texts = new Set(selectEverywhere('[style*="var(" i]').map((each) => attributeOf(each, 'style') ?? ''));
  return [...texts].map((text) => {
    const { style } = new Image();
    style.cssText = text;
    // A longhand of a shorthand with `var()` has no value of its own.
    return [`[style=${CSS.escape(text)}]`, [...style].map((name) => [name, style.getPropertyValue(name) || text])];
  });
}
