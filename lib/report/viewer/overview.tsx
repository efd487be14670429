// The first screen: how much is used, what may be changed, what must not be, and what was missed.
import type { VNode } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import type { Advice } from '../../verdicts/advice.ts';
import { adviceNames, classesAdvised, fewPagesNote } from '../model/advice-wording.ts';
import { riskOfGaps } from '../model/basis.ts';
import { matchCountIn } from '../model/counts.ts';
import { countOf, formatBytes, formatCount, formatShare } from '../../text/figures.ts';
import { usageOf } from '../../verdicts/shares.ts';
import { shareName, sharesIn } from '../model/share-names.ts';
import { ChangeOverview } from './changes.tsx';
import { DeadDefinitions, SourceFiles, TopEvidence } from './dead-css.tsx';
import { Gallery } from './gallery.tsx';
import { ClassLink, OutlineSwatch, SHARE_MEANINGS, UsageBar } from './labels.tsx';
import { type Model, shortUrl, viewName, type ViewProps } from './model.ts';
import { linkTo } from './route.ts';
import { COUNT_COLUMNS } from './selectors.tsx';
import { SHEET_COLUMNS } from './stylesheets.tsx';
import { Table } from './table.tsx';

const LISTED_PROBLEMS = 3;
const LISTED_CLASSES = 4;
const PICTURED_SELECTORS = 5;
const PICTURED_PAGES = 4;
const SUGGESTED_CLASSES = 7;

function Problems({ model }: { model: Model }): VNode | null {
  const failed = [...model.pages.entries()].filter(([, { status }]) => status === 'failed');
  if (model.complete && failed.length === 0) return null;
  return (
    <section class="banner failed">
      <h2>This report is incomplete</h2>
      <p>{riskOfGaps(model)}</p>
      <ul>
        {model.gaps.slice(0, LISTED_PROBLEMS).map(({ message }) => (
          <li>{message}</li>
        ))}
        {model.gaps.length > LISTED_PROBLEMS && (
          <li>And {formatCount(model.gaps.length - LISTED_PROBLEMS)} more, in report.json.</li>
        )}
        {failed.slice(0, LISTED_PROBLEMS).map(([id, { url, problem }]) => (
          <li>
            <a href={linkTo('page', { id })}>{shortUrl(url, model.origin)}</a> failed: {problem?.message}
          </li>
        ))}
      </ul>
      {failed.length > LISTED_PROBLEMS && (
        <a href={linkTo('pages', { status: 'failed' })}>All {formatCount(failed.length)} failed pages</a>
      )}
    </section>
  );
}

function Basis({ model: { auditedPageCount, sourceFileCount, pages, views, complete } }: { model: Model }): VNode {
  const skippedCount = pages.filter(({ status }) => status === 'skipped').length;
  const seenIn = views.map(viewName);
  return (
    <p class="quiet">
      On <a href={linkTo('pages')}>{countOf(auditedPageCount, 'audited page')}</a>
      {seenIn.length > 0 && `, in ${seenIn.join(', ')}`}
      {sourceFileCount ? `, and on ${countOf(sourceFileCount, 'source file')}` : ''}. {complete && 'No page failed. '}
      {skippedCount > 0 && <a href={linkTo('pages', { status: 'skipped' })}>{formatCount(skippedCount)} skipped.</a>}
    </p>
  );
}

function UsageSummary({ model }: { model: Model }): VNode {
  const usage = useMemo(() => usageOf(model.stylesheets), [model]);
  const { unused, total } = usage;
  const headline =
    unused.rules > 0 ? `${formatShare(unused.bytes, total.bytes)} of the CSS is unused` : 'No rule is unused';
  return (
    <section class="summary">
      <h1>{total.rules > 0 ? headline : 'No CSS was judged'}</h1>
      <Basis model={model} />
      <UsageBar usage={usage} />
      <ul class="legend">
        {sharesIn(usage).map((status) => (
          <li class={status}>
            <a href={linkTo('selectors', { status })}>
              <span>
                <i class="dot" /> <b>{countOf(usage[status].rules, `${shareName(status)} rule`)}</b>{' '}
                <span class="quiet">{formatBytes(usage[status].bytes)}</span>
              </span>
              <span class="context">{SHARE_MEANINGS[status]}</span>
            </a>
          </li>
        ))}
      </ul>
    </section>
  );
}

function AdviceCard({ model, advice, meaning }: { model: Model; advice: Advice; meaning: string }): VNode {
  const classes = useMemo(() => classesAdvised(advice, model), [model]);
  return (
    <section class={`card advice ${advice}`}>
      <header>
        <h2>
          <i class="dot" /> {adviceNames(model)[advice]}
        </h2>
        <a href={linkTo('classes', { advice })}>{countOf(classes.length, 'class')} →</a>
      </header>
      <p class="quiet">{meaning}</p>
      <ul>
        {classes.slice(0, LISTED_CLASSES).map(({ name, reason }) => (
          <li>
            <ClassLink name={name} /> <span class="quiet">{reason}</span>
          </li>
        ))}
      </ul>
    </section>
  );
}

