// The document that the probe inspects: the frame's own, or with `--static` one that was only parsed.

export interface InspectedDocument {
  document: Document;
  url: string;
  baseUrl: string;
  /** False spares looking at every element for one. */
  mayHaveShadowRoots: boolean;
}

let parsed: InspectedDocument | undefined;

export function inspectInstead(other: InspectedDocument): void {
  parsed = other;
}

export function inspected(): InspectedDocument {
  if (parsed) return parsed;
  const baseUrl = Reflect.get(Node.prototype, 'baseURI', document);
  return { document, url: location.href, baseUrl, mayHaveShadowRoots: true };
}

/** A document that was only parsed has no styles and no boxes. */
export function hasLayout(): boolean {
  return parsed === undefined;
}
