import { readFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { handler as orchestrate } from '../../functions/orchestrate.ts';
import { digest } from '../../lib/text/digest.ts';
import { lacksFirefox } from '../support/browsers.ts';
import { scratchFolder } from '../support/scratch.ts';
import { html, serve } from '../support/site.ts';

const [WIDE, NARROW] = ['K7-WWWWWWWW', 'K7-iiiiiiii'];

async function audit(key: string, settings: object, { isSecret = true } = {}) {
  const { origin } = await serve({
    '/s.css': 'h1 { color: red } u::after { content: attr(data-key) } input[placeholder^=K7] { top: 0 }',
    '/': html(`<link rel=stylesheet href=/s.css><h1>Key ${key}</h1><p><b>${key.slice(0, 5)}</b>${key.slice(5)}</p>
      <input value=${key}><input placeholder=${key}><textarea>${key}</textarea><select><option>${key}</select>
      <u data-key=${key}></u><iframe srcdoc="${key}"></iframe><div></div><i></i>
      <script>
        document.querySelector('div').attachShadow({ mode: 'closed' }).innerHTML = '${key}';
        setInterval(() => (document.querySelector('i').textContent = '${key}'), 1100);
        document.querySelector('i').textContent = '${key}';
        onclick = () => document.querySelector('input').value === '${key}' && document.body.classList.add('intact');
      </script>`),
  });
  const folder = scratchFolder();
  const report = await orchestrate({
    urls: [origin],
    path: folder,
    headers: isSecret ? { 'X-Key': key } : {},
    ...settings,
  });
  const pictures = report.pages[0].screenshots.map((file) => digest(readFileSync(path.join(folder, file))));
  return { report, pictures };
}

test.each([
  ['the class map', {}],
  ['the matches', { selectors: ['h1', 'b'] }],
  ['a swap', { swaps: [{ stylesheet: 's.css', text: 'h1 { color: blue } u::after { content: attr(data-key) }' }] }],
])('two secrets of one length give the same pictures of %s', async (_, settings) => {
  const { pictures } = await audit(WIDE, settings);
  expect(pictures).not.toEqual([]);
  expect((await audit(NARROW, settings)).pictures).toEqual(pictures);
  expect((await audit(WIDE, settings, { isSecret: false })).pictures).not.toEqual(pictures);
});

test('the page has its text back for the next step', async () => {
  const { report } = await audit(WIDE, {
    selectors: ['.intact', '.intact [placeholder^=K7]'],
    steps: [{ click: 'h1' }],
  });
  expect(report.selectors.map(({ count }) => count)).toEqual([1, 1]);
});

test.skipIf(lacksFirefox)('they give the same pictures in Firefox too', async () => {
  const settings = { selectors: ['h1'], browsers: ['firefox'] };
  const { pictures } = await audit(WIDE, settings);
  expect(pictures).toHaveLength(1);
  expect((await audit(NARROW, settings)).pictures).toEqual(pictures);
});