function ClassSpotlight({ model }: { model: Model }): VNode | null {
  const [search, setSearch] = useState('');
  const [picked, setPicked] = useState<string>();
  // Short, plain names tend to be components, which make better first pictures than utility classes.
  const present = useMemo(() => {
    const rank = (name: string): number => Number(/^[a-z]{3,}$/i.test(name));
    return [...model.classes.entries()]
      .filter(([, { pageCount }]) => pageCount > 0)
      .sort(
        ([, a], [, b]) =>
          Number(b.styled) - Number(a.styled) || rank(b.name) - rank(a.name) || b.pageCount - a.pageCount,
      );
  }, [model]);
  const wanted = search.trim().toLowerCase().replace(/^\./, '');
  const found = present.filter(([, { name }]) => name.toLowerCase().includes(wanted));
  if (wanted) found.sort(([, a], [, b]) => a.name.length - b.name.length);
  const suggested = found.slice(0, SUGGESTED_CLASSES);
  const [index, judged] = suggested.find(([, { name }]) => name === picked) ?? suggested[0] ?? [];
  if (present.length === 0) return null;
  return (
    <section>
      <div class="section-heading">
        <h2>See a class on its pages</h2>
        {judged && <a href={linkTo('class', { name: judged.name })}>All {countOf(judged.pageCount, 'page')} →</a>}
      </div>
      <div class="chips">
        <input
          type="search"
          aria-label="Find a class to outline"
          placeholder="Find a class"
          value={search}
          onInput={({ currentTarget }) => setSearch(currentTarget.value)}
        />
        {suggested.map(([, { name }]) => (
          <button class="code" aria-pressed={name === judged?.name} onClick={() => setPicked(name)}>
            .{name}
          </button>
        ))}
      </div>
      {judged ? (
        <Gallery
          model={model}
          kind="classes"
          index={index ?? 0}
          pageCount={judged.pageCount}
          outlined={judged.name}
          only={PICTURED_PAGES}
        />
      ) : (
        <p class="note">No audited page has such a class.</p>
      )}
    </section>
  );
}

function CountOverview({ model }: { model: Model }): VNode {
  const matchCount = matchCountIn(model);
  const [only] = model.selectors.length === 1 ? model.selectors : [];
  const pictured = model.selectorRows.filter(({ verdict }) => verdict.pageCount > 0).slice(0, PICTURED_SELECTORS);
  return (
    <>
      <section class="summary">
        <h1>
          {countOf(matchCount, 'match')} of{' '}
          {only ? <code>{only.selector}</code> : countOf(model.selectors.length, 'selector')}
        </h1>
        <Basis model={model} />
      </section>
      <Table rows={model.selectorRows} columns={COUNT_COLUMNS} batch={20} />
      {pictured.map(({ index, verdict: { selector, pageCount } }) => (
        <section>
          <div class="section-heading">
            <h2 class="code">
              <OutlineSwatch index={index} />
              {selector}
            </h2>
            <a href={linkTo('selector', { id: index })}>All {countOf(pageCount, 'page')} →</a>
          </div>
          <Gallery
            model={model}
            kind="selectors"
            index={index}
            pageCount={pageCount}
            only={PICTURED_PAGES * (only ? 2 : 1)}
          />
        </section>
      ))}
    </>
  );
}

function StylesheetOverview({ model }: { model: Model }): VNode {
  const mostUnusedFirst = model.sheets.toSorted((a, b) => b.usage.unused.bytes - a.usage.unused.bytes);
  return (
    <>
      <UsageSummary model={model} />
      <div class="pair">
        <AdviceCard
          model={model}
          advice="change-freely"
          meaning={fewPagesNote(model.auditedPageCount) ?? 'Unused or on few pages, and no script names them.'}
        />
        <AdviceCard model={model} advice="do-not-touch" meaning="On much of the site, or named by a script." />
      </div>
      <ClassSpotlight model={model} />
      {mostUnusedFirst.length > 0 && (
        <>
          <h2>Stylesheets</h2>
          <Table rows={mostUnusedFirst} columns={SHEET_COLUMNS} batch={10} />
        </>
      )}
      <SourceFiles model={model} />
      <DeadDefinitions model={model} />
      <TopEvidence model={model} />
    </>
  );
}

function Findings({ model }: { model: Model }): VNode {
  if (!model.change) return model.isCountRun ? <CountOverview model={model} /> : <StylesheetOverview model={model} />;
  return (
    <ChangeOverview model={model} change={model.change}>
      <Basis model={model} />
    </ChangeOverview>
  );
}

export function Overview({ model }: ViewProps): VNode {
  return (
    <>
      <Problems model={model} />
      {model.warnings
        .filter(({ code }, index) => index < LISTED_PROBLEMS || ['evidence-ignored', 'sources-missing'].includes(code))
        .map(({ message }) => (
          <p class="banner possible">{message}</p>
        ))}
      <Findings model={model} />
    </>
  );
}
