import type { VNode } from 'preact';
import type { Evidence } from '../../../contracts/verdict.ts';
import { STATUSES } from '../../advice.ts';
import { formatCount } from '../../figures.ts';
import { Gallery } from './gallery.tsx';
import { Badge, ClassLink, Facts, ImpactMeter, IMPACTS, NotFound, OutlineSwatch, STATUS_MEANINGS } from './labels.tsx';
import { type Model, type SelectorRow, shortUrl, type ViewProps } from './model.ts';
import { linkTo } from './route.ts';
import { classesIn, nearestClassOf } from './selector-classes.ts';
import { choicesOf, type Column, type Filter, TableView } from './table.tsx';

const MAX_STYLESHEET_CHOICES = 200;

const REASONS = new Map([
  ['state', 'It matches in another state, such as hovered, checked or open.'],
  ['transient', 'What it needs was there while the page loaded.'],
  ['script', 'A script or template names what it needs.'],
  ['other-browser', 'It is meant for another browser.'],
  ['safelist', 'It is on the safelist.'],
]);

function PlaceLink({ place: { sheet, rule, ruleIndex } }: { place: NonNullable<SelectorRow['place']> }): VNode {
  return (
    <a class="quiet place" href={linkTo('stylesheet', { id: sheet.index, rule: ruleIndex })}>
      {sheet.url === null ? 'inline' : sheet.name.slice(sheet.name.lastIndexOf('/') + 1)}:{rule.line}
    </a>
  );
}

const COLUMNS: Column<SelectorRow>[] = [
  {
    key: 'selector',
    label: 'Selector',
    sortBy: ({ verdict }) => verdict.selector,
    cell: ({ index, verdict, place }) => (
      <>
        {!place && <OutlineSwatch index={index} />}
        <a class="code" href={linkTo('selector', { id: index })}>
          {verdict.selector}
        </a>
        {place && place.rule.atRules.length > 0 && <span class="context">{place.rule.atRules.join(' ')}</span>}
      </>
    ),
  },
  {
    key: 'status',
    label: 'Status',
    sortBy: ({ verdict }) => STATUSES.indexOf(verdict.status),
    cell: ({ verdict: { status, reason } }) => (
      <span class="together">
        <Badge tone={status} /> {reason && <span class="quiet minor">{reason}</span>}
      </span>
    ),
  },
  {
    key: 'impact',
    label: 'Impact',
    minor: true,
    sortBy: ({ verdict }) => IMPACTS.indexOf(verdict.impact ?? 'none'),
    cell: ({ verdict }) => verdict.impact && <ImpactMeter impact={verdict.impact} />,
  },
  {
    key: 'place',
    label: 'Place',
    minor: true,
    sortBy: ({ index }) => index,
    cell: ({ place }) => place && <PlaceLink place={place} />,
  },
  {
    key: 'count',
    label: 'Elements',
    numeric: true,
    sortBy: ({ verdict }) => verdict.count,
    cell: ({ verdict }) => formatCount(verdict.count),
  },
  {
    key: 'pages',
    label: 'Pages',
    numeric: true,
    minor: true,
    sortBy: ({ verdict }) => verdict.pageCount,
    cell: ({ verdict }) => formatCount(verdict.pageCount),
  },
];
export const RULE_COLUMNS = COLUMNS.filter(({ key }) => key !== 'impact');
export const COUNT_COLUMNS = COLUMNS.filter(({ key }) => key !== 'place');

function filtersFor({ isCountRun, sheets }: Model): Filter<SelectorRow>[] {
  const filters: Filter<SelectorRow>[] = [
    { key: 'status', label: 'Status', choices: choicesOf(STATUSES), accepts: (row, is) => row.verdict.status === is },
    {
      key: 'reason',
      label: 'Reason',
      choices: choicesOf([...REASONS.keys()]),
      accepts: (row, is) => row.verdict.reason === is,
    },
    {
      key: 'stylesheet',
      label: 'Stylesheet',
      choices: sheets.slice(0, MAX_STYLESHEET_CHOICES).map(({ index, name }) => [String(index), name]),
      accepts: (row, is) => row.place?.sheet.index === Number(is),
    },
  ];
  return isCountRun ? filters.slice(0, -1) : filters;
}

export function SelectorList({ model, params }: ViewProps): VNode {
  return (
    <TableView
      title="Selectors"
      noun="selector"
      rows={model.selectorRows}
      columns={model.isCountRun ? COUNT_COLUMNS : RULE_COLUMNS}
      filters={filtersFor(model)}
      textOf={({ verdict, place }) => `${verdict.selector} ${place?.rule.atRules.join(' ') ?? ''}`}
      params={params}
    />
  );
}

export function EvidenceQuote({ evidence, origin }: { evidence: Evidence; origin: string }): VNode {
  return (
    <figure class="card evidence">
      <figcaption class="quiet">
        Evidence: {shortUrl(evidence.file, origin)}, line {evidence.line}
      </figcaption>
      <code>{evidence.text}</code>
    </figure>
  );
}

export function SelectorDetail({ model, params }: ViewProps): VNode {
  const row = model.selectorRows[Number(params.id)];
  if (!row) return <NotFound what="selector" />;
  const { index, verdict, place } = row;
  const { status, reason, impact, pageCount, countByView } = verdict;
  const { rule, sheet } = place ?? {};
  const names = place ? classesIn(verdict.selector) : [];
  const outlined = place && nearestClassOf(verdict.selector);
  const parent = sheet?.rules[rule?.parent ?? -1];
  const byView = model.views.map(({ browser, viewport: { width, height } }, view) => {
    return `${formatCount(countByView?.[view] ?? 0)} in ${browser} at ${width}×${height}`;
  });
  return (
    <>
      <div class="heading">
        <h1 class="code">
          {!place && <OutlineSwatch index={index} />}
          {verdict.selector}
        </h1>
        <p>
          <Badge tone={status} />{' '}
          <span class="quiet">
            {REASONS.get(reason ?? '') ?? `${STATUS_MEANINGS[status]}${reason ? `: ${reason}` : ''}.`}
          </span>
        </p>
      </div>
      <Facts
        facts={{
          Impact: impact && <ImpactMeter impact={impact} />,
          Elements: formatCount(verdict.count),
          'By view': countByView && byView.join(', '),
          Pages: `${formatCount(pageCount)} of ${formatCount(model.auditedPageCount)}`,
          Place: place && <PlaceLink place={place} />,
          'Original source': rule?.original && `${rule.original.source}:${rule.original.line}`,
          Under: rule?.atRules.length ? <code>{rule.atRules.join(' ')}</code> : undefined,
          'Nested in': parent && <code>{parent.selectors.map(({ selector }) => selector).join(', ')}</code>,
          Classes: names.length > 0 ? names.flatMap((name) => [<ClassLink name={name} />, ' ']) : undefined,
        }}
      />
      {verdict.evidence && <EvidenceQuote evidence={verdict.evidence} origin={model.origin} />}
      {pageCount > 0 && (
        <>
          <h2>Where it matches</h2>
          {place && verdict.selector !== `.${outlined}` && (
            <p class="quiet">
              The counts are this selector's. {outlined && `The outlines are of every .${outlined}. `}To outline its
              matches alone, ask for it with <code>-s</code>.
            </p>
          )}
          <Gallery model={model} kind="selectors" index={index} pageCount={pageCount} outlined={outlined} />
        </>
      )}
    </>
  );
}
