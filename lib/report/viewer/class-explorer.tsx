// A page's screenshot beside its classes: pick a class to outline it, or click the picture to see what is there.
import type { VNode } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { countOf, formatCount } from '../../text/figures.ts';
import type { PageDetail } from '../formats/html/blocks.ts';
import { elementsAt } from '../model/pictured-elements.ts';
import { ClassLink } from './labels.tsx';
import { isReturn, useRemembered, useRememberedScroll } from './memory.ts';
import { boxesOf, Picture } from './picture.tsx';
import { updateParams } from './route.ts';

const MAX_LISTED_CLASSES = 500;

export function ClassExplorer({ detail, picked }: { detail: PageDetail; picked: string | undefined }): VNode {
  const [search, setSearch] = useRemembered('search', '');
  const [point, setPoint] = useRemembered<[x: number, y: number] | undefined>('point', undefined);
  const scrolling = useRememberedScroll<HTMLDivElement>('classes');
  const frame = useRef<HTMLDivElement>(null);
  const shown = useRef(isReturn() ? picked : undefined);
  const { classMap: map } = detail;
  const counts = new Map(detail.classes);
  const underPointer = point ? elementsAt(map?.elements ?? [], ...point) : [];
  const listed = [...counts.keys()]
    .filter((name) => `.${name}`.toLowerCase().includes(search.trim().toLowerCase()))
    .sort();
  const boxes = boxesOf(map, picked);

  useLayoutEffect(() => {
    if (!point && shown.current !== picked)
      frame.current?.querySelector('.outlines rect')?.scrollIntoView({ block: 'nearest' });
    shown.current = picked;
  }, [picked]);

  function pickAt(x: number, y: number): void {
    const [clicked] = elementsAt(map?.elements ?? [], x, y);
    // The rarest class says the most about an element: `.btn-primary`, and not `.d-none`.
    const [rarest] = (clicked?.classes ?? []).toSorted((a, b) => (counts.get(a) ?? 0) - (counts.get(b) ?? 0));
    setSearch('');
    setPoint(clicked && [x, y]);
    updateParams({ class: rarest });
    scrolling.ref.current?.scrollTo({ top: 0 });
  }

  const choices = (names: string[]): VNode => (
    <ul>
      {names.map((name) => (
        <li key={name}>
          <button aria-pressed={name === picked} onClick={() => updateParams({ class: name })}>
            <span class="code">.{name}</span> <span class="quiet">{formatCount(counts.get(name) ?? 0)}</span>
          </button>
        </li>
      ))}
    </ul>
  );

  return (
    <div class="explorer">
      <section class="card picker" aria-label="Classes on this page">
        <input
          type="search"
          aria-label="Search this page's classes"
          placeholder={`Search ${countOf(counts.size, 'class')}`}
          value={search}
          onInput={({ currentTarget }) => {
            setPoint(undefined);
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
        <div class="choices" {...scrolling}>
          {underPointer.map(({ tag, classes }, index) => (
            <>
              <h2>
                {index === 0 ? 'Clicked' : 'Around it'} {tag && <code>{`<${tag}>`}</code>}
              </h2>
              {choices(classes)}
            </>
          ))}
          {!point && choices(listed.slice(0, MAX_LISTED_CLASSES))}
        </div>
        {point && (
          <button class="more" onClick={() => setPoint(undefined)}>
            Show all classes
          </button>
        )}
        {!point && listed.length > MAX_LISTED_CLASSES && <p class="quiet">Search to see the rest.</p>}
        {detail.classesLeftOut > 0 && (
          <p class="quiet">To stay small, this report leaves out {formatCount(detail.classesLeftOut)} common ones.</p>
        )}
      </section>
      <div class="card shot" ref={frame}>
        {map ? (
          <Picture
            map={map}
            boxes={boxes}
            clicked={underPointer[0]?.box}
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
