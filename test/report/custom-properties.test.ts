import { expect, test } from 'vitest';
import { analyseStylesheet } from '../../lib/css/analyse.ts';
import { findCustomPropertyUses } from '../../lib/css/custom-property-uses.ts';
import { definitionKey } from '../../lib/css/references.ts';
import { textLines } from '../../lib/report/formats/text.ts';
import { propertySections } from '../../lib/report/model/property-sections.ts';
import { storedPropertyFacts } from '../../lib/report/model/stored-property-facts.ts';
import { painter } from '../../lib/text/terminal.ts';
import { asked, report, sheet, verdict } from '../support/reports.ts';

test.each([
  ['a { --a: var(--b, calc(1px * var(--c))) }', [{ sets: '--a', reads: ['--b', '--c'], fallbacks: ['--c'] }]],
  ['a { top: VAR( /* c */ \\--b\\:x ) }', [{ reads: ['--b:x'], fallbacks: [] }]],
  ['a { top: if(style(--b: 1): 0; else: 1px) }', [{ reads: ['--b'] }]],
  ['a { transition: --b 1s }', [{ reads: ['--b'] }]],
  ['a { anchor-name: --b; content: "var(--b)"; /* var(--b) */ background: url(a--b.png) }', []],
  ['.a--b { top: 0 } @container --b (width > 0) { a { top: 0 } }', []],
  ['@container style((--a: 1) or (--b)) { a { top: 0 } }', [{ reads: ['--a', '--b'] }]],
  ['@property --a { syntax: "*"; inherits: false }', [{ sets: '--a', reads: [] }]],
  [
    '@keyframes k { from { --a: 0 } to { top: var(--b) } }',
    [
      { sets: '--a', text: '--a: 0', atRules: ['@keyframes k'] },
      { reads: ['--b'], text: 'top: var(--b)' },
    ],
  ],
  ['@page { @top-left { content: var(--b) } }', [{ reads: ['--b'], atRules: ['@page'] }]],
  ['a { b { @media print { top: var(--b) } } }', [{ reads: ['--b'], rule: 1, atRules: ['@media print'] }]],
])('finds the uses in %s', (css, uses) => {
  expect(findCustomPropertyUses(css)).toMatchObject(uses);
});

/** A run of one page, on which every rule but `.dead` has a match. Like the first release's, it has no definitions. */
function runOf(text: string, { definitionUses = [] as unknown[], ...fields } = {}): any {
  const rules = analyseStylesheet(text).rules.map((rule) => ({
    ...rule,
    selectors: rule.selectors.map(({ selector }) => ({ selector, ...verdict(selector === '.dead' ? 'unused' : 1) })),
  }));
  const judged = sheet('https://a.test/s.css', ...rules);
  const used = rules.flatMap(({ selectors }) => selectors).flatMap(({ count }, at) => (count ? [[at, count]] : []));
  return {
    report: report({ stylesheets: [judged], ...fields }),
    stylesheet: async () => ({ text }),
    pageResult: async () => ({ judgement: { stylesheets: [{ id: judged.id, used }], definitionUses } }),
  };
}

async function answer(run, property: string) {
  const sections = propertySections(await storedPropertyFacts(run, property), run.report, { medium: 'terminal' });
  return textLines(sections, { paint: painter(false) }).join('\n');
}

test('follows a property through others, a fallback and a cycle', async () => {
  const css = [
    ':root { --brand: red; --link: var(--brand) }',
    '.dead { color: var(--brand) }',
    '.b { top: var(--other) }',
    '.c { --ink: var(--other, var(--link)); color: var(--ink) }',
    '.d { --brand: var(--ink) }',
  ].join('\n');
  const definitionUses = [[definitionKey('custom-property', '--link'), { reason: 'markup' }]];
  expect(await answer(runOf(css, { definitionUses }), '--brand')).toMatchInlineSnapshot(`
    "--brand has no verdict: this run did not look for it in style attributes and scripts. Audit again for that.
    The audited stylesheets set it in 2 places, and read it in 2 places, and in 3 more through other properties. Those rules match on 1 of 1 page.
    It depends on itself through --link → --ink. It is invalid on an element that has that whole cycle.

    Set by
      :root { --brand: red }
        s.css:1, on https://a.test/
      .d { --brand: var(--ink) }
        s.css:5, on https://a.test/

    Read by
      :root { --link: var(--brand) }
        s.css:1, on https://a.test/
      .dead { color: var(--brand) }
        s.css:2, unused

    May be read through other properties by
      .c { --ink: var(--other, var(--link)) }
        s.css:4, on https://a.test/, through --link, as a fallback
      .c { color: var(--ink) }
        s.css:4, on https://a.test/, through --link → --ink
      .d { --brand: var(--ink) }
        s.css:5, on https://a.test/, through --link → --ink

    Outside the stylesheets
      --link is read by a style attribute or other markup on https://a.test/

    Pages on which a rule reads it
      https://a.test/"
  `);
});

test('only the verdict says that nothing reads it', async () => {
  const css = ':root { --a: 0 }';
  const firstLine = async (fields) => (await answer(runOf(css, fields), '--a')).split('\n')[0];
  const judgedAs = (fields) => {
    const [definition] = analyseStylesheet(css).definitions;
    return { definitions: [{ ...definition, stylesheet: 'id-https://a.test/s.css', ...fields }] };
  };
  expect(await firstLine({})).toMatch(/^--a has no verdict: this run did not look/);
  expect(await firstLine(judgedAs({ status: 'unused', reason: null }))).toBe(
    '--a is unused: nothing reads it, judging by 1 page.',
  );
  expect(await firstLine(judgedAs({ status: 'possible', reason: 'late-stylesheet' }))).toBe(
    '--a is possibly used: it may be read by a stylesheet that was not loaded.',
  );
});

test('refuses a name that the run does not know, and a run that saw no whole stylesheets', async () => {
  await expect(answer(runOf('a { --bs-brand: 0 }'), '--brand')).rejects.toThrow('Did you mean "--bs-brand"?');
  await expect(answer(runOf('', { selectors: [asked('.a', 1)] }), '--brand')).rejects.toThrow('Audit again without -s');
});
