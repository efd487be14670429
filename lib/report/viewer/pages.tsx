import type { ComponentChildren, VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import type { JobName } from '../../contracts/job-name.ts';
import { spellSide } from '../../jobs/change/change-lines.ts';
import { formatCount } from '../../text/figures.ts';
import type { PageRow } from '../formats/html/blocks.ts';
import { pageFigures } from '../model/counts.ts';
import { drawn } from './inline.tsx';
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

function figureColumn(
  key: string,
  label: ComponentChildren,
  figureOf: (page: NumberedPage) => number,
): Column<NumberedPage> {
  // A page that only one side has was compared with nothing, so it has no zero.
  const cell = (page: NumberedPage): string =>
    page.status === 'ok' && !page.onlyIn ? formatCount(figureOf(page)) : '';
  return { key, label, numeric: true, sortBy: figureOf, cell };
}

const matchColumns = (model: Model): Column<NumberedPage>[] =>
  pageFigures(model).map(({ heading }, at) =>
    figureColumn(`matches${at || ''}`, drawn(heading, model), ({ figures }) => figures[at] ?? 0),
  );

const JOB_COLUMNS: Record<JobName, (model: Model) => Column<NumberedPage>[]> = {
  count: matchColumns,
  explain: matchColumns,
  judge: () => [],
  change: () => [figureColumn('changed', 'Changed elements', ({ changedCount = 0 }) => changedCount)],
};

function columnsFor(model: Model): Column<NumberedPage>[] {
  return [
    {
      key: 'url',
      label: 'Page',
      sortBy: ({ url }) => url,
      cell: ({ index, url, title, problem, isOnlyRecorded, onlyIn }) => (
        <>
          <a href={linkTo('page', { id: index })}>{shortUrl(url, model.origin)}</a>{' '}
          {isOnlyRecorded && <span class="tag">recorded only</span>}
          {onlyIn && <span class="tag">{spellSide(onlyIn)}</span>}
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
    ...JOB_COLUMNS[model.job](model),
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
