import { readdirSync } from 'node:fs';
import { defineConfig } from 'oxlint';

/** From the top down. A folder of lib/ imports only from the rows below its own. */
const LAYERS = [
  ['cli'],
  ['aws', 'service'],
  ['workflow'],
  ['schedule'],
  ['http', 'prune'],
  ['run'],
  ['args', 'report'],
  ['page'],
  ['browser', 'discover', 'evidence'],
  ['cache', 'threads'],
  ['network', 'secrets'],
  ['codecs', 'css'],
  ['contracts'],
  ['text', 'urls'],
];
/** The ways in on one machine, which go through the same handlers as Lambda does. */
const CALLERS_OF_HANDLERS = ['cli', 'service'];
const RUNS_IN_A_PAGE = ['lib/browser/in-page', 'lib/http/home/in-page', 'lib/report/viewer'];

for (const entry of readdirSync(new URL('lib', import.meta.url), { withFileTypes: true })) {
  if (entry.isDirectory() && !LAYERS.flat().includes(entry.name)) throw new Error(`Add lib/${entry.name} to LAYERS.`);
}

function againstTheDirection(folder: string) {
  const row = LAYERS.findIndex((layer) => layer.includes(folder));
  const notBelow = LAYERS.slice(0, row + 1).flatMap((layer) => layer.filter((other) => other !== folder));
  const refused = [...notBelow, 'infra', 'test', ...(CALLERS_OF_HANDLERS.includes(folder) ? [] : ['functions'])];
  return {
    regex: `^(\\.\\./)+(lib/)?(${refused.join('|')})/`,
    message: `lib/${folder} imports only from the layers below it. See docs/architecture.md.`,
  };
}

// The build refuses what reaches a page through other files.
const notInAPage = {
  regex: '^(node:|zod($|/))',
  allowTypeImports: true,
  message: 'This code runs in a page, so it may take only types from Node and zod.',
};

const restrict = (folder: string, patterns: object[]) => ({
  files: [`${folder}/**`],
  rules: { 'no-restricted-imports': ['error', { patterns }] },
});

export default defineConfig({
  plugins: ['typescript', 'unicorn', 'oxc', 'import', 'promise'],
  categories: { correctness: 'error' },
  ignorePatterns: ['docs/demo', 'test/fixtures'],
  rules: {
    eqeqeq: 'error',
    'import/no-cycle': ['error', { ignoreTypes: false }],
    'typescript/no-explicit-any': 'error',
    'typescript/unbound-method': 'off',
    'typescript/no-floating-promises': 'error',
    'typescript/no-misused-promises': 'error',
  },
  overrides: [
    {
      files: ['functions/**', 'lib/**', 'infra/**'],
      rules: {
        'no-restricted-globals': ['error', { name: 'JSON', message: 'Use parseJson or writeJson from lib/codecs.' }],
        'typescript/explicit-function-return-type': ['error', { allowExpressions: true }],
        'typescript/no-unsafe-argument': 'error',
        'typescript/no-unsafe-assignment': 'error',
        'typescript/no-unsafe-call': 'error',
        'typescript/no-unsafe-member-access': 'error',
        'typescript/no-unsafe-return': 'error',
      },
    },
    {
      files: ['lib/codecs', ...RUNS_IN_A_PAGE].map((folder) => `${folder}/**`),
      rules: { 'no-restricted-globals': 'off' },
    },
    {
      files: ['test/**'],
      rules: { 'typescript/no-explicit-any': 'off', 'typescript/no-misused-promises': 'off' },
    },
    ...LAYERS.flat().map((folder) => restrict(`lib/${folder}`, [againstTheDirection(folder)])),
    ...RUNS_IN_A_PAGE.map((folder) => restrict(folder, [againstTheDirection(folder.split('/')[1]), notInAPage])),
  ],
});
