import { describe, expect, test } from 'vitest';
import { patchProject } from './project.ts';

/** In these sources, what stands between « and » must go, and all else must stay. */
const before = (marked: string) => marked.replace(/[«»]/g, '');
const after = (marked: string) => marked.replace(/«[^»]*»/g, '');

const SASS = {
  'a suffix, and a block with its nested rules':
    '.btn {\n  top: 0;\n«  &--dead { top: 1px }\n»}\n«\n.dead {\n  top: 0;\n  b { top: 0 }\n}\n»',
  'rules on one line': '«.dead { top: 0 } ».a { top: 1px }« .dead2 { top: 2px }» .b { top: 3px }',
  'selectors of a list': '«.dead,\n».a«,\n.dead2» { top: 0; b { top: 0 } }\n',
  'a list whose dead member has a live suffix': '.p, .dead { top: 0; :not(&) { top: 0 } }\n',
  'a list that a mixin reads as text': '@mixin m { @at-root #{&}-x { top: 1px } }\n.a, .dead { top: 0; @include m; }\n',
  'a parent without declarations': '«.card {\n  &-dead { top: 0 }\n  .dead { top: 0 }\n}\n».a { top: 0 }\n',
  'a dead parent of a live rule': '.dead { top: 0; @at-root .a { top: 0 } }\n',
  'an emptied @media':
    '«@media print {\n  .dead { top: 0 }\n}\n\n»@media screen {\n«  .dead { top: 0 }\n\n»  .a { top: 0 }\n}\n',
  'a layer, which fixes an order': '@layer x {\n«  .dead { top: 0 }\n»}\n',
  'an extended rule': '.dead { top: 0 }\n.dead b { top: 0 }\n.a { @extend .dead; }\n',
  'an extender and what only it extends':
    '«.dead { top: 0 }\n.dead2 { @extend .dead; }\n.dead3 { @extend .a; }\n».a { top: 0 }\n',
  'an extend in a mixin that is not included': '.dead { top: 0 }\n@mixin m { @extend .dead; }\n',
  'an interpolated extend': '$n: ".dead";\n.dead { top: 0 }\n.dead2 { @extend #{$n}; @at-root .a { top: 0 } }\n',
  'a placeholder': '%p { top: 0 }\n.a { @extend %p; }\n«.dead { @extend %p; }\n»',
  'a global variable': '$x: 0;\n.dead { $x: 1px !global; top: 0 }\n.a { top: $x }\n',
  "a parent's variable":
    '.a {\n  $x: 0;\n  .dead { $x: 1px; top: 0 }\n«  .dead2 { $y: 1px; top: $y }\n»  top: $x;\n}\n',
  'a variable set in a loop':
    '$x: 0;\n@each $i in 1, 2 {\n  $x: $i;\n«  .dead-#{$i} { top: 0 }\n»}\n.a { order: $x }\n',
  'a function that counts':
    '$n: 0;\n@function next() { $n: $n + 1 !global; @return $n; }\n.dead { order: next() }\n.a { order: next() }\n',
  'a mixin with a live rule': '@mixin m { top: 0; @at-root .a { top: 0 } }\n.dead { @include m; }\n',
  'a mixin with keyframes': '@mixin m { top: 0; @keyframes k { to { top: 0 } } }\n.dead { @include m; }\n',
  'includes of one mixin':
    '@mixin m($c) { top: $c; &:hover { top: $c } }\n.a { @include m(1px); }\n«.dead { @include m(2px); }\n»',
  'an include that emits only dead rules': '@mixin m { .dead { top: 0 } }\n.a { top: 0 }\n«@include m;\n»',
  content:
    '@mixin wide { @media (min-width: 1px) { @content; } }\n«@include wide { .dead { top: 0 } }\n»@include wide {\n«  .dead { top: 0 }\n»  .a { top: 0 }\n}\n',
  loops: '@each $n in a, dead { .x-#{$n} { top: 0 } }\n«@for $i from 1 through 2 { .dead-#{$i} { top: 0 } }\n»',
  'a loop over plain words, beside a live rule that fits it':
    '.x-a { top: 0 }\n«@each $n in dead, "dead2" { .x-#{$n} { top: 0 } }\n»',
  'mixins that are handed a name':
    '@mixin e($name, $tail: x) { @at-root #{&}__#{$name}-#{$tail} { @content; } }\n@mixin f($n) { @include e($tail: y, $name: $n) { top: 0 } }\n.a {\n  @include e(b) { top: 0 }\n«  @include e("dead") { top: 0 }\n  @include f(dead);\n»  @include f(c);\n}\n',
  'a mixin that changes the name':
    '@mixin m($n) { .x-#{$n} { top: 0 } $n: a; .x-#{$n} { top: 0 } }\n@mixin r($n) { .y-#{$n} { top: 0 } @if $n != a { @include r(a); } }\n@include m(dead);\n@include r(dead);\n',
  'the last character that is not ASCII': '«.dead { content: "—" }\n».a { top: 0 }\n',
  chance: '«.dead { order: random(1000) }\n».a { order: random(1000); content: unique-id() }\n',
  'an interpolation with a comma': '$s: "x, .a";\n.dead-#{$s} { top: 0 }\n',
  branches: '@if true {\n«  .dead { top: 0 }\n»} @else {\n  .dead2 { top: 0 }\n}\n',
  comments:
    '«// One\n.dead { top: 0 } // about it\n»/* Two */\n.a { // three\n«  .dead { top: 0 }\n»  top: 0;\n}\n.dead2 { /*! MIT */ top: 0 }\n',
  'CRLF, a byte-order mark and no last line end':
    '\uFEFF/* é 😀 */\r\n«.dead { top: 0 }\r\n».a { top: 0 }\r\n«\r\n.dead2 { top: 0 }»',
  'nested properties':
    '.a { font: { family: x; size: 1px } }\n«.dead { font: { family: x } margin: 0 { top: 1px } }\n»',
};

