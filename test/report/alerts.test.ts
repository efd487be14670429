import { expect, test } from 'vitest';
import { readCheckout } from '../../lib/places/project-files.ts';
import { MAX_ALERTS } from '../../lib/report/model/alerts.ts';
import { renderAnnotations } from '../../lib/report/formats/github.ts';
import { renderSarif } from '../../lib/report/formats/sarif.ts';
import { asked, page, report, rule, sheet } from '../support/reports.ts';
import { enterFolder, scratchFolder } from '../support/scratch.ts';

const OWN_FINGERPRINT = expect.stringMatching(/^[\da-f]{24}:1$/);
const at = (file: string, line: number, bytes = 10) => ({ bytes, original: { source: file, file, line, column: 3 } });
const styled = (...rules) => report({ stylesheets: [sheet('https://a.test/main.css', ...rules)] });
const runOf = (...args: Parameters<typeof renderSarif>) => JSON.parse(renderSarif(...args)).runs[0];
const messagesOf = (...args: Parameters<typeof renderSarif>) =>
  runOf(...args).results.map(({ message }) => message.text);

test('annotations put own files first, and name a file only if the project has it', () => {
  const judged = styled(
    rule({ '.kit': 'unused' }, at('node_modules/kit/a.css', 1, 900)),
    rule({ '.a': 1, '.b': 'unused' }, at('src/a.scss', 2)),
    rule({ '.maybe': 'guess' }, at('src/a.scss', 3)),
    rule({ '.w-50\\%\n::error::x': 'unused' }, at('src/a,b: 1%.scss', 4, 30)),
    rule({ '.gap-1': 1 }, at('src/a.scss', 5)),
    rule({ '.gap-2': 'unused' }, at('src/a.scss', 5, 20)),
    rule({ '.bare': 'unused', '.naked': 'unused' }, { line: 6 }),
  );
  expect(renderAnnotations(judged).split('\n')).toEqual([
    '::warning file=src/a%2Cb%3A 1%25.scss,line=4,col=3,title=Unused CSS::src/a,b: 1%25.scss:4: .w-50\\%25 ::error::x is unused (30 B).',
    '::warning file=src/a.scss,line=5,col=3,title=Unused CSS::src/a.scss:5: .gap-2 is unused (20 B). Its source line also makes CSS that is in use, so do not delete it whole.',
    '::warning title=Unused CSS::main.css:6: .bare, .naked are unused (10 B).',
    '::warning file=src/a.scss,line=2,col=3,title=Unused CSS::src/a.scss:2: .b is unused, but the rule is needed for its other selectors, or for those that extend it.',
    '::notice file=src/a.scss,line=3,col=3,title=Probably unused CSS::src/a.scss:3: .maybe is probably unused (10 B). Only a guess at /js/guess.js:7 keeps it.',
    '::warning file=node_modules/kit/a.css,line=1,col=3,title=Unused CSS::node_modules/kit/a.css:1: .kit is unused (900 B).',
    '',
  ]);
});

test('a SARIF result has a relative URI, and a message in which nothing is a link or a placeholder', () => {
  const { results, tool } = runOf(styled(rule({ '[a="[x](https://b.test){0}"]': 'unused' }, at('my src/#1.scss', 4))));
  expect(results).toEqual([
    {
      ruleId: 'unused',
      level: 'warning',
      message: { text: '\\[a="\\[x\\](https://b.test){{0}}"\\] is unused (10 B).' },
      locations: [
        {
          physicalLocation: {
            artifactLocation: { uri: 'my%20src/%231.scss' },
            region: { startLine: 4, startColumn: 3 },
          },
        },
      ],
      partialFingerprints: { primaryLocationLineHash: OWN_FINGERPRINT, 'checkCss/v1': OWN_FINGERPRINT },
    },
  ]);
  expect(tool.driver.rules.map(({ id }) => id)).toContain('unused');
});

test('fingerprints differ between rules, and survive moved lines, minifying and a new hash', () => {
  const fingerprints = (line: number, ...selectors: string[]) =>
    runOf(styled(...selectors.map((each, n) => rule({ [each]: 'unused' }, at('a.scss', line + n))))).results.map(
      ({ partialFingerprints }) => partialFingerprints.primaryLocationLineHash,
    );
  const before = fingerprints(1, '.a > b', '.a > b', '._card_vlob7_1');
  expect(new Set(before).size).toBe(3);
  expect(fingerprints(40, '.a>b', '.a>b', '._card_vfph6_9')).toEqual(before);
});

test('our own fingerprint is the same in every release', () => {
  const [result] = runOf(styled(rule({ 'DIV[b="c"] > .gone:before': 'unused' }))).results;
  expect(result.partialFingerprints.primaryLocationLineHash).toBe('24853b18e2edd9a7ab20d343:1');
});

