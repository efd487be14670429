import { isA } from './node-types.ts';
import { selectEverywhere } from './trees.ts';

export function frameElements(): Element[] {
  return selectEverywhere('iframe, frame, object, embed');
}

/** How WebDriver gets into a frame, and the address that the frame has or was given. */
export interface FrameEntrance {
  id: Element | number;
  url: string;
}

/** An `<embed>` does not tell its window, but a window of our own origin tells its element. */
function windowIndexOf(element: Element): number | undefined {
  const { contentWindow } = element as Partial<HTMLObjectElement>;
  for (let index = 0; window[index]; index++) {
    try {
      if (window[index] === contentWindow || window[index]?.frameElement === element) return index;
    } catch {
      // That window has another origin.
    }
  }
  return undefined;
}

/**
 * One for each of `frameElements`, or null if it shows no document. WebDriver takes the element of a frame, but only the
 * window's index for an `<object>` or `<embed>`.
 */
export function frameEntrances(): (FrameEntrance | null)[] {
  return frameElements().map((element) => {
    const { contentWindow, contentDocument, srcdoc, src, data } = element as Partial<
      HTMLIFrameElement & { data: string }
    >;
    const isPlugin = isA(HTMLObjectElement, element) || isA(HTMLEmbedElement, element);
    const index = isPlugin ? windowIndexOf(element) : undefined;
    if (index === undefined && !contentWindow) return null;
    return { id: index ?? element, url: contentDocument?.URL ?? (srcdoc ? 'about:srcdoc' : (src ?? data ?? '')) };
  });
}
