// The overview's tables of where the dead CSS was written, and of the code that keeps the rest alive.
import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import { lacksSources } from '../../dead-rules.ts';
import { countOf, formatBytes, formatCount } from '../../figures.ts';
import { evidencePlace, MAP_ADVICE } from '../../places.ts';
import { hasSources, type SourceTotal, sourceTotals } from '../../source-totals.ts';
import { type EvidenceTotal, topEvidence } from '../../top-evidence.ts';
import { Badge, STRENGTH_MEANINGS, UsageBar } from './labels.tsx';
import type { Model } from './model.ts';
import { linkTo } from './route.ts';
import { type Column, Table } from './table.tsx';

const LISTED_FILES = 8;
const LISTED_EXPRESSIONS = 5;

const sourceColumns = (label: string): Column<SourceTotal>[] => [
  {
    key: 'name',
    label,
    cell: ({ name, isAllUnused }) => (
      <>
        <a href={linkTo('selectors', { file: name })}>{name}</a>{' '}
        {isAllUnused && <Badge tone="unused">all unused</Badge>}
      </>
    ),
  },
  { key: 'usage', label: 'Use', minor: true, cell: ({ usage }) => <UsageBar usage={usage} /> },
  {
    key: 'unused',
    label: 'Unused',
    numeric: true,
    cell: ({ usage: { unused, total } }) => (
      <>
        {formatBytes(unused.bytes)}
        <span class="context">
          {formatCount(unused.rules)} of {countOf(total.rules, 'rule')}
        </span>
      </>
    ),
  },
];

export function SourceFiles({ model: { stylesheets } }: { model: Model }): VNode {
  const totals = useMemo(() => (hasSources(stylesheets) ? sourceTotals(stylesheets) : []), [stylesheets]);
  const [own, dependencies] = [totals.filter((each) => !each.isDependency), totals.filter((each) => each.isDependency)];
  return (
    <>
      {lacksSources(stylesheets) && <p class="quiet">{MAP_ADVICE}</p>}
      {totals.length > 0 && <h2>By source file</h2>}
      {own.length > 0 && <Table rows={own} columns={sourceColumns('File')} batch={LISTED_FILES} />}
      {dependencies.length > 0 && (
        <Table rows={dependencies} columns={sourceColumns('Dependency')} batch={LISTED_FILES} />
      )}
    </>
  );
}

const evidenceColumns = (origin: string): Column<EvidenceTotal>[] => [
  {
    key: 'expression',
    label: 'Expression',
    cell: ({ evidence }) => (
      <>
        <a href={linkTo('selectors', { evidence: evidencePlace(evidence, origin) })}>
          {evidencePlace(evidence, origin)}
        </a>
        <code class="context">{evidence.text}</code>
      </>
    ),
  },
  {
    key: 'strength',
    label: 'Strength',
    minor: true,
    cell: ({ evidence: { strength } }) =>
      strength && (
        <>
          <Badge tone={strength === 'guess' ? 'probablyUnused' : 'possible'}>{strength}</Badge>
          <span class="context">{STRENGTH_MEANINGS[strength]}</span>
        </>
      ),
  },
  {
    key: 'bytes',
    label: 'Keeps',
    numeric: true,
    cell: ({ bytes, rules }) => (
      <>
        {formatBytes(bytes)} <span class="context">{countOf(rules, 'rule')}</span>
      </>
    ),
  },
];

export function TopEvidence({ model }: { model: Model }): VNode | null {
  const totals = useMemo(() => topEvidence(model.stylesheets), [model]);
  if (totals.length === 0) return null;
  return (
    <>
      <h2>Code that keeps the most CSS alive</h2>
      <p class="quiet">
        If an expression never adds a class, set it aside with <code>--ignore-evidence FILE:LINE</code> and audit again.
      </p>
      <Table rows={totals} columns={evidenceColumns(model.origin)} batch={LISTED_EXPRESSIONS} />
    </>
  );
}
