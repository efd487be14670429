import { expect, test } from 'vitest';
import { requestSchema } from '../../../lib/contracts/request/request.ts';
import { analyzeScript } from '../../../lib/evidence/analyze.ts';
import { indexFacts } from '../../../lib/evidence/fact-index.ts';
import { indexSources } from '../../../lib/evidence/sources/source-index.ts';
import { readSources } from '../../../lib/run/read-sources.ts';
import { scratchFolder } from '../../support/scratch.ts';

const factsOf = (files) => readSources(requestSchema.parse({ sources: [scratchFolder(files)], cache: false }));
const indexOf = async (files) => indexSources(await factsOf(files));

const NAMES = ['title', 'is-open', 'size-s', 'relic'];
const ALL = NAMES.join(' ');
const CSS = NAMES.map((name) => `.${name} { top: 0 }`).join('\n');
const IMPORT = "import styles from './My_Card.module.css';\n";
const TOOLS = [
  (name) => `_${name}_vlob7_12`,
  (name) => `my_card_${name}__qmxad`,
  (name) => `my_card-module__xy12ab__${name}`,
  (name) => `${name}_f1hy`,
  (name) => `src-my_card-module_${name}-ab`,
];

test.each([
  [`${IMPORT}<p className={styles.title + styles['is-open']} />`, 'title is-open'],
  [`${IMPORT}import '../styles/a.css';\n// The styles of a card\nstyles?.isOpen`, 'is-open'],
  [`${IMPORT}const { title, isOpen: open } = styles;`, 'title is-open'],
  [`${IMPORT}styles[\`size-\${size}\`]`, 'size-s'],
  [`${IMPORT}styles['size-' + size]; styles[on ? 'title' : "is-open"]`, 'title is-open size-s'],
  ["import { title, isOpen as open } from '@/My_Card.module.css';", 'title is-open'],
  ["import { a } from 'a'\nimport { title } from './My_Card.module.css'\nuse(a)", 'title'],
  ["import * as s from './My_Card.module.css'; s.title", 'title'],
  ["const s = require('./My_Card.module.css'); s.title", 'title'],
  [`${IMPORT}styles[kind]`, ALL],
  [`${IMPORT}styles['size-' + a ? b : c]`, ALL],
  [`${IMPORT}classNames.bind(styles)`, ALL],
  [`${IMPORT}use({ ...styles })`, ALL],
  [`${IMPORT}const { title, ...rest } = styles;`, ALL],
  [`${IMPORT}<p styleName="title" />`, ALL],
  ["export { default } from './My_Card.module.css';", ALL],
  ["import.meta.glob('./*.module.css')", ALL],
])('a module keeps what is read: %s', async (code, kept) => {
  const { adds } = await indexOf({ 'Card.tsx': code, 'My_Card.module.css': CSS });
  for (const build of TOOLS) expect(NAMES.filter((name) => adds('class', build(name)))).toEqual(kept.split(' '));
});

test('a module keeps what it composes, and nothing of another', async () => {
  const { adds } = await indexOf({
    'a.js': "import a from './A.module.css'; import b from './B.module.css'; use(a); b.own",
    'A.module.css': ".title { composes: base from './B.module.css'; }",
    'B.module.css': '.base {} .own {} .title {} .relic {}',
  });
  const kept = ['a_title__qm7_d', 'b_base__qm7_d', 'b_own__qm7_d', '_base_vlob7_1'];
  const others = ['b_title__qm7_d', '_relic_vlob7_1', 'own-goal'];
  expect([...kept, ...others].filter((name) => adds('class', name))).toEqual(kept);
});

test('a module that is handed on keeps the classes that Sass makes', async () => {
  const { adds } = await indexOf({
    'a.js': "import a from './A.module.scss'; use(a)",
    'A.module.scss': '.size { &-s { top: 0 } }',
  });
  expect(['_size-s_vlob7_1', 'col_left'].filter((name) => adds('class', name))).toEqual(['_size-s_vlob7_1']);
});

