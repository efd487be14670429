import { hasLayout, inspected } from '../dom/inspected.ts';
import { read, selectAll } from '../dom/trees.ts';

/** A wall says a few sentences at most. A page with more text than this is content, whatever else it holds. */
const MAX_WALL_TEXT_LENGTH = 1500;
const MAX_WALL_ELEMENTS = 400;

export interface WallSigns {
  title: string;
  headings: string[];
  text: string;
  /** Those of the given selectors that match. */
  matched: string[];
}

const tidy = (text: string | null): string => (text ?? '').replace(/\s+/g, ' ').trim();

/** Without layout, `innerText` has the scripts in it, and no space between blocks. */
function shownText(body: HTMLElement): string {
  if (hasLayout()) return body.innerText;
  const copy = body.cloneNode(true) as HTMLElement;
  for (const unseen of copy.querySelectorAll('script, style, noscript, [hidden]')) unseen.remove();
  for (const block of copy.querySelectorAll('h1, h2, p, div, br')) block.after(' ');
  return copy.textContent;
}

/** What could mark the page as a bot wall. Undefined for a page that has too much content to be one. */
export function botWallSigns(selectors: string[]): WallSigns | undefined {
  const { document } = inspected();
  const body = read(Document, document, 'body') as HTMLElement | null;
  if (!body || body.getElementsByTagName('*').length > MAX_WALL_ELEMENTS) return undefined;
  const text = tidy(shownText(body));
  if (text.length > MAX_WALL_TEXT_LENGTH) return undefined;
  return {
    title: tidy(read(Document, document, 'title')),
    headings: [...selectAll(document, 'h1, h2')].map(({ textContent }) => tidy(textContent)),
    text,
    matched: selectors.filter((selector) => selectAll(document, selector).length > 0),
  };
}