test("an alert in a file of the checkout has GitHub's own hash of its line", () => {
  // The hashes of these two texts are those that GitHub's action gives.
  const cwd = scratchFolder({
    'my src/a.scss': ' a\r\nb\r  \t\tc\n d',
    'b.scss': 'Lorem ipsum dolor sit amet.\n'.repeat(10),
    '.env': 'PIN=1',
  });
  enterFolder(cwd);
  const places = [
    at('my src/a.scss', 1),
    at('my src/a.scss', 4),
    at('b.scss', 2),
    at('b.scss', 11),
    at('b.scss', 12),
    at('gone.scss', 1),
    at('.env', 1),
  ];
  const { results } = runOf(
    styled(...places.map((place, n) => rule({ [`.a${n}`]: 'unused' }, place))),
    undefined,
    readCheckout,
  );
  expect(results.map(({ partialFingerprints }) => partialFingerprints.primaryLocationLineHash)).toEqual([
    '271789c17abda88f:1',
    'a23a3dc5e078b07b:1',
    'a7f2ff13bc495cf2:2',
    'c129715d7a2bc9a3:1',
    ...Array(3).fill(OWN_FINGERPRINT),
  ]);
});

test('with a baseline only what is new is left', () => {
  const baseline = styled(
    rule({ '.old': 'unused', '._a_vlob7_1': 'unused', '.unsure': 'unused', '.died': 1 }),
    rule({ '.guessed': 'guess' }),
  );
  const now = styled(
    rule({ '.old': 'unused', '._a_vfph6_1': 'unused', '.died': 'unused' }),
    ...Object.entries({ '.unsure': 'guess', '.guessed': 'unused', '.fresh': 'guess' }).map(([name, outcome]) =>
      rule({ [name]: outcome }),
    ),
  );
  expect(messagesOf(now, baseline).map((text) => text.replace(/ \(.*/, ''))).toEqual([
    '.died is unused',
    '.guessed is unused',
    '.fresh is probably unused',
  ]);
  expect([messagesOf(now, now), renderAnnotations(now, now)]).toEqual([[], '']);
});

test('unused definitions have alerts, and are new only against a baseline that judged definitions', () => {
  const defining = (statuses: Record<string, string>) => {
    const judged = styled(rule({ a: 1 }));
    const stylesheet = judged.stylesheets[0].id;
    const definitions = Object.entries(statuses).map(([name, status], n) => ({
      kind: 'keyframes',
      name,
      status,
      stylesheet,
      ...at('a.scss', n + 1),
    }));
    return { ...judged, definitions };
  };
  const now = defining({ fade: 'used', spin: 'unused', pulse: 'unused' });
  expect(messagesOf(now)).toEqual(['@keyframes spin is unused (10 B).', '@keyframes pulse is unused (10 B).']);
  expect(renderAnnotations(now, defining({ spin: 'unused', pulse: 'used' }))).toBe(
    '::warning file=a.scss,line=3,col=3,title=Unused CSS definition::a.scss:3: @keyframes pulse is unused (10 B).\n',
  );
  expect(messagesOf(now, { ...now, definitions: undefined })).toEqual([]);
});

test('a count has an alert for each page with a match', () => {
  const pages = [page('https://a.test/'), page('https://a.test/shop/', { counts: { '.old': 2 } })];
  const { results } = runOf(report({ pages, selectors: [asked('.old', 2), asked('.gone', 'unused')] }));
  expect(
    results.map(({ message, locations }) => [message.text, locations[0].physicalLocation.artifactLocation.uri]),
  ).toEqual([
    ['.gone is unused.', 'index.html'],
    ['.old has 2 matches on https://a.test/shop/.', 'shop/index.html'],
  ]);
});

test('an incomplete run and a list that was cut say so', () => {
  const rules = Array.from({ length: MAX_ALERTS + 1 }, (_, n) => rule({ [`.a${n}`]: 'unused' }));
  const stylesheets = [{ ...sheet('https://a.test/a.css'), rules }];
  const { results, invocations } = runOf({
    ...report({ complete: false, gaps: [{ code: 'x', message: '1 page failed.' }] }),
    stylesheets,
  });
  expect([results.length, invocations]).toEqual([
    25_000,
    [
      {
        executionSuccessful: false,
        toolExecutionNotifications: [
          { level: 'error', message: { text: 'The run is incomplete. 1 page failed.' } },
          { level: 'note', message: { text: expect.stringContaining('Only the first 25,000 alerts') } },
        ],
      },
    ],
  ]);
});

test.each([
  ['https://a.test/?css=1', /^[^/:]+$/],
  ['https://a.test//a.css', /^a\.css$/],
  ['https://a.test/', /^index\.html$/],
  ['https://cdn.test:8443/css/', /^cdn\.test%3A8443\/css\/index\.html$/],
])('SARIF has a relative path to a file for %s', (url, uri) => {
  const [{ locations }] = runOf(report({ stylesheets: [sheet(url, rule({ '.a': 'unused' }))] })).results;
  expect(locations[0].physicalLocation.artifactLocation.uri).toMatch(uri);
});
