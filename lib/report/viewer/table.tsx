// A table that is searched, filtered and sorted through the address, and shows its rows a batch at a time.
import type { ComponentChildren, VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import { countOf, formatCount } from '../../text/figures.ts';
import { useRemembered } from './memory.ts';
import { updateParams, type Route } from './route.ts';

export interface Column<Row> {
  key: string;
  label: ComponentChildren;
  cell(row: Row): ComponentChildren;
  sortBy?(row: Row): string | number;
  numeric?: boolean;
  /** Left out on a narrow screen. */
  minor?: boolean;
}

export interface Filter<Row> {
  key: string;
  label: string;
  /** Each value with its label. */
  choices: [string, string][];
  accepts(row: Row, value: string): boolean;
}

interface TableProps<Row> {
  /** Tells it from the other tables of its view. */
  name?: string;
  rows: Row[];
  columns: Column<Row>[];
  batch?: number;
  /** Without it the headings are no buttons. A column's key, with `-` before it for descending. */
  sort?: string;
}

export function choicesOf(values: readonly string[]): [string, string][] {
  return values.map((value) => [value, value]);
}

function classOf<Row>({ numeric, minor }: Column<Row>): string {
  return `${numeric ? 'numeric' : ''} ${minor ? 'minor' : ''}`;
}

function Heading<Row>({ column, sort }: { column: Column<Row>; sort: string | undefined }): VNode {
  const { key, label, numeric } = column;
  const order = sort === key ? 'ascending' : sort === `-${key}` ? 'descending' : undefined;
  const descendNext = order ? order === 'ascending' : numeric;
  return (
    <th scope="col" class={classOf(column)} aria-sort={order}>
      {sort !== undefined && column.sortBy ? (
        <button onClick={() => updateParams({ sort: descendNext ? `-${key}` : key })}>{label}</button>
      ) : (
        label
      )}
    </th>
  );
}

export function ShowMore({ left, onClick }: { left: number; onClick: () => void }): VNode | null {
  if (left <= 0) return null;
  return (
    <button class="more" onClick={onClick}>
      Show more <span class="quiet">({formatCount(left)} left)</span>
    </button>
  );
}

/** How many rows are shown, and what shows more. */
export function useShownCount(name: string, batch: number, more = Math.max(batch, 100)): [number, () => void] {
  const [shownCount, setShownCount] = useRemembered(`rows ${name}`, batch);
  return [shownCount, () => setShownCount(shownCount + more)];
}

export function Table<Row>({ name = '', rows, columns, sort, batch = 100 }: TableProps<Row>): VNode {
  const [shownCount, showMore] = useShownCount(name, batch);
  return (
    <div class="card table">
      <table>
        <thead>
          <tr>
            {columns.map((column) => (
              <Heading column={column} sort={sort} />
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.slice(0, shownCount).map((row) => (
            <tr>
              {columns.map((column) => (
                <td class={classOf(column)}>{column.cell(row)}</td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
      <ShowMore left={rows.length - shownCount} onClick={showMore} />
    </div>
  );
}

function sorted<Row>(rows: Row[], columns: Column<Row>[], sort: string): Row[] {
  const column = columns.find(({ key }) => key === sort.replace(/^-/, ''));
  if (!column) return rows;
  const direction = sort.startsWith('-') ? -1 : 1;
  return rows
    .map((row) => ({ row, value: column.sortBy?.(row) ?? 0 }))
    .sort((a, b) => direction * (a.value < b.value ? -1 : Number(a.value > b.value)))
    .map(({ row }) => row);
}

interface TableViewProps<Row> extends TableProps<Row> {
  title: string;
  noun: string;
  filters: Filter<Row>[];
  textOf: (row: Row) => string;
  /** Goes on from the count of the rows that were found. */
  describe?: (found: Row[]) => string;
  params: Route['params'];
}

export function TableView<Row>({
  title,
  noun,
  rows,
  columns,
  filters,
  textOf,
  describe,
  params,
  ...table
}: TableViewProps<Row>): VNode {
  const sort = params.sort ?? table.sort ?? '';
  const ordered = useMemo(() => sorted(rows, columns, sort), [rows, sort]);
  const words = (params.q ?? '').toLowerCase().split(/\s+/).filter(Boolean);
  const found = ordered.filter((row) => {
    if (!filters.every((filter) => !params[filter.key] || filter.accepts(row, params[filter.key] ?? ''))) return false;
    const text = words.length > 0 ? textOf(row).toLowerCase() : '';
    return words.every((word) => text.includes(word));
  });
  return (
    <>
      <div class="heading">
        <h1>{title}</h1>
        <p class="quiet" role="status">
          {found.length < rows.length && `${formatCount(found.length)} of `}
          {countOf(rows.length, noun)}
          {describe?.(found)}
        </p>
      </div>
      <div class="controls" role="search">
        <input
          type="search"
          aria-label={`Search ${title.toLowerCase()}`}
          placeholder={`Search ${title.toLowerCase()}`}
          value={params.q ?? ''}
          onInput={({ currentTarget }) => updateParams({ q: currentTarget.value })}
        />
        {filters.map(({ key, label, choices }) => (
          <select
            aria-label={label}
            value={params[key] ?? ''}
            onChange={({ currentTarget }) => updateParams({ [key]: currentTarget.value })}
          >
            <option value="">Any {label.toLowerCase()}</option>
            {choices.map(([value, text]) => (
              <option value={value}>{text}</option>
            ))}
          </select>
        ))}
      </div>
      {found.length > 0 ? <Table rows={found} columns={columns} sort={sort} /> : <p class="note">Nothing found.</p>}
    </>
  );
}
