import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { handler as orchestrate } from '../../functions/orchestrate.ts';
import { parseGate } from '../../lib/contracts/request/gate.ts';
import { requestSchema } from '../../lib/contracts/request/request.ts';
import { MAX_OWN_LINKS } from '../../lib/contracts/results/reach.ts';
import { diffReports } from '../../lib/report/diff/diff.ts';
import { judgeGate } from '../../lib/report/gates/gates.ts';
import { alertsOf } from '../../lib/report/model/alerts.ts';
import { reachOf } from '../../lib/run/reach.ts';
import { adviceFor } from '../../lib/verdicts/advice.ts';
import { withGuessesUnused } from '../../lib/verdicts/deletable.ts';
import { mergeExits } from '../../lib/verdicts/merge-exits.ts';
import { declaredWhole } from '../../lib/verdicts/unaudited.ts';
import { runCommand } from '../support/command.ts';
import { judge, linked } from '../support/judged.ts';
import { asked, page, report as reportOf } from '../support/reports.ts';
import { scratchFolder } from '../support/scratch.ts';
import { html, serve } from '../support/site.ts';

const CSS = '.home { top: 0 } .relic { animation: spin } @keyframes spin { to { top: 0 } }';
const codesOf = ({ reach }: any) => reach.reasons.map(({ code }) => code);
const gate = (text: string) => parseGate(text)!;

function reasonsFor({ request = {}, links = [] as string[], pages = [page('https://a.test/')], ...rest }: any) {
  const run = { summary: { exits: { links } }, pages, gaps: [], warnings: [], ...rest };
  return codesOf({ reach: reachOf(requestSchema.parse(request), run) });
}

test.each([
  [{ links: ['http://www.a.test/index.html'] }, []],
  [{ links: ['https://a.test/new'], pages: [page('https://a.test/old', { finalUrl: 'https://a.test/new' })] }, []],
  [{ links: ['https://a.test/#/orders'] }, ['unaudited-links']],
  [{ links: ['https://a.test/?page=2'], request: { crawl: true } }, ['unfollowed-links']],
  [{ request: { headers: { 'x-key': 'k' } } }, ['login']],
  [{ request: { urls: ['https://me:pw@a.test/'] } }, ['login']],
  [{ request: { sitemaps: ['https://a.test'], exclude: ['/old/*'] } }, ['filtered']],
  [{ warnings: [{ code: 'variants-sampled', message: '' }] }, ['variants-sampled']],
  [{ gaps: [{ code: 'max-pages', message: '' }] }, ['max-pages']],
  [{ pages: [page('https://a.test/', { warnings: [{ code: 'request-withheld', message: '' }] })] }, ['out-of-reach']],
  [{ summary: { exits: { links: [] }, hasUnreadExits: true } }, ['links-unread']],
  [{ links: ['https://a.test/b'], request: { wholeSite: true } }, []],
])('a live run with %j has the reasons %j', (run, codes) => {
  expect(reasonsFor(run)).toEqual(codes);
});

test('exits merge to the same bounded list in any order', () => {
  const links = Array.from({ length: MAX_OWN_LINKS }, (_, index) => `https://a.test/${index}`);
  const [a, b, c] = [{ links, form: 'b' }, { links: ['https://a.test/', 'z'] }, { links: ['y'], form: 'a' }];
  const merged = mergeExits([mergeExits([a, b]), c]);
  expect(merged).toEqual(mergeExits([c, mergeExits([b, a])]));
  expect([merged.links.length, merged.form]).toEqual([MAX_OWN_LINKS + 1, 'a']);
});

test('files, anchors and what goes to other sites leave a site whole', async () => {
  const body = `<a class=home href=/terms.pdf></a><a href=#top></a><a href=https://b.test/></a>
    <form action=https://b.test/join></form><dialog><form method=dialog></form></dialog>`;
  const { report, outcomes } = await judge({ '/': linked(body), '/s.css': CSS }, { wholeSite: false });
  expect([report.reach, outcomes['.relic']]).toEqual([{ isWhole: true, by: 'pages', reasons: [] }, 'unused']);
});

