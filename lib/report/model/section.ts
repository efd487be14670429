// What a report says, as plain data. The text, the Markdown and the viewer's overview each draw every kind.
import type { Report, Usage } from '../../contracts/results/report.ts';
import type { Advice } from '../../verdicts/advice.ts';
import type { Share } from '../../verdicts/shares.ts';
import type { Inline, Target } from './inline.ts';

/** Who the sections are for. A terminal gets a digest, and is read from its end. */
export interface Reader {
  medium: 'terminal' | 'comment' | 'viewer';
  /** Whether what a digest leaves out is wanted too. */
  all: boolean;
  /** Whether a person sees it scroll by, which is not so in a pipe. */
  isOnScreen?: boolean;
  /** Where the run is stored. */
  path?: string;
}

/** Rows, of which each format shows the first few. Without any, nothing of it is drawn. */
export interface Listing {
  /** A comment folds a listing that has one. It is empty where the section before it serves as its title. */
  title?: string;
  /** Whether the viewer too folds it. */
  isFolded?: boolean;
  /** How many rows a terminal shows without `--all`, and the viewer at first. Absent for all. */
  shownCount?: number;
  /** How a terminal's reader gets the rest. It is said below the rows, and by default in the title. */
  restHint?: string;
  /** The rows that were dropped from the data to keep a file small. */
  droppedCount?: number;
  /** What to know about the rows, a line each. */
  notes?: Inline[];
}

export interface Column {
  heading: Inline;
  /** A terminal puts a `size` first, so that those of all tables line up, and shortens the `name` until the rows fit. */
  role?: 'name' | 'number' | 'size';
  /** Left out on a narrow screen. */
  isMinor?: boolean;
}

export interface Row {
  cells: Inline[];
  /** What a terminal says in place of the cells, but for the size. */
  sentence?: Inline;
  /** A lesser line below it. */
  detail?: Inline;
}

export interface Table extends Listing {
  kind: 'table';
  columns: Column[];
  rows: Row[];
}

export interface List extends Listing {
  kind: 'list';
  rows: Inline[];
  /** Whether a terminal leaves out the indent. */
  isFlush?: boolean;
  /** Makes it a card in the viewer, which leads to the whole list. */
  card?: { advice: Advice; target: Target; label: string; meaning: string };
}

export interface Notices {
  kind: 'notices';
  /** Gaps make a report incomplete, and warnings do not. */
  level: 'gap' | 'warning';
  title: string;
  /** What the report may have wrong because of them. */
  risk?: string;
  ofRun: Inline[];
  /** Each message once, with the pages that have it. */
  ofPages: Listing & { rows: { message: Inline; where: Inline }[] };
}

/** Pictures to explore, which only the viewer has. */
export type Pictures = 'classes' | 'selectors' | 'changes';

export type Section =
  | { kind: 'headline'; content: Inline; basis: Inline }
  | { kind: 'figures'; usage: Usage; figures: { share: Share; amount: string; size: string; meaning: string }[] }
  /** An aside is a lesser remark on the section before it. */
  | { kind: 'text'; lines: Inline[]; isAside?: boolean }
  | Table
  | List
  | Notices
  | { kind: 'pictures'; of: Pictures }
  /** One paragraph in a terminal. */
  | { kind: 'group'; sections: Section[] };

/** A job's part of a report. */
export interface JobSections {
  headline(report: Report): Inline;
  /** The words before `14 pages`. */
  basisLead: string;
  /** What an incomplete report may have wrong. */
  risk: string;
  body(report: Report, reader: Reader): Section[];
  /** What a terminal prints last of all, where the eye is. */
  closing?(report: Report, reader: Reader): Section[];
}

/** `false` stands for what a condition left out. */
export type Maybe<Value> = Value | false;

export const present = <Value>(...values: Maybe<Value>[]): Value[] =>
  values.filter((value): value is Value => value !== false);

export const text = (...lines: Maybe<Inline>[]): Section => ({ kind: 'text', lines: present(...lines) });

export const group = (...sections: Maybe<Section>[]): Section => ({ kind: 'group', sections: present(...sections) });

export const list = (rows: Inline[], listing: Omit<List, 'kind' | 'rows'> = {}): List => ({
  kind: 'list',
  rows,
  ...listing,
});

export interface TableOf<Item> extends Omit<Table, 'kind' | 'columns' | 'rows'> {
  columns: Maybe<Column & { cell: (item: Item, index: number) => Inline }>[];
  sentence?: (item: Item) => Inline;
  detail?: (item: Item) => Inline | undefined;
}

/** @example table(pages, { title: 'Pages', columns: [{ heading: 'Page', cell: ({ url }) => page(url) }] }) */
export function table<Item>(items: readonly Item[], { sentence, detail, ...listing }: TableOf<Item>): Table {
  const columns = present(...listing.columns);
  return {
    ...listing,
    kind: 'table',
    columns: columns.map(({ cell: _cell, ...column }) => column),
    rows: items.map((item, index) => ({
      cells: columns.map(({ cell }) => cell(item, index)),
      sentence: sentence?.(item),
      detail: detail?.(item),
    })),
  };
}