const LESS = {
  'nested rules and lists':
    '.btn {\n  top: 0;\n«  &-dead { top: 1px }\n»}\n«.dead, ».a { top: 0 }\n«.dead2 { b { top: 0 } }\n»',
  'a rule used as a mixin':
    '.dead { top: 0; &-x { top: 0 } }\n.dead2 { top: 0 }\n#dead { .m() { top: 0 } top: 0 }\n.a { .dead; .dead2() !important; #dead > .m(); }\n',
  'an @media in a rule':
    '.m() { top: 0; b& { top: 0 } }\n.a {\n  @media print {\n    .m();\n  }\n}\n«.dead {\n  @media print {\n    top: 0;\n  }\n}\n»',
  'a rule used as a map': '.dead { top: 1px }\n.a { top: .dead[top] }\n',
  'a rule that only dead rules call':
    '«.dead { top: 0 }\n.dead2 { .dead; }\n».m(@x) { top: @x }\n.a { .m(1px); }\n«.dead3 { .m(2px); }\n»',
  extends:
    '.dead { top: 0 }\n.dead2 b { top: 0 }\n.a { &:extend(.dead); }\n.b:extend(.dead2 all) { top: 0 }\n«.dead3:extend(.b) { top: 0 }\n»',
  'variables, guards and interpolation':
    '@n: dead;\n«.dead when (1 > 0) { @x: 1px; top: @x }\n.dead-@{n} { top: 0 }\n».a { top: 0 } // ok\n',
  'a loop': '.loop(@i) when (@i > 0) { .dead-@{i} { top: 0 } .loop(@i - 1); }\n.loop(2);\n',
  'a detached ruleset': '@r: { .a { top: 0 } };\n.dead { top: 0; @r(); }\n',
};

