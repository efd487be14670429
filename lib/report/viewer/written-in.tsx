import type { VNode } from 'preact';
import type { WrittenIn } from '../../contracts/results/source-facts.ts';
import { formatSourcePlace } from '../model/basis.ts';
import { countOf } from '../../text/figures.ts';

/** The lines of the project's sources that write a class. Nothing if the run had no sources. */
export function WrittenInList({ sources, hasMoreSources }: WrittenIn): VNode | null {
  if (!sources) return null;
  return (
    <>
      <h2>Where it is written</h2>
      {sources.length === 0 && <p class="note">None of the sources writes it.</p>}
      {hasMoreSources && <p class="quiet">On more than these {countOf(sources.length, 'line')}.</p>}
      {sources.length > 0 && (
        <ul class="written-in code">
          {sources.map((place) => (
            <li>{formatSourcePlace(place)}</li>
          ))}
        </ul>
      )}
    </>
  );
}
