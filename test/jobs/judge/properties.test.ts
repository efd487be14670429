import fc from 'fast-check';
import { expect, test } from 'vitest';
import { scanStylesheet } from '../../../lib/css/scan.ts';
import { judge, plainTab, rulesFor } from '../../support/judged.ts';

const SEED = Number(process.env.SEED ?? 3);
const oneOf = (list: string) => fc.constantFrom(...list.split(' '));
const joined = (item, separator, maxLength, minLength = 1) =>
  fc.array(item, { minLength, maxLength }).map((items) => items.join(separator));

const { sheet } = fc.letrec((tie) => {
  const selector = fc.constantFrom('a', '.b', 'a:hover', '& > i', '> i', 'a, [x="{;}"]', ':is(a, b)', '.c\\{', '--x');
  const declaration = fc.constantFrom('top: 0;', 'content: "}";', '--y: { a {} };', 'background: url(a;{);', '/* } */');
  const group = fc.constantFrom(
    '@media print',
    '@supports (top: 0)',
    '@layer a',
    '@scope (a)',
    '@container (width > 0)',
  );
  const body = joined(fc.oneof({ maxDepth: 3 }, declaration, tie('rule')), ' ', 3, 0);
  return {
    rule: fc.oneof(
      fc.tuple(selector, body).map(([head, content]) => `${head} { ${content} }`),
      fc.tuple(group, selector, body).map(([at, head, content]) => `${at} { ${head} { ${content} } }`),
      fc.constantFrom('@keyframes k { from { top: 0 } }', '@layer a, b;', '@bogus { a {} }'),
    ),
    sheet: joined(tie('rule'), '\n', 5),
  };
});
const damage = fc.tuple(
  fc.nat(),
  fc.nat(2),
  fc.constantFrom('', ...'{}()[];:"\'\\@\n'.split(''), '/*', 'url(', '<!--'),
);
const damagedSheet = fc
  .tuple(sheet, fc.array(damage, { maxLength: 3 }))
  .map(([text, edits]: any) =>
    edits.reduce(
      (css, [at, cut, added]) => css.slice(0, at % css.length) + added + css.slice((at % css.length) + cut),
      text,
    ),
  );

test("the scanner finds the rules of the browser's CSSOM, in sound and damaged CSS", async () => {
  const cases = fc.sample<string>(damagedSheet, { seed: SEED, numRuns: 2000 }).map((css) => {
    const headsOf = (rule) => (rule ? [...headsOf(rule.container), css.slice(rule.start, rule.blockStart)] : []);
    return { css, scanned: scanStylesheet(css).rules.map(headsOf) };
  });
  const differences = await (
    await plainTab()
  ).evaluate((all) => {
    const selectorsIn = ({ cssRules = [], selectorText }: any) => [
      ...(selectorText ? [selectorText] : []),
      ...[...cssRules].flatMap(selectorsIn),
    ];
    const parsed = (css) => {
      const made = new CSSStyleSheet();
      made.replaceSync(css);
      return made;
    };
    // Alone in its own parents, a scanned rule shows whether the browser accepts it, and how it writes it.
    const alone = (heads) =>
      heads.reduce((outer) => outer?.cssRules?.[0], parsed(`${heads.join('{')}{`))?.selectorText ?? [];
    return all
      .map(({ css, scanned }) => ({ css, ours: scanned.flatMap(alone), theirs: selectorsIn(parsed(css)) }))
      .filter(({ ours, theirs }) => ours.join('\n') !== theirs.join('\n'));
  }, cases);
  expect(differences).toEqual([]);
  expect(cases.flatMap(({ scanned }) => scanned).length).toBeGreaterThan(3000);
});

