import { globSync, readdirSync } from 'node:fs';
import { defineConfig } from 'oxlint';

/** From the top down. A folder of lib/ imports only from the rows below its own. */
const LAYERS = [
  ['cli'],
  ['aws', 'service'],
  ['workflow'],
  ['schedule'],
  ['http', 'prune', 'watch'],
  ['run'],
  ['args', 'compilers', 'report'],
  ['jobs'],
  ['page', 'places', 'report/model'],
  ['record'],
  ['browser', 'discover', 'store', 'verdicts'],
  ['evidence'],
  ['cache', 'threads'],
  ['network', 'secrets'],
  ['css'],
  ['codecs'],
  ['contracts'],
  ['urls'],
  ['text', 'collections'],
];
/** The ways in on one machine, which go through the same handlers as Lambda does. */
const CALLERS_OF_HANDLERS = ['cli', 'service'];
/** These take data and give data: they read no file, open no socket and drive no browser. */
const PURE = ['css', 'evidence', 'verdicts', 'report/model'];
const EFFECTS = ['browser', 'cache', 'discover', 'network', 'store', 'threads'];

const FOLDERS = LAYERS.flat();
const foldersLike = (...patterns: string[]) =>
  globSync(patterns, { cwd: new URL('lib', import.meta.url) }).map((folder) => folder.replaceAll('\\', '/'));
const JOBS = foldersLike('jobs/*/job.ts').map((file) => file.slice(0, -'/job.ts'.length));
const RUNS_IN_A_PAGE = foldersLike('**/in-page', 'report/viewer');

for (const entry of readdirSync(new URL('lib', import.meta.url), { withFileTypes: true })) {
  if (entry.isDirectory() && !FOLDERS.includes(entry.name)) throw new Error(`Add lib/${entry.name} to LAYERS.`);
}

const isWithin = (folder: string, outer: string) => `${folder}/`.startsWith(`${outer}/`);

/** What the code in a folder may not import. */
function refusedIn(folder: string) {
  const own = FOLDERS.findLast((layer) => isWithin(folder, layer)) as string;
  const row = LAYERS.findIndex((layer) => layer.includes(own));
  const notBelow = LAYERS.slice(0, row + 1).flatMap((layer) => layer.filter((other) => other !== own));
  const refused = [...notBelow, 'infra', 'test', ...(CALLERS_OF_HANDLERS.includes(own) ? [] : ['functions'])];
  const paths = (folders: string[]) => folders.map((each) => `**/../${each}/**`);
  const below = LAYERS.slice(row + 1).flat();
  const otherJobs = JOBS.some((job) => isWithin(folder, job)) ? JOBS.filter((job) => !isWithin(folder, job)) : [];
  return [
    {
      // `report/model` lies below the jobs, and the rest of `report` above them.
      group: [...paths(refused), ...paths(below.filter((each) => each.includes('/'))).map((path) => `!${path}`)],
      message: `lib/${own} imports only from the layers below it. See docs/architecture.md.`,
    },
    ...(own === 'report/model' ? [{ regex: '^\\.\\./[^.]', message: 'The model knows no format.' }] : []),
    ...(otherJobs.length > 0
      ? [{ group: paths(otherJobs.map((job) => job.slice('jobs/'.length))), message: 'A job knows no other job.' }]
      : []),
    ...(PURE.includes(own)
      ? [
          {
            regex: `^(node:(fs|net|https?|child_process)|(\\.\\./)+(${EFFECTS.join('|')})/)`,
            message: `lib/${own} is pure.`,
          },
        ]
      : []),
  ];
}

// The build refuses what reaches a page through other files.
const notInAPage = {
  regex: '^(node:|zod($|/))',
  allowTypeImports: true,
  message: 'This code runs in a page, so it may take only types from Node and zod.',
};

const restrict = (folder: string, patterns: object[]) => ({
  files: [`lib/${folder}/**`],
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
      files: ['codecs', ...RUNS_IN_A_PAGE].map((folder) => `lib/${folder}/**`),
      rules: { 'no-restricted-globals': 'off' },
    },
    {
      files: ['test/**'],
      rules: { 'typescript/no-explicit-any': 'off', 'typescript/no-misused-promises': 'off' },
    },
    ...[...FOLDERS, ...JOBS].map((folder) => restrict(folder, refusedIn(folder))),
    ...RUNS_IN_A_PAGE.map((folder) => restrict(folder, [...refusedIn(folder), notInAPage])),
    // The package's entry `check-css/contracts`, which no code of ours imports.
    { files: ['lib/contracts/index.ts'], rules: { 'no-restricted-imports': 'off' } },
  ],
});
