import { expect, test } from 'vitest';
import { isIgnoredEvidence } from '../../lib/urls/evidence-pattern.ts';

test.for([
  {
    file: 'http://a.test:3000/vendor/kit.js?v=2',
    ignoredBy: [
      'kit.js',
      'vendor',
      'vendor/',
      '/vendor/*',
      '*.js',
      '*/vendor/kit.js',
      'kit.js:7',
      'http://a.test:3000',
      'http://a.test:3000/vendor/kit.js:7',
    ],
    keptBy: ['it.js', 'kit', '/kit.js', 'kit.js:8', '/:7', 'vendor:7', 'http://a.test:300', 'http://b.test/vendor/*'],
  },
  { file: 'http://a.test/', ignoredBy: ['/:7', 'http://a.test/:7'], keptBy: ['/:1', 'a.test'] },
  {
    file: 'app/größe #1/50%.html',
    ignoredBy: ['app', './app/größe #1/50%.html:7', 'app\\größe #1', '*.html'],
    keptBy: ['ap', 'größe', 'project'],
  },
  { file: '../lib/a.js', ignoredBy: ['../lib/a.js:7', 'a.js'], keptBy: ['../a'] },
])('line 7 of $file', ({ file, ignoredBy, keptBy }) => {
  const matching = [...ignoredBy, ...keptBy].filter((pattern) => isIgnoredEvidence([pattern], { file, line: 7 }));
  expect(matching).toEqual(ignoredBy);
});
