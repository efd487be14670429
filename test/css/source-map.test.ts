import { expect, test } from 'vitest';
import { analyseStylesheet } from '../../lib/css/analyse.ts';
import { sourceMapAddress, withOriginals } from '../../lib/css/source-map.ts';

test.each([
  ['/*# sourceMappingURL=a.map*/', 'a.map'],
  [
    '/*# sourceMappingURL=old.map */ /*# sourceMappingURL=data:,2*3%20sourceMappingURL=x */',
    'data:,2*3%20sourceMappingURL=x',
  ],
  ['a { content: "sourceMappingURL=a.map" }', undefined],
])('the map of %s', (css, address) => expect(sourceMapAddress(css)).toBe(address));

test('the sources of an index map keep the paths that its sections give', async () => {
  const section = (line: number, more: object) => ({
    offset: { line, column: 0 },
    map: { version: 3, names: [], mappings: 'AAAA', ...more },
  });
  const sections = [
    section(0, { sources: ['../src/a.css'] }),
    section(1, { sourceRoot: '../lib', sources: ['b.css'] }),
  ];
  const { rules, sourceMap } = await withOriginals(
    analyseStylesheet('a{}\nb{}'),
    JSON.stringify({ version: 3, sections }),
    'https://a.test/s.css.map',
  );
  expect(rules.map(({ original }) => sourceMap!.paths[original!.source])).toEqual(['../src/a.css', '../lib/b.css']);
});
