import type { FunctionComponent, VNode } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import type { JobName } from '../../contracts/job-name.ts';
import type { ClassMap } from '../../contracts/results/page-result.ts';
import { countOn } from '../model/counts.ts';
import { countOf, formatCount } from '../../text/figures.ts';
import type { PageDetail as Detail } from '../formats/html/blocks.ts';
import { PageChanges } from './changes.tsx';
import { Badge, ClassLink, NotFound, OutlineSwatch } from './labels.tsx';
import { type Model, shortUrl, type ViewProps } from './model.ts';
import { boxesOf, Picture, pictureUrl } from './picture.tsx';
import { PageStates } from './recorded.tsx';
import { linkTo, updateParams } from './route.ts';
import { usePageDetail } from './unpack.ts';

const MAX_LISTED_CLASSES = 500;

/** The classes of the elements under a point, the smallest element first. */
function classesAt(map: ClassMap, pointX: number, pointY: number): string[] {
  const hits = map.boxes.flatMap(([name, boxes]) =>
    boxes
      .filter(([x, y, width, height]) => pointX >= x && pointX <= x + width && pointY >= y && pointY <= y + height)
      .map(([, , width, height]) => ({ name, area: width * height })),
  );
  return [...new Set(hits.sort((a, b) => a.area - b.area).map(({ name }) => name))];
}

function ClassExplorer({ detail, picked }: { detail: Detail; picked: string | undefined }): VNode {
  const [search, setSearch] = useState('');
  const [underPointer, setUnderPointer] = useState<string[]>();
  const frame = useRef<HTMLDivElement>(null);
  const { classMap: map } = detail;
  const counts = new Map(detail.classes);
  const names = underPointer ?? [...counts.keys()].sort();
  const listed = names.filter((name) => `.${name}`.toLowerCase().includes(search.trim().toLowerCase()));
  const boxes = boxesOf(map, picked);

  useEffect(() => {
    if (!underPointer) frame.current?.querySelector('.outlines rect')?.scrollIntoView({ block: 'nearest' });
  }, [picked]);

  function pickAt(x: number, y: number): void {
    const found = map ? classesAt(map, x, y) : [];
    setSearch('');
    setUnderPointer(found.length > 0 ? found : undefined);
    updateParams({ class: found[0] });
  }

  return (
    <div class="explorer">
      <section class="card picker" aria-label="Classes on this page">
        <input
          type="search"
          aria-label="Search this page's classes"
          placeholder={`Search ${countOf(counts.size, 'class')}`}
          value={search}
          onInput={({ currentTarget }) => {
            setUnderPointer(undefined);
            setSearch(currentTarget.value);
          }}
        />
        <p class="quiet" role="status">
          {picked ? (
            <>
              <ClassLink name={picked} />: {countOf(counts.get(picked) ?? 0, 'element')}, {boxes.length} outlined
            </>
          ) : (
            'Pick a class, or click the picture.'
          )}
        </p>
        <ul>
          {listed.slice(0, MAX_LISTED_CLASSES).map((name) => (
            <li key={name}>
              <button aria-pressed={name === picked} onClick={() => updateParams({ class: name })}>
                <span class="code">.{name}</span> <span class="quiet">{formatCount(counts.get(name) ?? 0)}</span>
              </button>
            </li>
          ))}
        </ul>
        {underPointer && (
          <button class="more" onClick={() => setUnderPointer(undefined)}>
            Show all classes
          </button>
        )}
        {listed.length > MAX_LISTED_CLASSES && <p class="quiet">Search to see the rest.</p>}
        {detail.classesLeftOut > 0 && (
          <p class="quiet">To stay small, this report leaves out {formatCount(detail.classesLeftOut)} common ones.</p>
        )}
      </section>
      <div class="card shot" ref={frame}>
        {map ? (
          <Picture
            map={map}
            boxes={boxes}
            label={`The page, with ${countOf(boxes.length, 'outline')}`}
            onPoint={pickAt}
          />
        ) : (
          <p class="note">This page has no screenshot.</p>
        )}
      </div>
    </div>
  );
}

function SelectorMatches({ model, detail }: { model: Model; detail: Detail }): VNode {
  return (
    <div class="explorer">
      <section class="card matches" aria-label="Matches on this page">
        {model.selectors.map(({ selector }, index) => {
          const count = countOn(detail, selector);
          const { hiddenCount = 0, places = [] } = detail.matches.find((each) => each.selector === selector) ?? {};
          return (
            <div>
              <h2>
                <OutlineSwatch index={index} />
                <a class="code" href={linkTo('selector', { id: index })}>
                  {selector}
                </a>
              </h2>
              <p class="quiet">
                {countOf(count, 'match')}
                {hiddenCount > 0 && `, ${formatCount(hiddenCount)} hidden`}
              </p>
              {places.length > 0 && (
                <details>
                  <summary>{places.length < count ? `The first ${places.length} places` : 'Places'}</summary>
                  <ol>
                    {places.map(({ path, tag, hidden }) => (
                      <li>
                        <code>{tag}</code> {hidden && <span class="tag">hidden</span>}
                        <span class="context">{path}</span>
                      </li>
                    ))}
                  </ol>
                </details>
              )}
            </div>
          );
        })}
      </section>
      <div class="shots">
        {detail.screenshots.map((path, index) => (
          <a class="card shot" href={pictureUrl(path)}>
            <img src={pictureUrl(path)} alt={`Screenshot ${index + 1}, with the matches outlined`} loading="lazy" />
          </a>
        ))}
        {detail.screenshots.length === 0 && <p class="note">This page has no screenshot.</p>}
      </div>
    </div>
  );
}

const FINDINGS: Record<JobName, FunctionComponent<{ model: Model; detail: Detail; picked: string | undefined }>> = {
  count: SelectorMatches,
  explain: SelectorMatches,
  judge: ClassExplorer,
  change: PageChanges,
};

export function PageDetail({ model, params }: ViewProps): VNode {
  const pageIndex = Number(params.id);
  const detail = usePageDetail(pageIndex);
  const page = model.pages[pageIndex];
  if (!page) return <NotFound what="page" />;
  const { url, title, status, problem } = page;
  const Findings = FINDINGS[model.job];
  const notices = detail ? [detail.error, ...detail.gaps, ...detail.warnings] : [problem];
  return (
    <>
      <div class="heading">
        <h1>{title.trim() || shortUrl(url, model.origin)}</h1>
        <p>
          <Badge tone={status} />{' '}
          <a class="quiet" href={/^https?:/.test(url) ? url : undefined} rel="noreferrer">
            {shortUrl(url, '')}
          </a>
          {detail && detail.finalUrl !== url && <span class="quiet"> → {shortUrl(detail.finalUrl, '')}</span>}
        </p>
      </div>
      {notices.map(
        (notice) =>
          notice && (
            <p class={`banner ${status === 'failed' ? 'failed' : 'possible'}`}>
              <b>{notice.code}</b> {notice.message}
            </p>
          ),
      )}
      {detail === null && (
        <p class="note">To stay small, this report holds no details of this page. It counts in every total.</p>
      )}
      {detail && status === 'ok' && <Findings model={model} detail={detail} picked={params.class} />}
      {detail?.recorded && <PageStates recorded={detail.recorded} />}
    </>
  );
}
