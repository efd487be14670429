// The custom properties: a list to search, and what sets and reads each.
import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import { formatCount } from '../../text/figures.ts';
import { type Share, shareOf, SHARES } from '../../verdicts/shares.ts';
import { propertyFacts, type PropertyIndex, propertyTotals } from '../model/property-facts.ts';
import { propertySections } from '../model/property-sections.ts';
import { NotFound, SHARE_CHOICES, ShareBadge } from './labels.tsx';
import type { Model, ViewProps } from './model.ts';
import { linkTo } from './route.ts';
import { Section } from './sections.tsx';
import { type Column, type Filter, TableView } from './table.tsx';
import { countsOnPages, useAllPageCounts, usePropertyIndex } from './unpack.ts';

type PropertyRow = ReturnType<typeof propertyTotals>[number] & { share: Share | undefined };

const figureColumn = (key: 'setCount' | 'readCount', label: string): Column<PropertyRow> => ({
  key,
  label,
  numeric: true,
  sortBy: (row) => row[key],
  cell: (row) => formatCount(row[key]),
});

const COLUMNS: Column<PropertyRow>[] = [
  {
    key: 'name',
    label: 'Custom property',
    sortBy: ({ name }) => name,
    cell: ({ name }) => (
      <a class="code" href={linkTo('property', { name })}>
        {name}
      </a>
    ),
  },
  {
    key: 'status',
    label: 'Status',
    minor: true,
    sortBy: ({ share }) => (share ? SHARES.indexOf(share) : SHARES.length),
    cell: ({ share, setCount }) =>
      share ? <ShareBadge share={share} /> : setCount === 0 && <span class="quiet">not set in CSS</span>,
  },
  figureColumn('setCount', 'Set'),
  figureColumn('readCount', 'Read in CSS'),
];

const FILTERS: Filter<PropertyRow>[] = [
  { key: 'status', label: 'Status', choices: SHARE_CHOICES, accepts: ({ share }, is) => share === is },
];

function rowsOf(index: PropertyIndex, { definitions = [] }: Model): PropertyRow[] {
  const shares = new Map(
    definitions.filter(({ kind }) => kind === 'custom-property').map((each) => [each.name, shareOf(each)]),
  );
  return propertyTotals(index).map((total) => ({ ...total, share: shares.get(total.name) }));
}

/** What stands in while the index is unpacked, or where the report does not hold it. */
function Missing({ index }: { index: null | undefined }): VNode {
  return (
    <>
      <h1>Custom properties</h1>
      {index === null && (
        <p class="note">
          To stay small, this report leaves them out. Ask with <code>check-css report DIR --selector=--NAME</code>.
        </p>
      )}
    </>
  );
}

export function PropertyList({ model, params }: ViewProps): VNode {
  const index = usePropertyIndex();
  const rows = useMemo(() => (index ? rowsOf(index, model) : []), [index]);
  if (!index) return <Missing index={index} />;
  return (
    <TableView
      title="Custom properties"
      noun="name"
      rows={rows}
      columns={COLUMNS}
      filters={FILTERS}
      sort="-readCount"
      textOf={({ name }) => name}
      params={params}
    />
  );
}

export function PropertyDetail({ model, params: { name = '' } }: ViewProps): VNode {
  const [index, counts] = [usePropertyIndex(), useAllPageCounts()];
  const pageIndexesOf = (selector: number): number[] =>
    countsOnPages(counts?.selectors[selector]).map(({ pageIndex }) => pageIndex);
  const facts = useMemo(() => index && propertyFacts(name, index, model, pageIndexesOf), [index, counts]);
  if (facts === null) return <Missing index={facts} />;
  if (facts && facts.setBy.length + facts.readBy.length === 0) return <NotFound what="custom property" />;
  const sections = facts ? propertySections(facts, model, { medium: 'viewer' }) : [];
  return (
    <>
      <div class="heading">
        <h1 class="code">{name}</h1>
      </div>
      {sections.map((section) => (
        <Section section={section} model={model} />
      ))}
    </>
  );
}