test('a part of a site calls nothing unused, and counts in gates, diffs and alerts as the whole would', async () => {
  const body = `<a class=home href=/prices></a><iframe src=/search></iframe>
    <script>fetch('/api?who=ann', { method: 'POST' })</script>`;
  const { origin } = await serve({ '/': linked(body), '/search': html('<form></form>'), '/api': '', '/s.css': CSS });
  const [part, whole] = await Promise.all([false, true].map((wholeSite) => orchestrate({ urls: [origin], wholeSite })));
  expect(codesOf(part)).toEqual(['unaudited-links', 'form', 'post']);
  expect(JSON.stringify(part.reach)).not.toContain('ann');
  const grounds = { status: 'possible', reason: 'unaudited', evidence: { strength: 'guess' } };
  expect(part.stylesheets[0].rules[1].selectors).toMatchObject([grounds]);
  expect(part.definitions).toMatchObject([grounds]);
  expect(adviceFor(part.classes[1], 1)).toBe('take-care');
  expect(withGuessesUnused(part).usage!.unused.rules).toBe(0);

  expect(declaredWhole(part)).toEqual(whole);
  expect(diffReports(whole, part).changed).toBe(false);
  expect(judgeGate(gate('unused-rules>0'), part).result).toBe('failed');
  expect(judgeGate(gate('new-unused'), whole, part).result).toBe('passed');
  expect(alertsOf(part, whole)).toEqual([]);
  expect(alertsOf(part).map(({ kind, message }) => `${kind}: ${message}`)).toContain(
    'probably-unused: .relic is not seen in use (26 B).',
  );
});

test('no match is no proof after a crawl that left pages out', () => {
  const warnings = [{ code: 'robots-disallowed', message: 'Left out.' }];
  const [none, some] = [asked('.old', 'unused'), asked('.old', 1)].map((one) =>
    reportOf({ warnings, selectors: [one] }),
  );
  const results = [none, some, declaredWhole(none)].map((each) => judgeGate(gate('match'), each).result);
  expect(results).toEqual(['undecided', 'failed', 'passed']);
});

test('a folder is whole with all its pages, and prune waits for that or for --whole-site', async () => {
  const cwd = scratchFolder();
  mkdirSync(path.join(cwd, 'dist/blog'), { recursive: true });
  const files = { 'index.html': linked('<p class=home>'), 'blog/a.html': linked('<form>', '../s.css'), 's.css': CSS };
  for (const [name, text] of Object.entries(files)) writeFileSync(path.join(cwd, 'dist', name), text);
  const audit = async (target: string) => codesOf(await orchestrate({ urls: [path.join(cwd, target)] }));
  expect([await audit('dist'), await audit('dist/blog')]).toEqual([[], ['unaudited-files']]);

  const { stdout } = await runCommand(['dist/index.html', '-p', 'run', '--no-screenshots'], { cwd });
  expect(stdout).toMatch(/1 rule \(26 B, 62% of 42 B\) not seen in use on 1 page[^]*1 other page[^]*--whole-site/);
  const prune = (...more: string[]) => runCommand(['prune', 'run', '--out', 'out', '--no-verify', ...more], { cwd });
  const refused = await prune('--drop', 'guesses', '--drop', 'definitions');
  expect([refused.exit, existsSync(path.join(cwd, 'out'))]).toEqual([3, false]);
  expect(refused.stderr).toMatch(/1 of 2 rules not seen in use[^]*1 other page[^]*--whole-site/);
  expect((await prune('--whole-site')).exit).toBe(0);
  expect(readFileSync(path.join(cwd, 'out/s.css'), 'utf8')).not.toContain('.relic');
});