describe.each([
  ['scss', 'sass', SASS],
  ['less', 'less', LESS],
])('%s', (extension, compiler, cases) => {
  test.each(Object.entries(cases))('%s', async (_, marked) => {
    for (const compressed of [false, true]) {
      const files = { [`main.${extension}`]: before(marked) };
      const patch = await patchProject(files, { compressed, installed: [compiler] });
      expect([patch.read(), patch.refusals]).toEqual([after(marked), []]);
      expect(patch.checks.map(({ outcome }) => outcome)).toEqual(marked.includes('«') ? ['same'] : []);
    }
  });

  test.each([false, true])('lines that end in a lone CR, with the source in the map: %s', async (withSources) => {
    const marked = `// It's one\r«.dead,\r».a { top: 0 }\r\r«.dead2 { top: 0 } // two\r\r».b { top: 0 }\r`;
    const patch = await patchProject({ [`main.${extension}`]: before(marked) }, { withSources, installed: [compiler] });
    expect([patch.read(), patch.refusals, patch.checks[0].outcome]).toEqual([after(marked), [], 'same']);
  });

  test('a mistake in a source with lone CRs is named by its line', async () => {
    const name = `main.${extension}`;
    const edited = { [name]: '.dead { top: 0 }\r\r.a {\r' };
    const { reasons } = await patchProject({ [name]: '.dead { top: 0 }\r' }, { edited });
    expect(reasons).toEqual([`.dead: ${name} cannot be read (line 3: Unclosed block)`]);
  });
});

describe('definitions', () => {
  const MARKED = {
    scss: `«@font-face { font-family: 'dead face'; src: local(a) } // it's unused

»:root {
«  --dead: #{1 + 1};
»  --a: 0;
}
«@media print {
  .theme { --dead: 0 }
}
»@mixin m { top: 0;« --dead2: 0;» }
.base {« --dead: 1» }
.b { @extend .base; @include m; }
«@keyframes dead { to { @include m; } }
@property --dead { syntax: '*'; inherits: false }
»@keyframes a { to { --dead: 0 } }
`,
    less: `«@font-face { font-family: dead; src: local(a) }\n».m {« --dead: 0;» }\n.a { .m(); top: 0 }\n«@keyframes dead { to { top: 0 } }\n»`,
  };

  test.each([
    ['scss', 'sass'],
    ['less', 'less'],
  ] as const)('go from %s only when asked for', async (extension, compiler) => {
    const files = { [`main.${extension}`]: before(MARKED[extension]) };
    const patch = await patchProject(files, { dropsDefinitions: true, installed: [compiler] });
    expect([patch.read(), patch.reasons, patch.checks[0].outcome]).toEqual([after(MARKED[extension]), [], 'same']);
    expect((await patchProject(files)).edits).toEqual([]);
  });

  test('stay, and are named, where the source does not spell them or is not ours', async () => {
    const { edits, reasons } = await patchProject(
      {
        'main.scss': `@use 'lib';
          :root { @each $n in a, dead { --#{$n}: 0 } }
          @keyframes dead1 { to { $x: 1 !global; top: 0 } }`,
        'node_modules/_lib.scss': '@keyframes dead0 { to { top: 0 } }',
      },
      { dropsDefinitions: true },
    );
    expect([edits, ...reasons]).toEqual([
      [],
      '@keyframes dead0: node_modules/_lib.scss is a dependency',
      '--dead: main.scss:2 builds the name from a variable, or does more than define it',
      '@keyframes dead1: main.scss:3 builds the name from a variable, or does more than define it',
    ]);
  });

  test('stay if a later tool gives them a name that is alive', async () => {
    const keyframes = '@keyframes dead { to { top: 0 } }\n';
    const { read } = await patchProject(
      { 'main.scss': `@use 'card';\n${keyframes}`, '_card.scss': keyframes },
      { dropsDefinitions: true, transform: (css) => css.replace('dead', '_x1_') },
    );
    expect([read(), read('_card.scss')]).toEqual(["@use 'card';\n", keyframes]);
  });
});

test('nothing is patched from a stylesheet in which a secret was masked', async () => {
  const { edits, reasons } = await patchProject({ 'main.scss': '.dead { top: 0 }' }, { isMasked: true });
  expect([edits, ...reasons]).toEqual([
    [],
    '.dead: main.scss is built into a stylesheet that holds a secret, which is masked in the stored run',
  ]);
});

