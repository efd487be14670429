import { read, selectAll } from './trees.ts';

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

/** What could mark the page as a bot wall. Undefined for a page that has too much content to be one. */
export function botWallSigns(selectors: string[]): WallSigns | undefined {
  const body = read(Document, document, 'body') as HTMLElement | null;
  if (!body || body.getElementsByTagName('*').length > MAX_WALL_ELEMENTS) return undefined;
  const text = tidy(body.innerText);
  if (text.length > MAX_WALL_TEXT_LENGTH) return undefined;
  return {
    title: tidy(read(Document, document, 'title')),
    headings: [...selectAll(document, 'h1, h2')].map(({ textContent }) => tidy(textContent)),
    text,
    matched: selectors.filter((selector) => selectAll(document, selector).length > 0),
  };
}
