import type { Paint } from '../../text/terminal.ts';
import { formatCount } from '../../text/figures.ts';

/** Without a terminal, tables are fitted to this width. */
export const PIPE_COLUMNS = 100;

export interface ListLayout {
  paint: Paint;
  columns: number;
  /** Whether lists are printed whole. */
  all: boolean;
}

/** The first items of a list, under a title that says how many there are. Nothing for an empty list. */
export function listLines<Item>(
  title: string,
  items: Item[],
  maxCount: number,
  { paint, all }: Omit<ListLayout, 'columns'>,
  linesOf: (shown: Item[]) => string[],
): string[] {
  if (items.length === 0) return [];
  const shown = all ? items : items.slice(0, maxCount);
  const count =
    shown.length < items.length ? ` (${shown.length} of ${formatCount(items.length)}; --all lists them all)` : '';
  return [paint('bold', title) + paint('dim', count), ...linesOf(shown)];
}
