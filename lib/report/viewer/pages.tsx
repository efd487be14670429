import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import { formatCount } from '../../text/figures.ts';
import type { PageRow } from '../formats/html/blocks.ts';
import { Badge } from './labels.tsx';
import { type Model, shortUrl, type ViewProps } from './model.ts';
import { linkTo } from './route.ts';
import { choicesOf, type Column, type Filter, TableView } from './table.tsx';

type NumberedPage = PageRow & { index: number };

const FILTERS: Filter<NumberedPage>[] = [
  {
    key: 'status',
    label: 'Status',
    choices: choicesOf(['ok', 'failed', 'skipped', 'with warnings']),
    accepts: ({ status, warningCount }, is) => (is === 'with warnings' ? warningCount > 0 : status === is),
  },
];

function columnsFor({ origin, isCountRun, change }: Model): Column<NumberedPage>[] {
  const columns: Column<NumberedPage>[] = [
    {
      key: 'url',
      label: 'Page',
      sortBy: ({ url }) => url,
      cell: ({ index, url, title, problem }) => (
        <>
          <a href={linkTo('page', { id: index })}>{shortUrl(url, origin)}</a>
          <span class="context">{problem?.message ?? title}</span>
        </>
      ),
    },
    { key: 'status', label: 'Status', sortBy: ({ status }) => status, cell: ({ status }) => <Badge tone={status} /> },
    {
      key: 'warnings',
      label: 'Warnings',
      numeric: true,
      minor: true,
      sortBy: ({ warningCount }) => warningCount,
      cell: ({ warningCount }) => formatCount(warningCount),
    },
    {
      key: change ? 'changed' : 'matches',
      label: change ? 'Changed elements' : 'Matches',
      numeric: true,
      sortBy: ({ matchCount, changedCount }) => changedCount ?? matchCount,
      cell: ({ matchCount, changedCount, status }) => (status === 'ok' ? formatCount(changedCount ?? matchCount) : ''),
    },
  ];
  return isCountRun || change ? columns : columns.slice(0, -1);
}

export function PageList({ model, params }: ViewProps): VNode {
  const rows = useMemo(() => model.pages.map((page, index) => ({ ...page, index })), [model]);
  return (
    <TableView
      title="Pages"
      noun="page"
      rows={rows}
      columns={columnsFor(model)}
      filters={FILTERS}
      textOf={({ url, title, problem }) => `${shortUrl(url, '')} ${title} ${problem?.message ?? ''}`}
      params={params}
    />
  );
}
