import type { FunctionComponent, VNode } from 'preact';
import type { JobName } from '../../contracts/job-name.ts';
import { countOn } from '../model/counts.ts';
import { countOf, formatCount } from '../../text/figures.ts';
import type { PageDetail as Detail } from '../formats/html/blocks.ts';
import { PageChanges } from './changes.tsx';
import { ClassExplorer } from './class-explorer.tsx';
import { Folded } from './folded.tsx';
import { Badge, NotFound, OutlineSwatch } from './labels.tsx';
import { type Model, shortUrl, type ViewProps } from './model.ts';
import { PageStates } from './recorded.tsx';
import { linkTo } from './route.ts';
import { pictureUrl, Screenshot } from './screenshot.tsx';
import { usePageDetail } from './unpack.ts';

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
                <Folded
                  name={selector}
                  summary={places.length < count ? `The first ${places.length} places` : 'Places'}
                >
                  <ol>
                    {places.map(({ path, tag, hidden }) => (
                      <li>
                        <code>{tag}</code> {hidden && <span class="tag">hidden</span>}
                        <span class="context">{path}</span>
                      </li>
                    ))}
                  </ol>
                </Folded>
              )}
            </div>
          );
        })}
      </section>
      <div class="shots">
        {detail.screenshots.map((path, index) => (
          <a class="card shot" href={pictureUrl(path)}>
            <Screenshot path={path} label={`Screenshot ${index + 1}, with the matches outlined`} />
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
