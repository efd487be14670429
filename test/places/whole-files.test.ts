import { expect, test } from 'vitest';
import { analyseStylesheet } from '../../lib/css/analyse.ts';
import { wholeFileSections } from '../../lib/jobs/judge/sections/whole-files.ts';
import { unusedLibraryParts } from '../../lib/places/library-parts.ts';
import { unbuiltStylesheets } from '../../lib/places/unbuilt-stylesheets.ts';
import { report, sheet, verdict } from '../support/reports.ts';
import { enterFolder, scratchFolder } from '../support/scratch.ts';

function enter(files: Record<string, string>) {
  enterFolder(scratchFolder(files));
  return Object.keys(files).filter((file) => file.startsWith('src/'));
}

const KIT = {
  'node_modules/kit/scss/kit.scss':
    '@forward "mixins";\n@forward "tabs";\n@forward "grid";\n@forward "spin";\n@forward "tips";',
  'node_modules/kit/scss/_mixins.scss': '@mixin cols { .col { top: 0 } } @mixin dark { .dark & { @content; } }',
  'node_modules/kit/scss/_tabs.scss': '@each $n in a, b { .dead-tab-#{$n} { top: 0; @include dark { top: 1px } } }',
  'node_modules/kit/scss/_grid.scss': '.dead-row { top: 0 } @include cols;',
  'node_modules/kit/scss/_spin.scss': '.dead-spin { top: 0 } @keyframes spin { to { top: 0 } }',
  'node_modules/kit/scss/_tips.scss': '.dead-tip { top: 0 }',
  'node_modules/kit/dist/kit.min.css': '',
};

test.each([
  ['src/main.scss', "// The kit\n@use 'kit/scss/kit';"],
  ['src/main.js', "// The kit\nimport 'kit/dist/kit.min.css';"],
])('the parts of a library that %s imports whole', (file, text) => {
  const css =
    '.dead-tab-a{top:0}.dark .dead-tab-a{top:1px}.dead-row{top:0}.col{top:0}.dead-spin{top:0}.dead-tip{top:0}';
  const rules = analyseStylesheet(css).rules.map((rule) => ({
    ...rule,
    selectors: rule.selectors.map(({ selector }) => ({
      selector,
      ...verdict(selector.includes('dead') ? 'unused' : 1),
    })),
  }));
  const spin: any = { name: 'spin', status: 'used' };
  const from = { library: 'node_modules/kit/scss/kit.scss', importedAt: { file, line: 2 } };
  expect(
    unusedLibraryParts([sheet('https://a.test/a.css', ...rules)], [spin], enter({ ...KIT, [file]: text })),
  ).toEqual([
    { ...from, part: 'tabs', rules: 2, bytes: 44 },
    { ...from, part: 'tips', rules: 1, bytes: 16 },
  ]);
});

const PROJECT = {
  'package.json': '{ "scripts": { "mail": "sass src/mail.scss out.css" } }',
  'admin.html': '<link rel="stylesheet" href="/src/admin.css">',
  'src/Lazy.jsx': "import styles from './Lazy.module.scss';\nimport Old from './Old';",
  'src/Lazy.module.scss': "@use 'grid', 'theme';",
  'src/_grid.scss': '',
  'src/theme/_index.scss': '',
  'src/admin.css': '',
  'print.html': '<link rel="stylesheet" href="/src/on%20paper.css">',
  'src/on paper.css': '',
  'src/mail.scss': '',
  'src/legacy.scss': "@import 'rest';",
  'src/_rest.scss': 'a{}',
  'run/check-css-run/run.json': '',
  'run/report.json': '"src/legacy.scss"',
};

test('a stylesheet is unbuilt if only unbuilt ones name it', () => {
  expect(unbuiltStylesheets([], enter(PROJECT))).toEqual([
    { file: 'src/legacy.scss', bytes: 15 },
    { file: 'src/_rest.scss', bytes: 3 },
  ]);
});

test.each(['import(`./${name}.scss`)', "import('./' + name + '.scss')", "import.meta.glob('./*.{css,scss}')"])(
  'none is unbuilt beside %s',
  (code) => expect(unbuiltStylesheets([], enter({ ...PROJECT, 'src/load.js': code }))).toEqual([]),
);

test('a partial run says probably', () => {
  const found = { unbuiltStylesheets: [{ file: 'a.css', bytes: 1 }] };
  const titles = [true, false].map((isWhole) =>
    wholeFileSections(report({ ...found, reach: { isWhole, reasons: [] } })),
  );
  expect(titles).toMatchObject([
    [{ title: 'Stylesheets that no build uses' }],
    [{ title: 'Stylesheets that probably no build uses' }],
  ]);
});
