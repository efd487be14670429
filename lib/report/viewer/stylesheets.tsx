import type { VNode } from 'preact';
import { countOf, formatBytes, formatCount, formatShareOf } from '../../text/figures.ts';
import { SHARES } from '../../verdicts/shares.ts';
import { shareName } from '../model/verdict-wording.ts';
import { NotFound, UsageBar } from './labels.tsx';
import type { SheetRow, ViewProps } from './model.ts';
import { linkTo, updateParams } from './route.ts';
import { Source } from './source.tsx';
import { type Column, TableView } from './table.tsx';
import { useSource } from './unpack.ts';

const SHEET_COLUMNS: Column<SheetRow>[] = [
  {
    key: 'name',
    label: 'Stylesheet',
    sortBy: ({ name }) => name,
    cell: ({ index, name, usage, pageCount }) => (
      <>
        <a href={linkTo('stylesheet', { id: index })}>{name}</a>
        <span class="context">
          {countOf(usage.total.rules, 'rule')}, on {countOf(pageCount, 'page')}
        </span>
      </>
    ),
  },
  { key: 'usage', label: 'Use', minor: true, cell: ({ usage }) => <UsageBar usage={usage} /> },
  {
    key: 'size',
    label: 'Size',
    numeric: true,
    minor: true,
    sortBy: ({ bytes }) => bytes,
    cell: ({ bytes }) => formatBytes(bytes),
  },
  {
    key: 'probablyUnused',
    label: 'Probably unused',
    numeric: true,
    minor: true,
    sortBy: ({ usage }) => usage.probablyUnused.bytes,
    cell: ({ usage }) => formatBytes(usage.probablyUnused.bytes),
  },
  {
    key: 'unused',
    label: 'Unused',
    numeric: true,
    sortBy: ({ usage }) => usage.unused.bytes,
    cell: ({ usage: { unused, total } }) => (
      <>
        {formatBytes(unused.bytes)} <span class="context">{formatShareOf(unused.bytes, total.bytes)} in rules</span>
      </>
    ),
  },
];

export function StylesheetList({ model, params }: ViewProps): VNode {
  return (
    <TableView
      title="Stylesheets"
      noun="stylesheet"
      rows={model.sheets}
      columns={SHEET_COLUMNS}
      filters={[]}
      sort="-unused"
      textOf={({ name }) => name}
      params={params}
    />
  );
}

export function StylesheetDetail({ model, params }: ViewProps): VNode {
  const index = Number(params.id);
  const text = useSource(index);
  const sheet = model.sheets[index];
  if (!sheet) return <NotFound what="stylesheet" />;
  const { usage } = sheet;
  return (
    <>
      <div class="heading">
        <h1>{sheet.name}</h1>
        <p class="quiet">
          {formatBytes(sheet.bytes)}, on {countOf(sheet.pageCount, 'page')}.{' '}
          <a href={linkTo('selectors', { stylesheet: index })}>Search its selectors</a>
        </p>
      </div>
      <div class="chips" role="group" aria-label="Rules to show">
        <button aria-pressed={!params.only} onClick={() => updateParams({ only: undefined })}>
          All {countOf(usage.total.rules, 'rule')}
        </button>
        {SHARES.filter((status) => usage[status].rules > 0).map((status) => (
          <button class={status} aria-pressed={params.only === status} onClick={() => updateParams({ only: status })}>
            <i class="dot" /> {formatCount(usage[status].rules)} {shareName(status)}
          </button>
        ))}
      </div>
      {text === null && <p class="note">To stay small, this report leaves out this stylesheet's text.</p>}
      {typeof text === 'string' && <Source sheet={sheet} text={text} only={params.only} target={Number(params.rule)} />}
    </>
  );
}
