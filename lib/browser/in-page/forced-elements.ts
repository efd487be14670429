// The elements that are to be put into a state such as `:hover`. Only an engine can do that, and it fetches them here.
let forced: Element[] = [];

export function setForcedElements(elements: Element[]): void {
  forced = elements;
}

export const forcedElements = (): Element[] => forced;
