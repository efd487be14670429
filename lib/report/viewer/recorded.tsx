// Recorded states, each with its picture and its test.
import type { VNode } from 'preact';
import type { PageRecorded, ReachedIn } from '../../contracts/results/recorded.ts';
import { countOf } from '../../text/figures.ts';
import { type Model, shortUrl } from './model.ts';
import { pictureUrl, Screenshot } from './screenshot.tsx';
import { ShowMore, useShownCount } from './table.tsx';

const BATCH = 12;

function StateCard({ name, test, screenshot }: { name: string; test?: string; screenshot?: string }): VNode {
  return (
    <li>
      <a class="card page-card" href={screenshot && pictureUrl(screenshot)}>
        <span class="thumbnail">
          {screenshot ? <Screenshot path={screenshot} /> : <span class="over">No screenshot</span>}
        </span>
        <span class="caption">
          <span>
            <b>{name}</b>
            <span class="quiet" title={test}>
              {test}
            </span>
          </span>
        </span>
      </a>
    </li>
  );
}

/** The states that reached something which no page shows as it loads. */
export function ReachedStates({ model, reached }: { model: Model; reached: ReachedIn[] }): VNode | null {
  const states = [...new Map(reached.map((each) => [each.state, each])).values()].slice(0, BATCH);
  if (states.length === 0) return null;
  return (
    <>
      <h2>Reached in a recording</h2>
      <ul class="gallery">
        {states.map(({ url, test, screenshot }) => (
          <StateCard name={shortUrl(url, model.origin)} test={test} screenshot={screenshot} />
        ))}
      </ul>
    </>
  );
}

export function PageStates({ recorded: { states, isOnly } }: { recorded: PageRecorded }): VNode {
  const [shownCount, showMore] = useShownCount('states', BATCH, 2 * BATCH);
  const shown = [...states.entries()].filter(
    ([, { test, screenshots }]) => test !== undefined || screenshots.length > 0,
  );
  return (
    <>
      <h2>{countOf(states.length, 'recorded state')}</h2>
      {isOnly && <p class="quiet">This page is known by its recorded states alone.</p>}
      {shown.length < states.length && <p class="quiet">Those without a screenshot or a test are not shown.</p>}
      <ul class="gallery">
        {shown.slice(0, shownCount).map(([index, { test, screenshots }]) => (
          <StateCard name={`State ${index + 1}`} test={test} screenshot={screenshots[0]} />
        ))}
      </ul>
      <ShowMore left={shown.length - shownCount} onClick={showMore} />
    </>
  );
}
