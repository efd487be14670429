import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import type { JobName } from '../../contracts/job-name.ts';
import { declarationSections } from '../../jobs/explain/declaration-sections.ts';
import { viewName } from '../model/basis.ts';
import { SHARED_LINE, sharedLineTest } from '../model/dead-rules.ts';
import { formatCount } from '../../text/figures.ts';
import { evidenceClaim, evidencePlaces, type Quote } from '../model/evidence-wording.ts';
import { RULE_FILTERS, spellRuleCount } from '../model/rule-filters.ts';
import { builtPlace, formatPlace, placeOf, selectorText } from '../model/places.ts';
import { shareOf, SHARES } from '../../verdicts/shares.ts';
import { sourceTotals } from '../model/source-totals.ts';
import { expressionOf, topEvidence } from '../model/top-evidence.ts';
import { REASON_PHRASES, SHARE_MEANINGS } from '../model/verdict-wording.ts';
import { writtenInSections } from '../model/written-in.ts';
import { Gallery } from './gallery.tsx';
import { drawn } from './inline.tsx';
import {
  ClassLink,
  Facts,
  ImpactMeter,
  IMPACTS,
  NotFound,
  OutlineSwatch,
  SHARE_CHOICES,
  ShareBadge,
} from './labels.tsx';
import { type Model, type SelectorRow, type ViewProps } from './model.ts';
import { ReachedStates } from './recorded.tsx';
import { linkTo } from './route.ts';
import { Section } from './sections.tsx';
import { classesIn, nearestClassOf } from './selector-classes.ts';
import { RuleText } from './source.tsx';
import { choicesOf, type Column, type Filter, TableView } from './table.tsx';

const MAX_CHOICES = 200;