const { element, selector } = fc.letrec((tie) => {
  const simple = oneOf(
    '.a .b .A .É .c .gone #i #I [x] :first-child :empty :only-child :last-of-type :nth-child(2) :focus',
  );
  const nested = fc
    .tuple(
      fc.oneof(oneOf(':not( :not( :is( :has( :has(> :has(+ :has(~'), fc.constant(':nth-child(2 of')),
      tie('plain') as fc.Arbitrary<string>,
    )
    .map(([open, inner]) => `${open} ${inner})`);
  const compound = (part) =>
    fc.tuple(fc.constantFrom('', '', 'div', 'span', 'b'), joined(part, '', 2)).map((parts) => parts.join(''));
  const complex = (part) =>
    fc
      .tuple(
        joined(
          fc.tuple(compound(part), oneOf('  > + ~')).map((pair) => pair.join(' ')),
          ' ',
          2,
          0,
        ),
        compound(part),
      )
      .map((parts) => parts.join(' ').trim());
  return {
    plain: fc.oneof(simple, complex(simple)),
    selector: complex(fc.oneof({ arbitrary: simple, weight: 3 }, nested)),
    element: fc
      .tuple(
        oneOf('div span'),
        joined(oneOf('a b B é É'), ' ', 2, 0),
        fc.constantFrom('', '', 'id=i', 'x'),
        fc.oneof({ maxDepth: 3 }, fc.constant(''), joined(tie('element'), '', 3)),
      )
      .map(([tag, classes, attribute, content]) => `<${tag} class="${classes}" ${attribute}>${content}</${tag}>`),
  };
});
const selectors = [...new Set(fc.sample<any>(selector, { seed: SEED, numRuns: 1500 }))];
const bodies = fc.sample(joined(element, '', 4, 2), { seed: SEED, numRuns: 8 });

/** Each page has a stylesheet of its own, and so verdicts of its own. */
async function judgeEach(pages: string[]) {
  const routes = pages.flatMap((page, n) => [
    [`/${n}`, page.replace('<body>', `<link rel=stylesheet href=/${n}.css><body>`)],
    [`/${n}.css`, rulesFor(selectors)],
  ]);
  const { report } = await judge(Object.fromEntries(routes), { paths: pages.map((_, n) => `/${n}`) });
  return report.stylesheets.map(({ rules, firstPage }) => ({
    url: firstPage,
    verdicts: rules.flatMap((rule) => rule.selectors),
  }));
}

test("with its shortcuts, every count is the browser's plain answer, in quirks mode too", async () => {
  const tab = await plainTab();
  const judged = await judgeEach(
    bodies.map((body, n) => `${n % 2 ? '<!doctype html>' : ''}<meta charset=utf-8><body>${body}`),
  );
  expect(judged).toHaveLength(bodies.length);
  for (const { url, verdicts } of judged) {
    await tab.goto(url);
    const counts = await tab.evaluate((all) => all.map((each) => document.querySelectorAll(each).length), selectors);
    expect(verdicts.filter(({ count }, index) => count !== counts[index])).toEqual([]);
  }
});

const ACTIONS = [
  `one.classList.toggle('c')`,
  `one.classList.remove('a')`,
  `one.className = ''`,
  `one.toggleAttribute('x')`,
  `one.remove()`,
  `one.insertAdjacentHTML('afterbegin', '<b class="c"></b>')`,
  `one.after(document.createElement('span'))`,
  `one.replaceWith(document.createElement('div'))`,
  `one.textContent = ''`,
  `one.contains(other) || one.before(other.cloneNode(true))`,
  `other.contains(one) || one.append(other)`,
];

test('nothing that comes to match while a script runs was called unused', async () => {
  const tab = await plainTab();
  const scripts = fc.sample(fc.shuffledSubarray(ACTIONS, { minLength: 1, maxLength: 3 }), {
    seed: SEED,
    numRuns: bodies.length,
  });
  const pageOf = (body, n) =>
    `<!doctype html><meta charset=utf-8><script>actions = [${scripts[n].map((code) => `(one, other) => ${code}`).join()}]</script><body>${body}`;
  const walks = fc.sample(fc.array(fc.tuple(fc.nat(), fc.nat(), fc.nat()), { minLength: 40, maxLength: 40 }), {
    seed: SEED,
    numRuns: bodies.length,
  });
  for (const [n, { url, verdicts }] of (await judgeEach(bodies.map(pageOf))).entries()) {
    const unused = verdicts.filter(({ status }) => status === 'unused').map((verdict) => verdict.selector);
    await tab.goto(url);
    const revived = await tab.evaluate(
      (all, steps) =>
        steps.flatMap(([action, one, other]) => {
          const [elements, { actions }] = [document.body.querySelectorAll('*'), window as any];
          if (elements.length > 0)
            actions[action % actions.length](elements[one % elements.length], elements[other % elements.length]);
          return all.filter((each) => document.querySelector(each));
        }),
      unused,
      walks[n],
    );
    expect([...new Set(revived)], scripts[Number(url.split('/').pop())].join('; ')).toEqual([]);
    expect(unused.length).toBeGreaterThan(200);
  }
});
