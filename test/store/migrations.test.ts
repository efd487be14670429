import { cpSync, globSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { handler as encodeJson } from '../../functions/encode-json.ts';
import { pageResultSchema, reportSchema } from '../../lib/contracts/index.ts';
import { requestSchema } from '../../lib/contracts/request/request.ts';
import { runKeys } from '../../lib/contracts/results/run-keys.ts';
import { beginRun } from '../../lib/run/manifest.ts';
import { folderStore } from '../../lib/store/folder-store.ts';
import { readResumablePage } from '../../lib/store/read-stored.ts';
import { openRunIn } from '../../lib/store/stored-run.ts';
import { runCommand } from '../support/command.ts';
import { scratchFolder } from '../support/scratch.ts';

const FIXTURE = path.join(import.meta.dirname, '../fixtures/format-1');
const HOME = 'http://127.0.0.1:28874/';
const MATCHED_ELSEWHERE = { status: 'possible', count: 0, reason: 'matched-elsewhere' };

const read = (...parts: string[]) => JSON.parse(readFileSync(path.join(...parts), 'utf8'));

function edit(file: string, change: (value: any) => unknown) {
  const value = read(file);
  change(value);
  writeFileSync(file, JSON.stringify(value));
}

function copyOf(name: string) {
  const folder = scratchFolder();
  cpSync(path.join(FIXTURE, name), folder, { recursive: true });
  return folder;
}

test('the exported schemas and encode-json take evidence without a strength', async () => {
  const report = read(FIXTURE, 'judged', runKeys.report);
  const evidence = { file: `${HOME}site.js`, line: 1, text: 'added', strength: 'name' };
  expect(reportSchema.parse(report).stylesheets[0].rules[2].selectors[0].evidence).toEqual(evidence);
  const { judgement } = pageResultSchema.parse(read(FIXTURE, 'judged', runKeys.page(HOME)));
  expect(judgement).toMatchObject({ guessedClasses: [], definitionUses: [] });
  expect(judgement!.stylesheets[0].unmatched[1].evidence).toEqual(evidence);
  expect((await encodeJson({ report, baseline: report, format: 'csv' })).body).toContain('.btn.added,possible,script');
});

test('a selector that was left to another page is not judged', () => {
  const page = { ...read(FIXTURE, 'counted', runKeys.page(HOME)), findings: [MATCHED_ELSEWHERE] };
  expect(pageResultSchema.parse(page).findings).toEqual([{ status: 'unknown', count: 0, reason: 'not-judged' }]);
  expect(pageResultSchema.safeParse({ ...page, findings: [{ ...MATCHED_ELSEWHERE, reason: 'x' }] }).success).toBe(
    false,
  );
});

test('a stylesheet that was stored without its definitions gets them from its text', async () => {
  const folder = copyOf('judged');
  const run = await openRunIn(folder);
  const [{ id }] = run.report.stylesheets;
  edit(path.join(folder, runKeys.stylesheet(id)), (sheet) => (sheet.text += ':root { --a: 0; top: var(--a) }'));
  const { definitions, references } = await run.stylesheet(id);
  expect(definitions).toMatchObject([{ kind: 'custom-property', name: '--a' }]);
  expect(references).toContainEqual({ keys: [definitions[0].key], rule: 4 });
});

test("a page that has a stylesheet under another id gets the report's", async () => {
  const folder = copyOf('judged');
  const { id } = read(folder, runKeys.report).stylesheets[0];
  edit(path.join(folder, runKeys.report), (report) => (report.stylesheets[0].otherIds = ['other']));
  edit(path.join(folder, runKeys.page(HOME)), (page) => (page.judgement.stylesheets[0].id = 'other'));
  const result = await (await openRunIn(folder)).pageResult(HOME);
  expect(result!.judgement!.stylesheets[0]).toMatchObject({ id, used: [[0, 2]] });
});

test('a page is resumed only if it has all that is merged today', async () => {
  const resumable = (folder: string) => readResumablePage(folderStore(folder), runKeys.page(HOME));
  expect(await resumable(path.join(FIXTURE, 'judged'))).toBeUndefined();
  const counted = copyOf('counted');
  expect(await resumable(counted)).toMatchObject({ counts: { '.btn': 2 } });
  edit(path.join(counted, runKeys.page(HOME)), (page) =>
    page.warnings.push({ code: 'request-withheld', message: 'A script was not read.', isAboutUnmatched: true }),
  );
  expect(await resumable(counted)).toBeUndefined();
});

test('a request that lacks later settings, and has a token in clear, is resumed', async () => {
  const folder = copyOf('counted');
  const url = 'https://example.com/?access_token=Zq81hTk2LmW7xPa9Rb3V';
  edit(path.join(folder, runKeys.manifest), ({ request }) => (request.urls = [url]));
  const { request, startedAt } = read(folder, runKeys.manifest);
  const resume = (changes = {}) =>
    beginRun(folderStore(folder), requestSchema.parse({ ...request, resume: true, ...changes }));
  await expect(resume({ safelist: ['a'] })).rejects.toThrow('was made with other safelist.');
  expect(await resume()).toMatchObject({ startedAt });
  expect(readFileSync(path.join(folder, runKeys.manifest), 'utf8')).not.toContain('Zq81');
  expect(await resume()).toMatchObject({ startedAt });
});

test('a resumed count judges what its stored pages left to a match that is lost', async () => {
  const cwd = copyOf('.');
  const args = ['site', '-s', '.added', '-p', 'out', '--no-screenshots'];
  await runCommand(args, { cwd });
  for (const key of [runKeys.report, runKeys.followUps])
    rmSync(path.join(cwd, 'out', key), { recursive: true, force: true });
  const pages = globSync(path.join(cwd, 'out', runKeys.pages, '*'));
  expect(pages).toHaveLength(2);
  for (const file of pages)
    edit(file, (page) => Object.assign(page, { title: 'Stored', findings: [MATCHED_ELSEWHERE] }));
  await runCommand([...args, '--resume'], { cwd });
  expect(read(cwd, 'out', runKeys.report)).toMatchObject({
    pages: [{ title: 'Stored' }, { title: 'Stored' }],
    selectors: [{ status: 'possible', reason: 'script' }],
  });
});
