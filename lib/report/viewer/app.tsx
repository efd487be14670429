// The viewer inside report.html: the layout around the views, and the navigation between them.
import { type FunctionComponent, render, type VNode } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { formatCount } from '../../text/figures.ts';
import { blockIds, type SummaryBlock } from '../formats/html/blocks.ts';
import { ClassDetail, ClassList } from './classes.tsx';
import { followSaves } from './follow-saves.ts';
import { restoreScroll } from './memory.ts';
import { type Model, modelOf, type ViewProps } from './model.ts';
import { Overview } from './overview.tsx';
import { PageDetail } from './page-detail.tsx';
import { PageList } from './pages.tsx';
import { PropertyDetail, PropertyList } from './properties.tsx';
import { linkTo, useRoute } from './route.ts';
import { loadPictureLinks, MissingScreenshotsNotice } from './screenshot.tsx';
import { SelectorDetail, SelectorList } from './selectors.tsx';
import { StylesheetDetail, StylesheetList } from './stylesheets.tsx';
import { unpack } from './unpack.ts';

/** Each view, with the tab that it belongs to. */
const VIEWS = new Map<string, [FunctionComponent<ViewProps>, string]>([
  ['classes', [ClassList, 'classes']],
  ['class', [ClassDetail, 'classes']],
  ['selectors', [SelectorList, 'selectors']],
  ['selector', [SelectorDetail, 'selectors']],
  ['properties', [PropertyList, 'properties']],
  ['property', [PropertyDetail, 'properties']],
  ['stylesheets', [StylesheetList, 'stylesheets']],
  ['stylesheet', [StylesheetDetail, 'stylesheets']],
  ['pages', [PageList, 'pages']],
  ['page', [PageDetail, 'pages']],
]);

function Tabs({ model, current }: { model: Model; current: string }): VNode {
  const tabs = Object.entries({
    Classes: model.classes.length,
    Selectors: model.selectorRows.length,
    Properties: model.customPropertyCount,
    Stylesheets: model.sheets.length,
    Pages: model.pages.length,
  }).filter(([, count]) => count > 0);
  return (
    <nav aria-label="Report">
      <a href={linkTo('')} aria-current={current === '' ? 'page' : undefined}>
        Overview
      </a>
      {tabs.map(([name, count]) => (
        <a href={linkTo(name.toLowerCase())} aria-current={current === name.toLowerCase() ? 'page' : undefined}>
          {name} <span class="quiet minor">{formatCount(count)}</span>
        </a>
      ))}
    </nav>
  );
}

function App({ model }: { model: Model }): VNode {
  const { step, view, params } = useRoute();
  const [View, tab] = VIEWS.get(view) ?? [Overview, ''];
  const main = useRef<HTMLElement>(null);
  const isFirstView = useRef(true);

  // A new view is like a new page: the keyboard and a screen reader start at its top.
  useLayoutEffect(() => {
    document.title = `${main.current?.querySelector('h1')?.textContent} · ${model.siteName} · check-css`;
    if (!isFirstView.current) main.current?.focus({ preventScroll: true });
    isFirstView.current = false;
    return restoreScroll();
  }, [step]);

  const startedAt = new Date(model.startedAt).toLocaleString(undefined, { dateStyle: 'medium', timeStyle: 'short' });
  return (
    <>
      <header class="top">
        <div>
          <p class="brand">
            <i aria-hidden="true" /> <b>check-css</b> <span class="quiet">{model.siteName}</span>
          </p>
          <Tabs model={model} current={tab} />
        </div>
      </header>
      <main ref={main} tabIndex={-1}>
        <MissingScreenshotsNotice key={step}>
          <View model={model} params={params} />
        </MissingScreenshotsNotice>
      </main>
      <footer class="quiet">
        Audited {startedAt}. Verdicts speak of the audited pages only
        {model.complete ? '' : ', and this run is incomplete'}.
      </footer>
    </>
  );
}

async function start(root: HTMLElement): Promise<void> {
  try {
    await loadPictureLinks();
    render(<App model={modelOf((await unpack(blockIds.summary)) as SummaryBlock)} />, root);
  } catch (error) {
    root.textContent = `This report could not be opened (${String(error)}). It needs a browser from 2023 or later.`;
  }
}

void followSaves();
void start(document.getElementById('app') ?? document.body);
