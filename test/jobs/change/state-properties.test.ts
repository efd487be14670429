// Random edits that do not show on the page as it is. CASES and SEED ask for more of them.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { linked, plainTab } from '../../support/judged.ts';
import { html, serve } from '../../support/site.ts';
import { swapEach } from '../../support/swapped.ts';

const [CASE_COUNT, SEED] = [Number(process.env.CASES ?? 24), Number(process.env.SEED ?? 28)];
const BODY = `<div class="card" id="top"><input type="checkbox" checked><p class="card row"><button class="row">1</button></p>
  <input type="checkbox" class="row"><b>2</b></div>
  <script>function flip(node) { node.classList.toggle('open'); document.documentElement.dataset.theme = 'dark' }
  function more(node) { node.classList.add('lit'); document.dir = 'rtl'; node.append(document.createElement('b')) }</script>`;
const SELECTORS = `.card, .row, button, b, #top, :root, .card .row, p > button, .row::before, .card:hover, .row:hover,
  .card:hover b, .row:active, button:focus, .card:focus-within, .row:not(:hover), .card:hover > :not(:hover), :checked + *,
  input:not(:checked) ~ b, .card:has(> :checked), button:disabled, .card.open, .card.open > .row, .card:not(.open) button,
  .card.open:hover, [data-theme=dark] .row, :root[data-theme=dark], :is(.card:hover, .card.open) button,
  .lit, .lit, [dir=rtl] .row, button:dir(rtl), b + b, b:last-child`.split(/,\s+(?![^(]*\))/);
const DECLARATIONS = {
  color: [
    'red',
    'red',
    'blue',
    'red !important',
    'var(--ink, red)',
    'inherit',
    'light-dark(red, blue)',
    'var(--alias)',
  ],
  '--ink': ['red', 'blue'],
  '--alias': ['red', 'var(--ink)'],
  'color-scheme': ['light dark'],
  'outline-color': ['red', 'currentcolor'],
  'font-size': ['16px', '20px', 'max(16px, 1vw)', 'min(20px, 4vw)'],
  'text-indent': ['16px', '1em'],
  'margin-left': ['1px'],
  'margin-inline-start': ['1px'],
  content: ['"x"'],
};
const GROUPS =
  `,,,,,@layer x,@media (max-width: 600px),@media (min-width: 900px),@media (500px <= width < 1000px),@media print,
  @media (prefers-color-scheme: dark),@media screen and (pointer: coarse),@container style(--ink: blue)`.split(/,\s*/);

const declaration = fc.constantFrom(
  ...Object.entries(DECLARATIONS).flatMap(([name, values]) => values.map((value) => `${name}: ${value}`)),
);
const STATES = [
  'hover',
  'hover',
  'active',
  'focus',
  'checked',
  'disabled',
  'open',
  'theme',
  '.lit',
  '.lit',
  'rtl',
  'b + b',
];
const MEDIA = ['width', 'width', 'print', 'scheme', 'pointer', 'style'];

/** A stylesheet keeps to a few states and media, so that its rules meet and all combinations can be loaded. */
function rulesNaming(words: string[]) {
  const fits = (text: string) => [...STATES, ...MEDIA].every((word) => words.includes(word) || !text.includes(word));
  return fc.record({
    group: fc.constantFrom(...GROUPS.filter(fits)),
    selector: fc.constantFrom(
      ...SELECTORS.filter(fits).flatMap((each) =>
        /hover|:[a-z]{5}|open|theme|lit|rtl/.test(each) ? [each, each] : each,
      ),
    ),
    body: fc.array(declaration, { minLength: 1, maxLength: 3 }).map((list) => list.join('; ')),
  });
}
const spell = (rules: any[]) =>
  rules.map(({ group, selector, body }) =>
    group ? `${group} { ${selector} { ${body} } }` : `${selector} { ${body} }`,
  );

/** One rule is deleted, moved, or gets another at-rule, selector or body. */
const edit = fc
  .tuple(fc.constantFrom(...STATES), fc.constantFrom(...STATES), fc.constantFrom(...MEDIA), fc.constantFrom(...MEDIA))
  .map(rulesNaming)
  .chain((rule) =>
    fc.record({
      rules: fc.array(rule, { minLength: 8, maxLength: 10 }),
      from: fc.nat(7),
      to: fc.nat(7),
      other: rule,
      kind: fc.constantFrom('delete', 'move', 'move', 'group', 'selector', 'body'),
    }),
  )
  .map(({ rules, from, to, other, kind }) => {
    const rest = rules.toSpliced(from, 1);
    const edited = { delete: rest, move: rest.toSpliced(to, 0, rules[from]) }[kind];
    const after = edited ?? rules.with(from, { ...rules[from], [kind]: other[kind] });
    return { body: BODY, before: spell(rules).join('\n'), after: spell(after).join('\n') };
  });

/**
 * Runs in a page that has each version in a frame, and goes through every combination of what the two name. Gives the
 * first in which they differ. No script can hover or press, so the stylesheets have classes for that.
 */
