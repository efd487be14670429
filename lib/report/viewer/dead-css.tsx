// The overview's tables of where the dead CSS was written, and of the code that keeps the rest alive.
import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import { DEAD_DEFINITIONS_TITLE, type DeadDefinition, deadDefinitions } from '../model/dead-definitions.ts';
import { type DeadRule, deadRules, mapAdvice, SHARED_LINE } from '../model/dead-rules.ts';
import { countOf, formatBytes, formatCount } from '../../text/figures.ts';
import { evidencePlace, formatPlace, selectorText } from '../model/places.ts';
import { type SourceTotal, sourceTotals } from '../model/source-totals.ts';
import { type EvidenceTotal, IGNORE_CAVEAT, topEvidence } from '../model/top-evidence.ts';
import { Badge, STRENGTH_MEANINGS, UsageBar } from './labels.tsx';
import type { Model, SheetRow } from './model.ts';
import { linkTo } from './route.ts';
import { type Column, Table } from './table.tsx';

const LISTED_FILES = 8;
const LISTED_RULES = 5;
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

/** The files without dead rules come last, and wait behind "Show more". */
function SourceTable({ label, totals }: { label: string; totals: SourceTotal[] }): VNode | null {
  if (totals.length === 0) return null;
  const deadCount = totals.filter(({ usage }) => usage.unused.rules > 0).length;
  return <Table rows={totals} columns={sourceColumns(label)} batch={Math.min(Math.max(deadCount, 1), LISTED_FILES)} />;
}

const RULE_COLUMNS: Column<DeadRule<SheetRow>>[] = [
  {
    key: 'rule',
    label: 'Rule',
    cell: ({ rule, sheet }) => (
      <>
        <a class="code" href={linkTo('stylesheet', { id: sheet.index, rule: sheet.rules.indexOf(rule) })}>
          {selectorText(rule)}
        </a>
        {rule.atRules.length > 0 && <span class="context">{rule.atRules.join(' ')}</span>}
      </>
    ),
  },
  {
    key: 'place',
    label: 'Place',
    cell: ({ place, isOnSharedLine }) => (
      <>
        <span class="place">{formatPlace(place)}</span>
        {isOnSharedLine && <span class="context">{SHARED_LINE}</span>}
      </>
    ),
  },
  { key: 'bytes', label: 'Size', numeric: true, cell: ({ rule }) => formatBytes(rule.bytes) },
];

export function SourceFiles({ model: { sheets } }: { model: Model }): VNode {
  const totals = useMemo(() => sourceTotals(sheets), [sheets]);
  const rules = useMemo(() => deadRules(sheets, 'unused'), [sheets]);
  const advice = mapAdvice(sheets, (name) => name).join(' ');
  const isMixed = rules[0]?.isDependency !== rules.at(-1)?.isDependency;
  return (
    <>
      {advice && <p class="quiet">{advice}</p>}
      {totals.length > 0 && <h2>By source file</h2>}
      <SourceTable label="File" totals={totals.filter((each) => !each.isDependency)} />
      <SourceTable label="Dependency" totals={totals.filter((each) => each.isDependency)} />
      {rules.length > 0 && (
        <>
          <h2>Largest unused rules{isMixed && ', your own first'}</h2>
          <Table rows={rules} columns={RULE_COLUMNS} batch={LISTED_RULES} />
        </>
      )}
    </>
  );
}

const DEFINITION_COLUMNS: Column<DeadDefinition>[] = [
  { key: 'name', label: 'Name', cell: ({ label }) => <code>{label}</code> },
  { key: 'place', label: 'Place', cell: ({ places }) => <span class="place">{places}</span> },
  { key: 'bytes', label: 'Size', numeric: true, cell: ({ bytes }) => formatBytes(bytes) },
];

export function DeadDefinitions({ model }: { model: Model }): VNode | null {
  const definitions = useMemo(() => deadDefinitions(model), [model]);
  if (definitions.length === 0) return null;
  return (
    <>
      <h2>{DEAD_DEFINITIONS_TITLE}</h2>
      <Table rows={definitions} columns={DEFINITION_COLUMNS} batch={LISTED_RULES} />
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
  const hasStrengths = totals.some(({ evidence }) => evidence.strength);
  const columns = evidenceColumns(model.origin).filter(({ key }) => hasStrengths || key !== 'strength');
  return (
    <>
      <h2>Code that keeps the most CSS alive</h2>
      <p class="quiet">
        If an expression never adds a class, set its line aside with <code>--ignore-evidence FILE:LINE</code> and audit
        again. {IGNORE_CAVEAT}
      </p>
      <Table rows={totals} columns={columns} batch={LISTED_EXPRESSIONS} />
    </>
  );
}
