// What a swap changes: on each group of pages that change alike, and on one page.
import type { VNode } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import { spellReach } from '../../jobs/change/change-lines.ts';
import { changedValues } from '../../jobs/change/sections.ts';
import { countOf } from '../../text/figures.ts';
import { firstOf } from '../../text/first-of.ts';
import type { PageDetail } from '../formats/html/blocks.ts';
import { BeforeAfter } from './before-after.tsx';
import { type Model, shortUrl } from './model.ts';
import { linkTo } from './route.ts';
import { Section } from './sections.tsx';
import { ShowMore } from './table.tsx';
import { usePageDetail } from './unpack.ts';

const GROUPS_AT_ONCE = 4;
const LISTED_RULES = 6;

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
            <code>{firstOf(selectors, LISTED_RULES)}</code>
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

export function ChangePictures({ model }: { model: Model }): VNode | null {
  const [groupCount, setGroupCount] = useState(GROUPS_AT_ONCE);
  const { changeGroups: groups } = model;
  if (groups.length === 0) return null;
  return (
    <section>
      <h2>Before and after</h2>
      {groups.slice(0, groupCount).map((pageIndexes) => (
        <Group model={model} pageIndexes={pageIndexes} />
      ))}
      <ShowMore left={groups.length - groupCount} onClick={() => setGroupCount(groupCount + GROUPS_AT_ONCE)} />
    </section>
  );
}

export function PageChanges({ model, detail: { change } }: { model: Model; detail: PageDetail }): VNode | null {
  const values = useMemo(() => change && changedValues(change, { medium: 'viewer', all: true }), [change]);
  if (!change || !values) return null;
  if (change.elementCount === 0)
    return (
      <p class="note">
        {change.pairs.length > 0 ? 'No element changes on this page.' : 'This page loads no swapped stylesheet.'}
      </p>
    );
  return (
    <section>
      <h2>Changes to {spellReach(change)}</h2>
      <Section section={values} model={model} />
      <div class="card change-group">
        <BeforeAfter pairs={change.screenshots} />
      </div>
    </section>
  );
}