function firstDifference(css: string, properties: string[]) {
  const frames = [...document.querySelectorAll('iframe')];
  const select = (selector: string) =>
    frames.map((frame) => [...frame.contentDocument!.querySelectorAll<any>(selector)]);
  const all = select('html, body, body :not(script)');
  const onEach = (selector: string, set: (element: any, isOn: boolean) => unknown) =>
    select(selector)[0].map((_, at) =>
      [false, true].map((isOn) => () => select(selector).map((side) => set(side[at], isOn))),
    );
  const onOne = (set: (element: any, chosen: any) => unknown) => [
    [-1, ...all[0].keys()].map((at) => () => all.map((side) => side.map((element) => set(element, side[at])))),
  ];
  const pointer = (name: string) =>
    onOne((element, chosen) => element.classList.toggle(name, element.contains(chosen ?? null)));
  const onFrames = (name: string, values: string[]) => [
    values.map((value) => () => frames.map((frame) => (frame.style.setProperty(name, value), frame.offsetWidth))),
  ];
  const axes = Object.entries({
    'width|vw': onFrames('width', ['1280px', '300px', '450px', '550px', '700px', '950px', '2000px']),
    'scheme|light-dark': onFrames('color-scheme', ['light', 'dark']),
    theme: onEach('html', (root, isOn) => (root.dataset.theme = isOn ? 'dark' : '')),
    open: onEach('.card', (card, isOn) => card.classList.toggle('open', isOn)),
    '\\.lit': onOne((element, chosen) => element.classList.toggle('lit', element === chosen)),
    'rtl|inline': onEach('html', (root, isOn) => (root.dir = isOn ? 'rtl' : '')),
    'b \\+ b|last-child': [
      ['', 'before', 'after'].map(
        (place) => () =>
          all.map((side) => {
            const own = side.find((element) => element.localName === 'b');
            own.parentNode.querySelector('b[hidden]')?.remove();
            own[place]?.(Object.assign(own.cloneNode(), { hidden: true }));
          }),
      ),
    ],
    checked: onEach('input', (input, isOn) => (input.checked = input.defaultChecked !== isOn)),
    disabled: onEach('button', (button, isOn) => (button.disabled = isOn)),
    focus: onOne((element, chosen) => {
      element.classList.toggle('focus', element === chosen && !chosen.disabled);
      element.classList.toggle('focus-within', element.contains(chosen ?? null) && !chosen.disabled);
    }),
    hover: pointer('hover'),
    active: pointer('active'),
  }).flatMap(([pattern, own]) => (new RegExp(pattern).test(css) ? own : []));
  const read = (element: Element) =>
    ['', '::before'].map((pseudoElement) => {
      const style = getComputedStyle(element, pseudoElement);
      return pseudoElement && style.content === 'none' ? '' : properties.map((name) => style.getPropertyValue(name));
    });
  function search(taken: number[]): number[] | null {
    const axis = axes[taken.length];
    if (!axis) return String(all[0].map(read)) === String(all[1].map(read)) ? null : taken;
    for (const [index, set] of axis.entries()) {
      set();
      const found = search([...taken, index]);
      if (found) return found;
    }
    return null;
  }
  return search([]);
}

test('an edit that shows in any state or medium is found or listed, and no other is found', async () => {
  let sides: string[] = [];
  const withClasses = (index: number) => () => sides[index].replace(/:(hover|active|focus)/g, '.$1');
  const { origin } = await serve({
    '/': html('<iframe src=/0 width=1280></iframe><iframe src=/1 width=1280></iframe>'),
    ...Object.fromEntries(
      [0, 1].flatMap((side) => [
        [`/${side}`, linked(BODY, `/${side}.css`)],
        [`/${side}.css`, withClasses(side)],
      ]),
    ),
  });
  const tab = await plainTab();
  const session = await tab.createCDPSession();
  const properties = Object.keys(DECLARATIONS).filter((name) => !name.startsWith('--'));
  async function showsIn({ before, after }) {
    sides = [before, after];
    await tab.goto(origin);
    for (const medium of [[], ['print'], ['coarse'], ['print', 'coarse']]) {
      if (!medium.every((word) => sides.join().includes(word))) continue;
      await session.send('Emulation.setEmulatedMedia', { media: medium.includes('print') ? 'print' : '' });
      await session.send('Emulation.setTouchEmulationEnabled', { enabled: medium.includes('coarse') });
      const found = await tab.evaluate(firstDifference, sides.join(), properties);
      if (found) return medium.length > 0 || found.some(Boolean) ? 'a state' : 'the page as it is';
    }
    return 'nothing';
  }
  const cases: any[] = [];
  for (const each of fc.sample(edit, { seed: SEED, numRuns: CASE_COUNT, unbiased: true })) {
    const shows = await showsIn(each);
    if (shows === 'a state' || shows === 'nothing') cases.push({ ...each, shows });
  }

  const { report, changes } = await swapEach(cases);
  const isListed = (index: number) =>
    report.change!.untested.some(({ stylesheet }) => stylesheet.split('/').at(-1) === `${index}.css`);
  // The search does not go through the states of the browser's own rules.
  const isBrowsersOwn = ({ state = '' }) => /focus-visible|disabled/.test(state);
  const wrong = cases
    .map(({ before, after, shows }, index) => ({
      before,
      after,
      shows,
      found: changes[index].properties,
      isListed: isListed(index),
    }))
    .filter(({ shows, found, isListed }) =>
      shows === 'nothing' ? !found.every(isBrowsersOwn) : found.length === 0 && !isListed,
    );
  expect(wrong).toEqual([]);
  expect(report.gaps).toEqual([]);
  expect(changes.filter(({ elementCount }) => elementCount > 0).length).toBeGreaterThan(CASE_COUNT / 10);
}, 600_000);
