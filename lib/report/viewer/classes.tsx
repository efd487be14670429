import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import type { JudgedClass } from '../../contracts/results/report.ts';
import { type Advice, adviceFor } from '../../verdicts/advice.ts';
import { adviceNames, adviceReason } from '../model/advice-wording.ts';
import { classQuote } from '../model/evidence-wording.ts';
import { formatCount } from '../../text/figures.ts';
import { classShare, SHARES } from '../../verdicts/shares.ts';
import { writtenInSections } from '../model/written-in.ts';
import { Gallery } from './gallery.tsx';
import { drawn } from './inline.tsx';
import { Badge, ClassLink, Facts, ImpactMeter, IMPACTS, NotFound, SHARE_CHOICES, ShareBadge } from './labels.tsx';
import type { Model, ViewProps } from './model.ts';
import { ReachedStates } from './recorded.tsx';
import { classesIn } from './selector-classes.ts';
import { EvidenceQuote, RULE_COLUMNS } from './selectors.tsx';
import { Section } from './sections.tsx';
import { choicesOf, type Column, type Filter, Table, TableView } from './table.tsx';

type ClassRow = JudgedClass & { advice: Advice; adviceName: string };

function rowOf(judged: JudgedClass, model: Model): ClassRow {
  const advice = adviceFor(judged, model.auditedPageCount);
  return { ...judged, advice, adviceName: adviceNames(model)[advice] };
}

function AdviceBadge({ advice, adviceName }: ClassRow): VNode {
  return <Badge tone={advice}>{adviceName}</Badge>;
}

const COLUMNS: Column<ClassRow>[] = [
  {
    key: 'name',
    label: 'Class',
    sortBy: ({ name }) => name.toLowerCase(),
    cell: ({ name, scripted, styled }) => (
      <>
        <ClassLink name={name} /> {scripted && <span class="tag">scripted</span>}{' '}
        {!styled && <span class="tag">not styled</span>}
      </>
    ),
  },
  {
    key: 'advice',
    label: 'Advice',
    sortBy: ({ advice }) => advice,
    cell: (row) => <AdviceBadge {...row} />,
  },
  {
    key: 'status',
    label: 'Status',
    minor: true,
    sortBy: (row) => SHARES.indexOf(classShare(row)),
    cell: (row) => <ShareBadge share={classShare(row)} />,
  },
  {
    key: 'impact',
    label: 'Impact',
    minor: true,
    sortBy: ({ impact }) => IMPACTS.indexOf(impact),
    cell: ({ impact }) => <ImpactMeter impact={impact} />,
  },
  {
    key: 'count',
    label: 'Elements',
    numeric: true,
    minor: true,
    sortBy: ({ count }) => count,
    cell: ({ count }) => formatCount(count),
  },
  {
    key: 'pages',
    label: 'Pages',
    numeric: true,
    sortBy: ({ pageCount }) => pageCount,
    cell: ({ pageCount }) => formatCount(pageCount),
  },
];

const filtersOf = (model: Model): Filter<ClassRow>[] => [
  {
    key: 'advice',
    label: 'Advice',
    choices: Object.entries(adviceNames(model)),
    accepts: (row, is) => row.advice === is,
  },
  { key: 'status', label: 'Status', choices: SHARE_CHOICES, accepts: (row, is) => classShare(row) === is },
  { key: 'impact', label: 'Impact', choices: choicesOf(IMPACTS), accepts: (row, is) => row.impact === is },
  {
    key: 'kind',
    label: 'Kind',
    choices: choicesOf(['scripted', 'styled', 'not styled']),
    accepts: ({ scripted, styled }, is) => (is === 'scripted' ? scripted : styled === (is === 'styled')),
  },
];

export function ClassList({ model, params }: ViewProps): VNode {
  const rows = useMemo(() => model.classes.map((judged) => rowOf(judged, model)), [model]);
  const filters = useMemo(() => filtersOf(model), [model]);
  return (
    <TableView
      title="Classes"
      noun="class"
      rows={rows}
      columns={COLUMNS}
      filters={filters}
      sort="-count"
      textOf={({ name }) => `.${name}`}
      params={params}
    />
  );
}

export function ClassDetail({ model, params: { name = '' } }: ViewProps): VNode {
  const index = model.classes.findIndex((judged) => judged.name === name);
  const naming = useMemo(
    () =>
      model.selectorRows.filter(
        ({ verdict: { selector } }) =>
          (selector.includes(name) || selector.includes('\\')) && classesIn(selector).includes(name),
      ),
    [name],
  );
  const judged = model.classes[index];
  if (!judged) return <NotFound what="class" />;
  const { impact, count, pageCount } = judged;
  const quote = classQuote(
    judged,
    naming.map(({ verdict }) => verdict),
  );
  return (
    <>
      <div class="heading">
        <h1 class="code">.{name}</h1>
        <p>
          <AdviceBadge {...rowOf(judged, model)} />{' '}
          <span class="quiet">{drawn(adviceReason(judged, model.auditedPageCount, model.origin), model)}</span>
        </p>
      </div>
      <Facts
        facts={{
          Status: <ShareBadge share={classShare(judged)} />,
          Impact: <ImpactMeter impact={impact} />,
          Elements: formatCount(count),
          Pages: `${formatCount(pageCount)} of ${formatCount(model.auditedPageCount)}`,
          'In stylesheets': judged.styled ? 'yes' : 'no',
          'In scripts': judged.scripted ? 'yes' : 'no',
        }}
      />
      {quote && <EvidenceQuote {...quote} model={model} />}
      {writtenInSections(`.${judged.name}`, judged).map((section) => (
        <Section section={section} model={model} />
      ))}
      <ReachedStates model={model} reached={naming.flatMap(({ verdict }) => verdict.reachedIn ?? [])} />
      {pageCount > 0 && (
        <>
          <h2>Where it is</h2>
          <Gallery model={model} kind="classes" index={index} pageCount={pageCount} outlined={name} />
        </>
      )}
      {naming.length > 0 && (
        <>
          <h2>Selectors that name it</h2>
          <Table rows={naming} columns={RULE_COLUMNS} batch={20} />
        </>
      )}
    </>
  );
}
