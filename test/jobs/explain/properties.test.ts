// Holds the answers against what really changing each declaration does in a plain tab. CASES and SEED ask for more.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { explainTogether } from '../../support/explained.ts';
import { plainTab } from '../../support/judged.ts';

const [CASE_COUNT, SEED] = [Number(process.env.CASES ?? 30), Number(process.env.SEED ?? 30)];
const sample = <Value>(arbitrary: fc.Arbitrary<Value>, numRuns: number) =>
  fc.sample(arbitrary, { numRuns, seed: SEED });

const SELECTORS = `.X; p.X; #Xcard .X; :where(.X); .X, #Xcard > p; #Xcard:hover .X; #Xcard:not(:hover) .X; .X.Xon;
  .X:not(.Xon); #Xcard :checked ~ .X; #Xcard:not(:has(:checked)) .X.Xon; #Xcard:hover > .X.Xon`.split(/;\s+/);
const GROUPS = `;;;;@layer Xa;@layer Xb;@layer Xa.c;@media (max-width: 600px);@media (min-width: 900px);@media print;
  @scope (#Xcard);#Xnone, body`.split(/;\s*/);
const PROPERTIES = `margin margin-left margin-right margin-top margin-inline margin-inline-start margin-block-end
  -webkit-margin-end --gap`.split(/\s+/);
const FLOWS = ['', 'direction: rtl', 'writing-mode: vertical-rl', 'writing-mode: sideways-lr'];

const declaration = fc.record({
  property: fc.constantFrom(...PROPERTIES),
  value: fc.constantFrom('1px', '1px', '2px', 'var(--none, 1px)', 'revert'),
  ending: fc.constantFrom('', '', '', '', ' !important'),
});
const cascadeCase = fc.record({
  flow: fc.constantFrom(...FLOWS),
  isOn: fc.boolean(),
  style: fc.option(declaration, { freq: 2 }),
  rules: fc.array(
    fc.record({
      group: fc.constantFrom(...GROUPS),
      selector: fc.constantFrom(...SELECTORS),
      body: fc.array(declaration, { minLength: 1, maxLength: 2 }),
    }),
    { minLength: 4, maxLength: 9 },
  ),
});

/** Each declaration has a line of its own, with its value between marks. */
function spellCase({ flow, isOn, style, rules }: any): [string, string] {
  const spell = ({ property, value, ending }: any) => `${property}: /*<*/${value}/*>*/${ending};`;
  const css = rules.map(({ group, selector, body }) => {
    const rule = `${selector} {\n${body.map(spell).join('\n')} }`;
    return group ? `${group} { ${rule} }` : rule;
  });
  const body = `<div id=Xcard style="${flow}"><input type=checkbox><p class="X${isOn ? ' Xon' : ''}" style="${style ? spell(style) : ''}"></p></div>
    <script>function flip(node) { node.classList.toggle('Xon') }</script>`;
  return [body, css.join(' ')];
}