test('what is left is named with its place and its reason', async () => {
  const { reasons } = await patchProject({
    'main.scss': `@use 'lib';
      .dead1 { top: 0 }
      .a { @extend .dead1; }
      @each $n in a, dead2 { .x-#{$n} { top: 0 } }
      .dead3 { $x: 0 !global; top: 0 }
      .gone-dead { top: 0 }`,
    'node_modules/_lib.scss': '.dead0 { top: 0 }',
  });
  expect(reasons).toEqual([
    '.dead0: node_modules/_lib.scss is a dependency',
    '.dead1: main.scss:2 is extended by another rule',
    '.x-dead2: main.scss:4 also emits a selector that is not unused',
    '.dead3: main.scss:5 sets $x for other rules',
  ]);
});

describe('a partial of two stylesheets', () => {
  const files = {
    'site.scss': "@use 'parts';\n.title { top: 0 }\n",
    'admin.scss': "@use 'parts';\n.title { top: 0 }\n",
    'shared/_parts.scss': '.menu { top: 0 }\n.dead { top: 0 }\n',
  };

  test('loses only what is unused in both', async () => {
    const isUnused = (selector: string, entry: string) => selector === '.dead' || entry === 'site.scss';
    const { read, checks } = await patchProject(files, {
      entries: ['site.scss', 'admin.scss'],
      isUnused,
      installed: ['sass'],
    });
    expect(Object.keys(files).map((name) => read(name))).toEqual([
      "@use 'parts';\n",
      files['admin.scss'],
      '.menu { top: 0 }\n',
    ]);
    expect(checks.map(({ entry, outcome }) => `${entry} ${outcome}`)).toEqual(['admin.scss same', 'site.scss same']);
  });

  test('stays if one was not audited', async () => {
    expect((await patchProject(files)).reasons).toEqual([
      '.dead: shared/_parts.scss is also built into admin.scss, whose stylesheet was not audited with a map',
    ]);
  });
});

test.each([
  ['imports fewer of its partials', "@use 'a';"],
  ['imports the same partials', "@use 'a';\n@use 'b';"],
])('an entry is not taken for audited because it %s', async (_, email) => {
  const files = { 'site.scss': "@use 'a';\n@use 'b';", 'email.scss': email };
  const { reasons } = await patchProject({ ...files, '_a.scss': '.dead { top: 0 }', '_b.scss': '.b { top: 0 }' });
  expect(reasons).toEqual([
    '.dead: _a.scss is also built into email.scss, whose stylesheet was not audited with a map',
  ]);
});

test('files that the map does not name are read too', async () => {
  const patch = await patchProject(
    {
      'main.scss': "@import 'quiet', 'rules';",
      '_quiet.scss': '.a { @extend .dead1; }\n@mixin count { $n: 1 !global; }',
      '_rules.scss': '.dead1 { top: 0 }\n.dead2 { top: 0; @include count; }\n.dead3 { top: 0 }\n.dead4 { top: 0 }\n',
      'Card.vue': '<style lang="scss">.b { @extend .dead3; }</style>',
    },
    { installed: ['sass'] },
  );
  expect(patch.read('_rules.scss')).toBe('.dead1 { top: 0 }\n.dead2 { top: 0; @include count; }\n.dead3 { top: 0 }\n');
  expect(patch.checks).toEqual([{ entry: 'main.scss', outcome: 'same', detail: 'sass' }]);
});

test('a file that is also imported inside a rule keeps what is live there', async () => {
  const files = { 'main.scss': "@import 'x';\n.theme { @import 'x'; }", '_x.scss': '.b { top: 0 }\n' };
  expect((await patchProject(files, { isUnused: (selector) => selector === '.b' })).edits).toEqual([]);
});

test.each([
  ['its text in the map', true, '.a { top: 0 }\n.dead { top: 1px }\n'],
  ['lines that have moved', false, '.new { top: 0 }\n.a { top: 0 }\n.dead { top: 0 }\n'],
  ['a new name', false, '.a { top: 0 }\n.fresh { top: 0 }\n'],
])('a changed source is refused, by %s', async (_, withSources, text) => {
  const files = { 'main.scss': '.a { top: 0 }\n.dead { top: 0 }\n' };
  const { edits, refusals } = await patchProject(files, { withSources, edited: { 'main.scss': text } });
  expect([edits, refusals]).toEqual([[], [{ name: 'main.scss', reason: expect.stringMatching(/^has changed/) }]]);
});

