// Takes a stored run, and returns a patch that deletes its unused CSS where that was written.
import { existsSync } from 'node:fs';
import path from 'node:path';
import type { JudgedDefinition, Report } from '../../contracts/results/report.ts';
import type { StoredRun } from '../../contracts/results/stored-run.ts';
import { realPath } from '../../discover/file-paths.ts';
import { whyGenerated } from '../../discover/sources/generated-files.ts';
import { isDeletable } from '../../verdicts/deletable.ts';
import type { PrunedSheet } from '../prune-run.ts';
import { analyseSources, type AuditedSheet } from './analyse-sources.ts';
import { withoutDeadImports } from './patch-imports.ts';
import { patchPlainSheets, type PlainSheet } from './patch-plain.ts';
import { patchSources } from './patch-sources.ts';
import { FIND_SOURCES, type Left, NOT_IN_SOURCES, type Patch } from './patch.ts';

/** The current folder if the run's files are in it, since a project may have been copied. Else the audit's. */
export function projectFolderOf({ report, workingFolder }: StoredRun): string {
  const files = report.stylesheets.flatMap(({ file, rules }) => [file, ...rules.map(({ original }) => original?.file)]);
  const isHere = [...new Set(files)].some((file) => file !== undefined && !path.isAbsolute(file) && existsSync(file));
  return realPath(!isHere && workingFolder && existsSync(workingFolder) ? workingFolder : '.');
}

/** Whether the audit was given the sources, or found them by itself. */
function hadSources({ sourceFileCount, stylesheets }: Report, folder: string): boolean {
  const places = stylesheets.flatMap(({ rules }) => rules.flatMap(({ original }) => original ?? []));
  const found = new Set(places.flatMap(({ foundBy, file }) => (foundBy && file) || []));
  return sourceFileCount !== undefined || [...found].some((file) => !whyGenerated(folder, file));
}

/** Once the sources were searched, the advice to name them would not help. */
const asSearched = (left: Left): Left => ({ ...left, reason: left.reason.replace(FIND_SOURCES, NOT_IN_SOURCES) });

/** `dropped` are the definitions that go too, as they have from `prunedSheets`. */
export async function makePatch(
  run: StoredRun,
  prunedSheets: PrunedSheet[],
  folder: string,
  dropped: JudgedDefinition[],
): Promise<Patch> {
  const sheets: AuditedSheet[] = [];
  for (const judged of run.report.stylesheets) {
    const own = dropped.filter(({ stylesheet }) => stylesheet === judged.id);
    sheets.push({ judged, stored: await run.stylesheet(judged.id), dropped: own });
  }
  const kept = run.report.definitions?.filter(({ status }) => !isDeletable(status)) ?? [];
  const analysis = analyseSources(sheets, { dropped, kept }, folder, run.report.classes);

  const [plain, built]: [PlainSheet[], AuditedSheet[]] = [[], []];
  const mapped = new Set(
    sheets.flatMap(({ judged, stored, dropped: own }) =>
      (stored.sourceMap ? [...judged.rules, ...own] : []).map(({ original }) => original?.file),
    ),
  );
  for (const sheet of sheets) {
    const { judged, stored } = sheet;
    const pruned = prunedSheets.find(({ id }) => id === judged.id);
    // A build may only copy a file, and then the copy's cuts fit the original.
    const copied = analysis.sources.find(
      ({ file }) => pruned?.original.equals(file.bytes) && !mapped.has(file.name),
    )?.file;
    const isSource = judged.file !== undefined && mapped.has(judged.file);
    if (
      pruned &&
      judged.url !== null &&
      !isSource &&
      (copied || ![...judged.rules, ...sheet.dropped].some(({ original }) => original))
    ) {
      plain.push({ judged, dropped: sheet.dropped, text: stored.text, pruned, file: copied?.name ?? judged.file });
    } else built.push(sheet);
  }
  const sources = analysis.sources.filter(({ file }) => !plain.some((sheet) => sheet.file === file.name));
  const patches = [await patchSources({ ...analysis, sources }, built), patchPlainSheets(plain, folder)];
  const left = patches.flatMap((each) => each.left);
  const patch: Patch = {
    edits: patches.flatMap(({ edits }) => edits).sort((a, b) => (a.name < b.name ? -1 : 1)),
    left: hadSources(run.report, folder) ? left.map(asSearched) : left,
    refusals: patches.flatMap(({ refusals }) => refusals),
    checks: patches.flatMap(({ checks }) => checks),
  };
  return withoutDeadImports(patch, sheets, run.report.definitions ?? [], folder);
}
