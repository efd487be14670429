// What a swap changes: in all, on each group of pages that change alike, and on one page.
import type { ComponentChildren, VNode } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import type { Change, ChangedProperty, StoredChange } from '../../contracts/results/change.ts';
import {
  changeHeadline,
  type ChangeLine,
  changeLines,
  placeOfEdit,
  spellEdit,
  spellReach,
  UNTESTED_REASONS,
} from '../model/change-lines.ts';
import { countOf, formatCount } from '../../text/figures.ts';
import { BeforeAfter } from './before-after.tsx';
import { type Model, shortUrl } from './model.ts';
import { linkTo } from './route.ts';
import { type Column, ShowMore, Table } from './table.tsx';
import { usePageDetail } from './unpack.ts';

const GROUPS_AT_ONCE = 4;
const LISTED_RULES = 6;

function Value({ text }: { text: string }): VNode {
  const isColor = /^(#[\da-f]+|(rgba|(ok)?l(ab|ch)|color)\([^()]*\))$/.test(text);
  return (
    <code>
      {isColor && <i class="color" style={{ backgroundColor: text }} />}
      {text}
    </code>
  );
}

const LINE_COLUMNS: Column<ChangeLine>[] = [
  {
    key: 'rule',
    label: 'Rule',
    cell: ({ selector, state }) => (
      <>
        {selector ? <code>{selector}</code> : <span class="quiet">Follows</span>}{' '}
        {state && <span class="tag">{state}</span>}
      </>
    ),
  },
  {
    key: 'change',
    label: 'Change',
    cell: ({ values }) =>
      values.map(({ name, before, after }) => (
        <p>
          <span class="quiet">{name}</span> <Value text={before} /> → <Value text={after} />
        </p>
      )),
  },
  { key: 'elements', label: 'Elements', numeric: true, cell: ({ elementCount }) => formatCount(elementCount) },
  { key: 'pages', label: 'Pages', numeric: true, minor: true, cell: ({ pageCount = 1 }) => formatCount(pageCount) },
];

const UNTESTED_COLUMNS: Column<Change['untested'][number]>[] = [
  {
    key: 'rule',
    label: 'Rule',
    cell: (edit) => (
      <>
        <code>{spellEdit(edit)}</code>
        <span class="context">
          {edit.edit}, {placeOfEdit(edit)}
        </span>
      </>
    ),
  },
  { key: 'reason', label: 'Why', cell: ({ reason }) => UNTESTED_REASONS[reason] },
];

function ChangeTables({
  properties,
  followerCount,
  isOnePage,
}: {
  properties: ChangedProperty[];
  followerCount: number;
  isOnePage?: boolean;
}): VNode {
  const { set, following } = useMemo(() => changeLines(properties), [properties]);
  const columns = isOnePage ? LINE_COLUMNS.slice(0, -1) : LINE_COLUMNS;
  return (
    <div class="change-tables">
      {set.length > 0 && <Table rows={set} columns={columns} batch={8} />}
      {following.length > 0 && (
        <details open={set.length === 0}>
          <summary class="quiet">
            Values that only follow, such as inherited ones
            {followerCount > 0 && `, also on ${countOf(followerCount, 'other element')}`}
          </summary>
          <Table rows={following} columns={columns} batch={10} />
        </details>
      )}
    </div>
  );
}

function Group({ model, pageIndexes }: { model: Model; pageIndexes: number[] }): VNode {
  const [pageIndex, setPageIndex] = useState(pageIndexes[0] ?? 0);
  const detail = usePageDetail(pageIndex);
  const change = detail?.change;
  const selectors = [...new Set(change?.properties.flatMap(({ selector }) => selector ?? []))];
  const nameOf = (index: number): string => shortUrl(model.pages[index]?.url ?? '', model.origin);
  return (
    <section class="card change-group">
      <header>
        <div>
          <h3>
            {pageIndexes.length > 1
              ? `${countOf(pageIndexes.length, 'page')} with the same changes`
              : nameOf(pageIndex)}
          </h3>
          <p class="quiet">
            <code>{selectors.slice(0, LISTED_RULES).join(', ')}</code>
            {selectors.length > LISTED_RULES && ` and ${formatCount(selectors.length - LISTED_RULES)} more`}
          </p>
        </div>
        {pageIndexes.length > 1 && (
          <select
            aria-label="Page"
            value={pageIndex}
            onChange={({ currentTarget }) => setPageIndex(Number(currentTarget.value))}
          >
            {pageIndexes.map((index) => (
              <option value={index}>{nameOf(index)}</option>
            ))}
          </select>
        )}
        <a href={linkTo('page', { id: pageIndex })}>
          {countOf(model.pages[pageIndex]?.changedCount ?? 0, 'element')} →
        </a>
      </header>
      {change ? (
        <BeforeAfter pairs={change.screenshots} />
      ) : (
        <p class="note">
          {detail === undefined ? 'Loading…' : 'To stay small, this report has no details of this page.'}
        </p>
      )}
    </section>
  );
}

function Untested({ untested }: Change): VNode | null {
  if (untested.length === 0) return null;
  return (
    <section>
      <h2>{countOf(untested.length, 'untested edit')}</h2>
      <p class="quiet">In force on no audited page. They may change pages or states that this run did not see.</p>
      <Table rows={untested} columns={UNTESTED_COLUMNS} batch={5} />
    </section>
  );
}

export function ChangeOverview({
  model,
  change,
  children: basis,
}: {
  model: Model;
  change: Change;
  children: ComponentChildren;
}): VNode {
  const [groupCount, setGroupCount] = useState(GROUPS_AT_ONCE);
  const { changeGroups: groups = [] } = model;
  return (
    <>
      <section class="summary">
        <h1>{changeHeadline(change, model.auditedPageCount)}</h1>
        {basis}
      </section>
      {change.properties.length > 0 && <ChangeTables {...change} />}
      {groups.length > 0 && (
        <section>
          <h2>Before and after</h2>
          {groups.slice(0, groupCount).map((pageIndexes) => (
            <Group model={model} pageIndexes={pageIndexes} />
          ))}
          <ShowMore left={groups.length - groupCount} onClick={() => setGroupCount(groupCount + GROUPS_AT_ONCE)} />
        </section>
      )}
      <Untested {...change} />
      <section>
        <h2>Swapped stylesheets</h2>
        <ul class="card swaps">
          {change.pairs.map(({ file, url, pageCount }) => (
            <li>
              <code>{file}</code> replaces <code>{shortUrl(url, model.origin)}</code>{' '}
              <span class="quiet">on {countOf(pageCount, 'page')}</span>
            </li>
          ))}
          {change.unusedFiles.map((file) => (
            <li>
              <code>{file}</code> <span class="quiet">replaces nothing that these pages load</span>
            </li>
          ))}
        </ul>
      </section>
    </>
  );
}

export function PageChanges({ change }: { change: StoredChange }): VNode {
  if (change.elementCount === 0)
    return (
      <p class="note">
        {change.pairs.length > 0 ? 'No element changes on this page.' : 'This page loads no swapped stylesheet.'}
      </p>
    );
  return (
    <section>
      <h2>Changes to {spellReach(change)}</h2>
      <ChangeTables {...change} isOnePage />
      <div class="card change-group">
        <BeforeAfter pairs={change.screenshots} />
      </div>
    </section>
  );
}