function PlaceLink({ place: { sheet, rule, ruleIndex } }: { place: NonNullable<SelectorRow['place']> }): VNode {
  return (
    <a class="quiet place" href={linkTo('stylesheet', { id: sheet.index, rule: ruleIndex })}>
      {formatPlace(placeOf(rule, sheet))}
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
    sortBy: ({ verdict }) => SHARES.indexOf(shareOf(verdict)),
    cell: ({ verdict }) => (
      <span class="together">
        <ShareBadge share={shareOf(verdict)} /> {verdict.reason && <span class="quiet minor">{verdict.reason}</span>}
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
const ASKED_COLUMNS = COLUMNS.filter(({ key }) => key !== 'place');
const JOB_COLUMNS: Record<JobName, Column<SelectorRow>[]> = {
  count: ASKED_COLUMNS,
  explain: ASKED_COLUMNS,
  judge: RULE_COLUMNS,
  change: RULE_COLUMNS,
};

const byRule =
  (key: keyof typeof RULE_FILTERS): Filter<SelectorRow>['accepts'] =>
  ({ place }, is) =>
    !!place && RULE_FILTERS[key](place) === is;

function ofRules(found: SelectorRow[]): string {
  const places = found.flatMap(({ place }) => place ?? []);
  return places.length > 0 ? `, in ${spellRuleCount(places)}` : '';
}

function filtersFor({ sheets, origin, recording }: Model): Filter<SelectorRow>[] {
  const filters: Filter<SelectorRow>[] = [
    { key: 'status', label: 'Status', choices: SHARE_CHOICES, accepts: (row, is) => shareOf(row.verdict) === is },
    {
      key: 'rule',
      label: 'Rule status',
      choices: sheets.length > 0 ? SHARE_CHOICES.map(([share, name]) => [share, `in ${name} rules`]) : [],
      accepts: byRule('rule'),
    },
    {
      key: 'reason',
      label: 'Reason',
      choices: choicesOf(Object.keys(REASON_PHRASES)),
      accepts: (row, is) => row.verdict.reason === is,
    },
    {
      key: 'reached',
      label: 'Reached',
      choices: recording ? [['recording', 'only in the recording']] : [],
      accepts: ({ verdict }) => verdict.reachedIn !== undefined,
    },
    {
      key: 'stylesheet',
      label: 'Stylesheet',
      choices: sheets.slice(0, MAX_CHOICES).map(({ index, name }) => [String(index), name]),
      accepts: (row, is) => row.place?.sheet.index === Number(is),
    },
    {
      key: 'file',
      label: 'Source file',
      choices: choicesOf(
        (recording?.coverage?.files.map(({ file }) => file) ?? sourceTotals(sheets).map(({ name }) => name)).slice(
          0,
          MAX_CHOICES,
        ),
      ),
      accepts: byRule('file'),
    },
    {
      key: 'evidence',
      label: 'Evidence',
      choices: topEvidence(sheets)
        .slice(0, MAX_CHOICES)
        .map(({ evidence }) => [expressionOf(evidence), `${builtPlace(evidence, origin)} ${evidence.text}`]),
      accepts: byRule('evidence'),
    },
  ];
  return filters.filter(({ choices }) => choices.length > 0);
}

export function SelectorList({ model, params }: ViewProps): VNode {
  const filters = useMemo(() => filtersFor(model), [model]);
  return (
    <TableView
      title="Selectors"
      noun="selector"
      rows={model.selectorRows}
      columns={JOB_COLUMNS[model.job]}
      filters={filters}
      textOf={({ verdict, place }) => `${verdict.selector} ${place?.rule.atRules.join(' ') ?? ''}`}
      describe={ofRules}
      params={params}
    />
  );
}

export function EvidenceQuote({ evidence, claim, model }: Quote & { model: Model }): VNode {
  return (
    <figure class="card evidence">
      <figcaption>{drawn(claim, model)}</figcaption>
      <code>{evidence.text}</code>
      <span class="quiet">{drawn(evidencePlaces(evidence, model.origin), model)}</span>
    </figure>
  );
}

export function SelectorDetail({ model, params }: ViewProps): VNode {
  const row = model.selectorRows[Number(params.id)];
  if (!row) return <NotFound what="selector" />;
  const { index, verdict, place } = row;
  const { reason, evidence, impact, pageCount, countByView } = verdict;
  const share = shareOf(verdict);
  const phrase = reason && share !== 'probablyUnused' ? REASON_PHRASES[reason] : undefined;
  const meaning = phrase && `${share === 'possible' ? 'No match now, but' : 'Unknown:'} ${phrase}.`;
  const { rule, sheet } = place ?? {};
  const isOnSharedLine = share === 'unused' && place && sharedLineTest(model.sheets)(place.rule, place.sheet);
  const names = place ? classesIn(verdict.selector) : [];
  const outlined = place && nearestClassOf(verdict.selector);
  const asked = model.selectors[index];
  const explained = asked ? declarationSections(asked, { medium: 'viewer', all: true }) : [];
  const parent = sheet?.rules[rule?.parent ?? -1];
  const byView = model.views.map((view, at) => `${formatCount(countByView?.[at] ?? 0)} in ${viewName(view)}`);
  return (
    <>
      <div class="heading">
        <h1 class="code">
          {!place && <OutlineSwatch index={index} />}
          {verdict.selector}
        </h1>
        <p>
          <ShareBadge share={share} /> <span class="quiet">{meaning ?? `${SHARE_MEANINGS[share]}.`}</span>
        </p>
      </div>
      <Facts
        facts={{
          Impact: impact && <ImpactMeter impact={impact} />,
          Elements: formatCount(verdict.count),
          'By view': countByView && byView.join(', '),
          Pages: `${formatCount(pageCount)} of ${formatCount(model.auditedPageCount)}`,
          Place: place && <PlaceLink place={place} />,
          'Built into': rule?.original && sheet && `${sheet.name}:${rule.line}`,
          Under: rule?.atRules.length ? <code>{rule.atRules.join(' ')}</code> : undefined,
          'Nested in': parent && <code>{selectorText(parent)}</code>,
          Classes: names.length > 0 ? names.flatMap((name) => [<ClassLink name={name} />, ' ']) : undefined,
        }}
      />
      {isOnSharedLine && <p class="quiet">{SHARED_LINE}</p>}
      {evidence && (
        <EvidenceQuote
          evidence={evidence}
          claim={evidenceClaim({ selector: verdict.selector, evidence })}
          model={model}
        />
      )}
      {[...explained, ...writtenInSections(verdict.selector, asked ?? {})].map((section) => (
        <Section section={section} model={model} />
      ))}
      {place && <RuleText place={place} />}
      <ReachedStates model={model} reached={verdict.reachedIn ? [verdict.reachedIn] : []} />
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