test.each([
  ['<p :class="$style.title" />', '<style module>', 'title'],
  ['<p :class="own.isOpen" />', '<style lang="scss" module="own">', 'is-open'],
  [
    "<script setup>import { useCssModule } from 'vue'; const s = useCssModule(); s.title</script>",
    '<style module>',
    'title',
  ],
  ['<Child :classes="$style" />', '<style module>', ALL],
])('a Vue component keeps what is read: %s', async (code, block, kept) => {
  const { adds } = await indexOf({ 'Card.vue': `${code}\n${block}${CSS}</style>` });
  expect(NAMES.filter((name) => adds('class', `_${name}_vlob7_1`))).toEqual(kept.split(' '));
});

test.each([
  ['a.astro', 'attribute', 'data-astro-cid-q4m7xk2p'],
  ['a.vue', 'attribute', 'data-v-7ba5bd90'],
  ['a.svelte', 'class', 'svelte-1x2y3z'],
  ['a.ts', 'attribute', '_ngcontent-ng-c123456'],
  ['a.jsx', 'class', 'jsx-3f9a1c0b7d2e4a65'],
] as const)('%s gives its elements a scope mark', async (file, kind, mark) => {
  expect((await indexOf({ [file]: '<p>' })).adds(kind, mark)?.file).toContain(file);
  expect((await indexOf({ 'a.html': '<p>' })).adds(kind, mark)).toBeUndefined();
});

test('no key or class of a module is stored in clear', async () => {
  const facts = await factsOf({ 'Card.tsx': `${IMPORT}styles.title`, 'My_Card.module.css': CSS });
  expect(facts.groups.map(({ kind }) => kind)).toContain('local');
  expect(JSON.stringify(facts.groups)).not.toMatch(/title|relic|mycard/);
});

test.each([
  ['<p>', false],
  ["---\nimport { Code } from 'astro:components';\n---\n<Code />", true],
])("Astro's highlighter counts where it is called: %s", async (page, isKept) => {
  const { adds } = await indexOf({
    'package.json': '{ "dependencies": { "astro": "5" } }',
    'node_modules/astro/components/Code.astro': "---\nimport { codeToHtml } from 'shiki';\n---\n",
    'a.astro': page,
  });
  expect(adds('class', 'language-js') !== undefined).toBe(isKept);
});

const mapOf = (hash, keys) => `{${keys.split(' ').map((key) => `"${key}":"_${key}_${hash}_3"`)}}`;
const OWN = `hand(${mapOf('zzz99', 'card title spin')});`;

test.each([
  ['its own map', OWN, []],
  ['a map with fewer keys', `${OWN} hand(${mapOf('abc12', 'title')})`, ['abc12']],
  ['a map with more keys', `${OWN} hand(${mapOf('abc12', 'card title spin body')})`, ['abc12']],
  ['a second map with the same keys', `${OWN} hand(${mapOf('abc12', 'card title spin')})`, ['zzz99', 'abc12']],
  ['a module that they do not import', `hand(${mapOf('abc12', 'title other')})`, ['abc12']],
])('the sources overrule only the map of their module: %s', async (_, code, kept) => {
  const { showsReadsOf } = await indexOf({
    'a.js': "import a from './A.module.css'; a.card",
    'A.module.css': `/* .old {} */ .card :global(.x) { color: #fff; background: url(a.png) }
      @media (width > 1.5em) { .title { top: 0 } } @keyframes spin { to { top: 0 } }`,
    'Outer.module.css': '.title {} .other {}',
  });
  const { exports } = indexFacts([{ file: 'a.js', firstLine: 1, role: 'code', facts: analyzeScript(code).facts }]);
  const isKept = (name) => exports(name, (...map) => showsReadsOf(name, ...map));
  expect(['zzz99', 'abc12'].filter((hash) => isKept(`_title_${hash}_3`))).toEqual(kept);
});

test("the map of a Vue component has none of its other blocks' classes", async () => {
  const { showsReadsOf } = await indexOf({
    'A.vue': '<p :class="$style.card" />\n<style module>.card {} .title {}</style>\n<style scoped>.plain {}</style>',
  });
  const { facts } = analyzeScript(`hand(${mapOf('zzz99', 'card title')})`);
  const { exports } = indexFacts([{ file: 'a.js', firstLine: 1, role: 'code', facts }]);
  const name = '_title_zzz99_3';
  expect(exports(name)).toBeDefined();
  expect(exports(name, (...map) => showsReadsOf(name, ...map))).toBeUndefined();
});