test('a rule that was added after the build keeps its block', async () => {
  const edited = { 'main.scss': '.dead { top: 0;\n  &-new { top: 0 }\n}' };
  expect((await patchProject({ 'main.scss': '.dead { top: 0;\n}' }, { edited })).edits).toEqual([]);
});

test('a rule that compressed Sass maps into another file is found in its own', async () => {
  const files = { 'main.scss': "@use 'a';\n@use 'b';", '_a.scss': '.a { top: 0 }', '_b.scss': '.dead { top: 0 }' };
  const { read, refusals, left } = await patchProject(files, { compressed: true });
  expect([read('_a.scss'), read('_b.scss'), refusals, left]).toEqual(['.a { top: 0 }', '', [], []]);
});

test('a source outside the project is refused', async () => {
  const { edits, refusals } = await patchProject({ 'main.scss': "@use '../x';", '../_x.scss': '.dead { top: 0 }' });
  expect([edits, refusals]).toEqual([[], [{ name: '../_x.scss', reason: expect.stringMatching(/^is outside/) }]]);
});

test('names that a later tool rewrites are followed through a map that holds the source', async () => {
  const patch = await patchProject(
    { 'main.scss': '.a { top: 0 }\n.dead { top: 0 }\n' },
    { withSources: true, installed: ['sass'], transform: (css) => css.replace(/\.(\w+) /g, '._$1_x1 ') },
  );
  expect([patch.read(), patch.checks[0].outcome]).toEqual(['.a { top: 0 }\n', 'same']);
});

test('compiling finds a dependency that reading cannot, and says when it is not possible', async () => {
  const source = `@use 'sass:meta';\n$x: 0;\n@function f() { $x: 1px !global; @return 0; }\n$f: meta.get-function('f');
    .dead { top: meta.call($f) }\n.a { top: $x }\n`;
  const checksWith = async (installed: string[]) => (await patchProject({ 'main.scss': source }, { installed })).checks;
  expect(await checksWith(['sass'])).toEqual([
    { entry: 'main.scss', outcome: 'different', detail: 'it changes .a { top: 1px }' },
  ]);
  expect(await checksWith([])).toEqual([
    { entry: 'main.scss', outcome: 'not-compiled', detail: 'sass is not installed in the project' },
  ]);
});

test('a file name with spaces, quotes and accents, and a text in windows-1252, pass through the patch', async () => {
  const name = 'my "é" styles.less';
  const patch = await patchProject({ [name]: Buffer.from('// caf\xe9\n.dead { top: 0 }\n.a { top: 0 }\n', 'latin1') });
  expect(patch.reasons).toEqual([]);
  expect(patch.read(name, 'latin1')).toBe('// caf\xe9\n.a { top: 0 }\n');
});

test('a partial keeps its rules for an Angular component that no audited page shows', async () => {
  const { read, reasons } = await patchProject({
    'main.scss': "@use 'shared';\n.a { top: 0 }\n",
    '_shared.scss': '.dead { top: 1px }\n',
    'unshown.ts': "@Component({ styles: `@use 'shared';` })\nclass Unshown {}\n",
  });
  expect(read('_shared.scss')).toBe('.dead { top: 1px }\n');
  expect(reasons).toEqual([expect.stringContaining('_shared.scss is also built into unshown.ts')]);
});

test.each([
  [undefined, 'Audit with --source'],
  [3, 'It was not found in the sources'],
])('a rule without a source, after an audit of %s source files', async (sourceFileCount, advice) => {
  const files = { 'main.scss': '.a { top: 0 }\n' };
  const transform = (css) => `${css}\n.dead { top: 1px }`;
  const { reasons } = await patchProject(files, { sourceFileCount, transform, unmapped: /dead/ });
  expect(reasons).toEqual([expect.stringContaining(`gives no source for it. ${advice}`)]);
});
