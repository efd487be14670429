import { expect, test } from 'vitest';
import { ANALYZERS, analyzeScript, unreadAnalysis } from '../../lib/evidence/analyze.ts';
import { indexFacts } from '../../lib/evidence/fact-index.ts';

const TOGGLE = "menu.classList.toggle('is-open')";

test.each([
  ['is past a limit', ANALYZERS.words(TOGGLE), true],
  ['does not parse', analyzeScript(`${TOGGLE} }{`), true],
  ['is not read', unreadAnalysis(), true],
  ['is parsed, and toggles nothing', analyzeScript('go()'), false],
])('whether a rendered class is a hook beside a script that %s', (_, other, isHook) => {
  const scripts = [analyzeScript("jsx('p', { className: 'is-open' })"), other];
  const index = indexFacts(scripts.map(({ facts }) => ({ file: 'a.js', firstLine: 1, role: 'code', facts })));
  expect([index.scriptsName('is-open'), !!index.hookOf('is-open')]).toEqual([true, isHook]);
});
