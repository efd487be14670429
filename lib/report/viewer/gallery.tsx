// The pages that a class or selector is on, each with its picture.
import type { VNode } from 'preact';
import { countOf, formatCount } from '../../text/figures.ts';
import type { PageCountsBlock } from '../formats/html/blocks.ts';
import { type Model, shortUrl } from './model.ts';
import { boxesOf, Picture } from './picture.tsx';
import { linkTo } from './route.ts';
import { Screenshot } from './screenshot.tsx';
import { ShowMore, useShownCount } from './table.tsx';
import { type CountOnPage, usePageDetail, usePageCounts } from './unpack.ts';

const BATCH = 12;

function PageCard({
  model,
  countOnPage,
  outlined,
  asked,
}: {
  model: Model;
  countOnPage: CountOnPage;
  outlined?: string;
  /** The selector of `-s` that is counted. */
  asked?: string;
}): VNode {
  const { pageIndex, count } = countOnPage;
  const detail = usePageDetail(pageIndex);
  const { url = '', title = '' } = model.pages[pageIndex] ?? {};
  const map = detail?.classMap;
  const boxes = boxesOf(map, outlined);
  const screenshot =
    detail?.matches.find((found) => found.selector === asked)?.reachedIn?.screenshot ?? detail?.screenshots[0];
  const isMapped = detail?.classes.some(([name]) => name === outlined);
  return (
    <li>
      <a class="card page-card" href={linkTo('page', { id: pageIndex, class: outlined })}>
        <span class="thumbnail">
          {map && <Picture map={map} boxes={boxes} label={countOf(boxes.length, 'outline')} small />}
          {!map && screenshot && <Screenshot path={screenshot} />}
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
  kind: keyof PageCountsBlock;
  index: number;
  pageCount: number;
  /** The class to outline. */
  outlined?: string;
  /** Shows this many pages, and no way to more. */
  only?: number;
}

export function Gallery({ model, kind, index, pageCount, outlined, only }: GalleryProps): VNode {
  const [shownCount, showMore] = useShownCount('gallery', only ?? BATCH, 2 * BATCH);
  const pageCounts = usePageCounts(kind, index);
  if (!pageCounts) return <p class="note">Loading…</p>;
  const busiestFirst = pageCounts.sort((a, b) => b.count - a.count);
  return (
    <>
      <ul class="gallery">
        {busiestFirst.slice(0, shownCount).map((countOnPage) => (
          <PageCard
            key={countOnPage.pageIndex}
            model={model}
            countOnPage={countOnPage}
            outlined={outlined}
            asked={kind === 'selectors' ? model.selectors[index]?.selector : undefined}
          />
        ))}
      </ul>
      {!only && <ShowMore left={pageCounts.length - shownCount} onClick={showMore} />}
      {!only && pageCounts.length < pageCount && (
        <p class="note">
          To stay small, this report lists {formatCount(pageCounts.length)} of the {countOf(pageCount, 'page')}. The
          counts above are of them all.
        </p>
      )}
    </>
  );
}
