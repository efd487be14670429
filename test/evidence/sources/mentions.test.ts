import { expect, test } from 'vitest';
import { classPlaceFinder, mentionFinder } from '../../../lib/evidence/sources/mentions.ts';
import { indexSources } from '../../../lib/evidence/sources/source-index.ts';
import { factsOf } from '../../support/sources.ts';

test('a class lists its attributes, then other strings, then the patterns that build it', () => {
  const writtenIn = classPlaceFinder(
    factsOf({
      'a.py': 'tag = "tag-new"\nname = f"tag-{kind}"\nunrelated = f"{kind}-new"\ntag_new = 1',
      'b.html': '<p class="tag-new"><b class="tag-new">\n<p class="Tag-New">\n<p class="{{ kind }}-new">',
    }),
  );
  expect(writtenIn('tag-new')).toEqual({
    sources: [
      { file: 'b.html', line: 1 },
      { file: 'a.py', line: 1 },
      { file: 'b.html', line: 3, pattern: '*-new' },
      { file: 'a.py', line: 2, pattern: 'tag-*' },
    ],
  });
  expect(writtenIn('Tag-New').sources).toEqual([{ file: 'b.html', line: 2 }]);
  expect(writtenIn('absent')).toEqual({ sources: [] });
});

test('a list that is cut short says so', () => {
  const writtenOn = (lineCount: number) =>
    classPlaceFinder(factsOf({ 'a.html': '<p class=a>\n'.repeat(lineCount) }))('a');
  expect([writtenOn(100).sources?.length, writtenOn(100).hasMoreSources]).toEqual([100, undefined]);
  expect([writtenOn(101).sources?.length, writtenOn(101).hasMoreSources]).toEqual([100, true]);
});

test('styles and strings name keyframes, fonts and custom properties', () => {
  const mentionOf = mentionFinder(
    factsOf({
      'a.html': `<p style="animation: wobble 1s; color: var(--ink)">\n<style>.gone { font-family: "Open Sans"; top: var(--gap-{{ n }}) }</style>`,
      'b.js': 'style.setProperty(`--tone-${n}`, 1); style.animationName = "Pulse"',
    }),
  );
  const names = ['wobble', '--ink', 'Open Sans', '--gap-2', '--tone-2', 'pulse', 'gone', 'Open Serif'];
  expect(names.map((name) => mentionOf(name)).map((found) => found && `${found.file}:${found.line}`)).toEqual([
    'a.html:1',
    'a.html:1',
    'a.html:2',
    'a.html:2',
    'b.js:1',
    'b.js:1',
    undefined,
    undefined,
  ]);
});

test.each([
  ['a.jsx', '<Docs className="wide" href="components/card" />'],
  ['a.jsx', '<Link to="card" />'],
  ['a.js', `import Card from './views/card/Card'`],
  ['a.js', `const routes = [{ path: 'card' }, { link: '/base/card' }]`],
  ['a.vue', '<template><router-link to="card" /><x-image file="card.png" /></template>'],
])('an address is not where a class is written, though it still keeps it: %s %s', (file, text) => {
  const facts = factsOf({ [file]: text });
  expect(classPlaceFinder(facts)('card').sources).toEqual([]);
  expect(indexSources(facts).adds('class', 'card')).toMatchObject({ file, strength: 'name' });
});

test('a class with a slash is no address', () => {
  const writtenIn = classPlaceFinder(factsOf({ 'a.jsx': '<a href="/a" className="w-1/2 card" />' }));
  expect(['w-1/2', 'card'].map((name) => writtenIn(name).sources?.length)).toEqual([1, 1]);
});