/** In the page: the lines whose value, if changed, changes what is computed in some state. 0 is the `style` attribute. */
function linesThatMatter(cases: string[][]) {
  const sheet = document.querySelector('style')!;
  const changed = (text: string) => text.replace(/\/\*<.*>\*\//, '77px');
  return cases.map(([, css], index) => {
    const element = document.querySelector(`.x${index}`)!;
    const [box, style, lines] = [
      element.previousSibling as HTMLInputElement,
      element.getAttribute('style')!,
      css.split('\n'),
    ];
    return lines.flatMap((_, at) => {
      sheet.textContent = lines.map((line, each) => (each === at ? changed(line) : line)).join('\n');
      element.setAttribute('style', at === 0 ? changed(style) : style);
      const matters = [0, 1, 2, 3].some((state) => {
        box.checked = state > 1;
        element.classList.toggle(`x${index}on`, state % 2 === 1);
        const computed = getComputedStyle(element);
        return (computed.margin + computed.getPropertyValue('--gap')).includes('77px');
      });
      element.setAttribute('style', style);
      return matters ? at : [];
    });
  });
}

test('a declaration wins just if changing its value shows in some state', { timeout: 600_000 }, async () => {
  const cases = sample(cascadeCase, CASE_COUNT).map(spellCase);
  const found = await explainTogether(cases);

  const own = cases.map((each, index) => each.map((text) => text.replace(/\bX/g, `x${index}`)));
  const tab = await plainTab();
  await tab.setContent(`<!doctype html><style></style>${own.map(([body]) => body).join('')}`);
  const session = await tab.createCDPSession();
  const { root } = await session.send('DOM.getDocument');
  await session.send('CSS.enable');
  const { nodeIds } = await session.send('DOM.querySelectorAll', { nodeId: root.nodeId, selector: 'div' });
  const winning = cases.map(() => new Set<number>());
  for (const forcedPseudoClasses of [[], ['hover']]) {
    await Promise.all(nodeIds.map((nodeId) => session.send('CSS.forcePseudoState', { nodeId, forcedPseudoClasses })));
    for (const width of [500, 700, 1000]) {
      await tab.setViewport({ width, height: 600 });
      for (const type of ['screen', 'print']) {
        await tab.emulateMediaType(type);
        for (const [index, lines] of (await tab.evaluate(linesThatMatter, own)).entries())
          for (const line of lines) winning[index].add(line);
      }
    }
  }

  let firstLine = 1;
  for (const [index, [body, css]] of cases.entries()) {
    const lineOf = ({ selector, line }: any) => (selector === 'style attribute' ? 0 : line - firstLine);
    const wins = new Set(found[index].filter(({ winCount }) => winCount > 0).map(lineOf));
    expect(wins, `${body}\n${css}`).toEqual(winning[index]);
    expect(found[index].filter(({ untriedCount, noEffectCount }) => untriedCount + noEffectCount > 0)).toEqual([]);
    firstLine += css.split('\n').length;
  }
  expect(found.flat().filter(({ overriddenCount }) => overriddenCount > 0).length).toBeGreaterThan(CASE_COUNT);
});

const IDLE_CANDIDATES =
  `width: 70px; max-height: 5px; min-inline-size: 150px; aspect-ratio: 1/3; margin-top: 9px; margin-left: 9px;
  padding-top: 9px; top: 9px; inset-inline-start: 9px; z-index: 3; overflow: hidden; transform: translateX(9px); scale: 2;
  flex-direction: column; flex-wrap: wrap; grid-template-columns: 9px 9px; grid-auto-rows: 50px; justify-content: end; gap: 9px;
  align-items: end; flex-grow: 1; flex-basis: 90px; grid-column: 2; order: 2; align-self: end; justify-self: end; float: right;
  clear: both; vertical-align: 20px; vertical-align: bottom; table-layout: fixed; shape-outside: circle(1px)`.split(
    /;\s+/,
  );
const DISPLAYS = `inline inline inline block inline-block flex inline-grid contents list-item table table-row table-cell
  table-row-group table-caption -webkit-box ruby`.split(/\s+/);
const boxCase = fc.record({
  tag: fc.constantFrom(
    'span',
    'span',
    'span',
    'span',
    'button',
    'canvas',
    'fieldset',
    'svg',
    'details',
    'select',
    'summary',
    'legend',
  ),
  parentTag: fc.constantFrom('div', 'div', 'div', 'button', 'fieldset'),
  parent: fc.constantFrom(
    'block',
    'block',
    'flex',
    'grid',
    'contents',
    'table',
    '-webkit-box',
    'block; writing-mode: vertical-lr',
  ),
  display: fc.constantFrom(...DISPLAYS),
  extra: fc.constantFrom(
    '',
    '',
    '',
    'position: relative',
    'position: absolute',
    'float: left',
    'columns: 2',
    'height: 60px',
  ),
  child: fc.constantFrom('', '', 'position: absolute', 'display: block', 'display: inline-block; width: inherit'),
});

/** In the page: those of each case's declarations without which something is laid out or stacked in another way. */
function thatAct(claims: string[][]) {
  const { style } = document.styleSheets[0].cssRules[0] as CSSStyleRule;
  return claims.map((declarations, index) => {
    const section = document.querySelectorAll('section')[index];
    section.hidden = false;
    section.querySelector(`.x${index}`)!.id = 'tried';
    const look = (text: string) => {
      style.cssText = text;
      const boxes = [...section.querySelectorAll('*')].map((each) => each.getBoundingClientRect());
      const stacks = boxes.map(({ x, y }) => document.elementsFromPoint(x + 1, y + 1).map(({ tagName }) => tagName));
      return JSON.stringify([boxes, stacks]);
    };
    const acting = declarations.filter((text) => look(text) !== look(''));
    section.querySelector('#tried')!.id = '';
    section.hidden = true;
    return acting;
  });
}

test('what is said to have no effect moves nothing', { timeout: 600_000 }, async () => {
  const bodies = sample(boxCase, 4 * CASE_COUNT).map(
    ({ tag, parentTag, parent, display, extra, child }) =>
      `<section style="display: flex"><${parentTag} style="display: ${parent}; width: 300px; height: 200px"><s style="float: left">f</s>
       <${tag} class=X style="display: ${display}; ${extra}"><b style="${child}">b</b> <i>i i</i></${tag}><u style="display: inline-block; margin-left: -20px">uuuu</u></${parentTag}></section>`,
  );
  // Each declaration must win, and none may change the box that the others meet. So each has a state of its own.
  const css = IDLE_CANDIDATES.map((text, at) => `@media (width: ${400 + at}px) { [class^=x] { ${text} } }`).join('\n');
  const found = await explainTogether(bodies.map((body, index) => [body, index === 0 ? css : '']));
  const claims = found.map((declarations) =>
    declarations
      .filter(({ noEffectCount, selector }) => noEffectCount > 0 && selector !== 'style attribute')
      .map(({ property, value }) => `${property}: ${value}`),
  );

  const tab = await plainTab();
  const hidden = bodies.map((body, index) => body.replace('<section', '<section hidden').replace('X', `x${index}`));
  await tab.setContent(
    `<!doctype html><style>#tried {} [hidden] { display: none !important }</style>${hidden.join('')}`,
  );
  const wrong = (await tab.evaluate(thatAct, claims)).flatMap((acting, index) =>
    acting.length > 0 ? `${acting.join('; ')} in ${bodies[index].replace(/\s+/g, ' ')}` : [],
  );
  expect(wrong).toEqual([]);
  expect(new Set(claims.flat())).toEqual(new Set(IDLE_CANDIDATES));
});
