import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import type { JobName } from '../../contracts/job-name.ts';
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

function figureColumn(key: string, label: string, figureOf: (page: NumberedPage) => number): Column<NumberedPage> {
  const cell = (page: NumberedPage): string => (page.status === 'ok' ? formatCount(figureOf(page)) : '');
  return { key, label, numeric: true, sortBy: figureOf, cell };
}

const MATCH_COLUMNS = [figureColumn('matches', 'Matches', ({ matchCount }) => matchCount)];
const JOB_COLUMNS: Record<JobName, Column<NumberedPage>[]> = {
  count: MATCH_COLUMNS,
  explain: MATCH_COLUMNS,
  judge: [],
  change: [figureColumn('changed', 'Changed elements', ({ changedCount = 0 }) => changedCount)],
};

function columnsFor({ origin, job }: Model): Column<NumberedPage>[] {
  return [
    {
      key: 'url',
      label: 'Page',
      sortBy: ({ url }) => url,
      cell: ({ index, url, title, problem, isOnlyRecorded }) => (
        <>
          <a href={linkTo('page', { id: index })}>{shortUrl(url, origin)}</a>{' '}
          {isOnlyRecorded && <span class="tag">recorded only</span>}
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
    ...JOB_COLUMNS[job],
  ];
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
