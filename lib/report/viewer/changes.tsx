// What looks different: on each group of pages that change alike, and on one page.
import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import type { StoredChange } from '../../contracts/results/change.ts';
import { differingCount, spellDifferences, spellSide, withPlacesOfRun } from '../../jobs/change/change-lines.ts';
import { addedAndRemoved, changedValues, missingPictures } from '../../jobs/change/sections.ts';
import { countOf } from '../../text/figures.ts';
import { firstOf } from '../../text/first-of.ts';
import type { PageDetail } from '../formats/html/blocks.ts';
import { group, type Reader, text } from '../model/section.ts';
import { BeforeAfter } from './before-after.tsx';
import { useRemembered } from './memory.ts';
import { type Model, shortUrl } from './model.ts';
import { linkTo } from './route.ts';
import { Section } from './sections.tsx';
import { ShowMore, useShownCount } from './table.tsx';
import { usePageDetail } from './unpack.ts';

const GROUPS_AT_ONCE = 4;
const LISTED_RULES = 6;

const READER: Reader = { medium: 'viewer', all: true };

function Pictures({ name, model, change }: { name: string; model: Model; change: StoredChange }): VNode {
  const missing = missingPictures([change], { ...READER, all: false });
  return (
    <>
      {(change.screenshots.length > 0 || missing.length === 0) && (
        <BeforeAfter name={name} pairs={change.screenshots} />
      )}
      {missing.length > 0 && (
        <div class="note">
          <Section section={text(...missing)} model={model} />
        </div>
      )}
    </>
  );
}

function Group({ model, pageIndexes }: { model: Model; pageIndexes: number[] }): VNode {
  const name = `group ${pageIndexes[0]}`;
  const [pageIndex, setPageIndex] = useRemembered(name, pageIndexes[0] ?? 0);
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
        <Pictures name={name} model={model} change={change} />
      ) : (
        <p class="note">
          {detail === undefined ? 'Loading…' : 'To stay small, this report has no details of this page.'}
        </p>
      )}
    </section>
  );
}

export function ChangePictures({ model }: { model: Model }): VNode | null {
  const [groupCount, showMore] = useShownCount('groups', GROUPS_AT_ONCE, GROUPS_AT_ONCE);
  const { changeGroups: groups } = model;
  if (groups.length === 0) return null;
  return (
    <section>
      <h2>Before and after</h2>
      {groups.slice(0, groupCount).map((pageIndexes) => (
        <Group model={model} pageIndexes={pageIndexes} />
      ))}
      <ShowMore left={groups.length - groupCount} onClick={showMore} />
    </section>
  );
}

export function PageChanges({ model, detail: { change } }: { model: Model; detail: PageDetail }): VNode | null {
  const values = useMemo(
    () => change && group(changedValues(withPlacesOfRun(change, model.change), READER), addedAndRemoved(change)),
    [change, model],
  );
  if (!change || !values) return null;
  if (change.onlyIn) return <p class="note">This page is {spellSide(change.onlyIn)}.</p>;
  const wasTried = change.pairs.length > 0 || model.change?.comparedWith !== undefined;
  if (differingCount(change) === 0)
    return (
      <p class="note">{wasTried ? 'No element changes on this page.' : 'This page loads no swapped stylesheet.'}</p>
    );
  return (
    <section>
      <h2>{spellDifferences(change)}</h2>
      <Section section={values} model={model} />
      <div class="card change-group">
        <Pictures name="page" model={model} change={change} />
      </div>
    </section>
  );
}
