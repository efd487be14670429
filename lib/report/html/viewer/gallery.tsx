// The pages that a class or selector is on, each with its picture.
import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { countOf, formatCount } from '../../figures.ts';
import type { SightingsBlock } from '../blocks.ts';
import { type Model, shortUrl } from './model.ts';
import { boxesOf, Picture, pictureUrl } from './picture.tsx';
import { linkTo } from './route.ts';
import { ShowMore } from './table.tsx';
import { type Sighting, usePageDetail, useSightings } from './unpack.ts';

const BATCH = 12;

function PageCard({ model, sighting, outlined }: { model: Model; sighting: Sighting; outlined?: string }): VNode {
  const { pageIndex, count } = sighting;
  const detail = usePageDetail(pageIndex);
  const { url = '', title = '' } = model.pages[pageIndex] ?? {};
  const map = detail?.classMap;
  const boxes = boxesOf(map, outlined);
  const [screenshot] = detail?.screenshots ?? [];
  const isMapped = detail?.classes.some(([name]) => name === outlined);
  return (
    <li>
      <a class="card page-card" href={linkTo('page', { id: pageIndex, class: outlined })}>
        <span class="thumbnail">
          {map && <Picture map={map} boxes={boxes} label={countOf(boxes.length, 'outline')} small />}
          {!map && screenshot && <img src={pictureUrl(screenshot)} alt="" loading="lazy" />}
          {detail !== undefined && !screenshot && <span class="over">No screenshot</span>}
          {map && isMapped && boxes.length === 0 && <span class="over">Not visible in the screenshot</span>}
        </span>
        <span class="caption">
          <span>
            <b>{shortUrl(url, model.origin)}</b>
            <span class="quiet">{title}</span>
          </span>
          <span class="count">{formatCount(count)}×</span>
        </span>
      </a>
    </li>
  );
}

interface GalleryProps {
  model: Model;
  kind: keyof SightingsBlock;
  index: number;
  pageCount: number;
  /** The class to outline. */
  outlined?: string;
  /** Shows this many pages, and no way to more. */
  only?: number;
}

export function Gallery({ model, kind, index, pageCount, outlined, only }: GalleryProps): VNode {
  const [shownCount, setShownCount] = useState(only ?? BATCH);
  const sightings = useSightings(kind, index);
  if (!sightings) return <p class="note">Loading…</p>;
  const busiestFirst = sightings.sort((a, b) => b.count - a.count);
  return (
    <>
      <ul class="gallery">
        {busiestFirst.slice(0, shownCount).map((sighting) => (
          <PageCard key={sighting.pageIndex} model={model} sighting={sighting} outlined={outlined} />
        ))}
      </ul>
      {!only && <ShowMore left={sightings.length - shownCount} onClick={() => setShownCount(shownCount + 2 * BATCH)} />}
      {!only && sightings.length < pageCount && (
        <p class="note">
          To stay small, this report lists {formatCount(sightings.length)} of the {countOf(pageCount, 'page')}. The
          counts above are of them all.
        </p>
      )}
    </>
  );
}
