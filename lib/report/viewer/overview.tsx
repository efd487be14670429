// The first screen: the report's sections, with the pictures that only the viewer can show.
import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import { countOf } from '../../text/figures.ts';
import { ChangePictures } from './changes.tsx';
import { Gallery } from './gallery.tsx';
import { OutlineSwatch } from './labels.tsx';
import { useRemembered } from './memory.ts';
import type { Model, ViewProps } from './model.ts';
import { linkTo } from './route.ts';
import { Section } from './sections.tsx';

const PICTURED_SELECTORS = 5;
const PICTURED_PAGES = 4;
const SUGGESTED_CLASSES = 7;

const allPages = (count: number): string => (count === 1 ? 'More →' : `All ${countOf(count, 'page')} →`);

function ClassSpotlight({ model }: { model: Model }): VNode | null {
  const [search, setSearch] = useRemembered('search', '');
  const [picked, setPicked] = useRemembered('class', '');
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
        {judged && <a href={linkTo('class', { name: judged.name })}>{allPages(judged.pageCount)}</a>}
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

function SelectorPictures({ model }: { model: Model }): VNode {
  const pictured = model.selectorRows.filter(({ verdict }) => verdict.pageCount > 0).slice(0, PICTURED_SELECTORS);
  return (
    <>
      {pictured.map(({ index, verdict: { selector, pageCount } }) => (
        <section>
          <div class="section-heading">
            <h2 class="code">
              <OutlineSwatch index={index} />
              {selector}
            </h2>
            <a href={linkTo('selector', { id: index })}>{allPages(pageCount)}</a>
          </div>
          <Gallery
            model={model}
            kind="selectors"
            index={index}
            pageCount={pageCount}
            only={PICTURED_PAGES * (pictured.length === 1 ? 2 : 1)}
          />
        </section>
      ))}
    </>
  );
}

const PICTURES = { classes: ClassSpotlight, selectors: SelectorPictures, changes: ChangePictures };

export function Overview({ model }: ViewProps): VNode {
  return (
    <>
      {model.overview.map((section) => (
        <Section section={section} model={model} pictures={PICTURES} />
      ))}
    </>
  );
}
