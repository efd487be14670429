// Patches the stylesheets that are served as they were written. Their cuts are those of `--out`.
import path from 'node:path';
import type { JudgedDefinition, JudgedStylesheet } from '../../contracts/results/report.ts';
import { definitionLabel } from '../../report/model/dead-definitions.ts';
import { isDeletable } from '../../verdicts/deletable.ts';
import { isCut } from '../cuts.ts';
import type { PrunedSheet } from '../prune-run.ts';
import { CHANGED, hasBytes } from './changed-source.ts';
import { whyGenerated, isDependency, isOutside } from '../../discover/sources/generated-files.ts';
import { DEPENDENCY, FIND_SOURCES, type Left, OUTSIDE, type Patch } from './patch.ts';
import { realFile } from '../../discover/file-paths.ts';
import { listProject, projectName, stemOf } from './project-files.ts';

export interface PlainSheet {
  judged: JudgedStylesheet;
  dropped: JudgedDefinition[];
  text: string;
  pruned: PrunedSheet;
  /** The file that the audit took it for, relative to the project. */
  file: string | undefined;
}

const KEPT = 'cannot lose it without changing what other rules mean';

interface Unused extends Pick<Left, 'selector' | 'isDefinition'> {
  line: number;
  isGone: boolean;
}

function unusedIn({ judged, dropped, text, pruned: { cuts } }: PlainSheet): Unused[] {
  const selectors = judged.rules.flatMap(({ start, line, selectors: verdicts }) => {
    let offset = start;
    return verdicts.flatMap(({ selector, status }) => {
      offset = text.indexOf(selector, offset) + selector.length;
      return isDeletable(status) ? [{ selector, line, isGone: isCut(cuts, offset - 1) }] : [];
    });
  });
  const definitions = dropped.map((definition): Unused => ({
    selector: definitionLabel(definition),
    isDefinition: true,
    line: definition.line,
    isGone: isCut(cuts, definition.start),
  }));
  return [...selectors, ...definitions];
}

export function patchPlainSheets(sheets: PlainSheet[], folder: string): Patch {
  const patch: Patch = { edits: [], left: [], refusals: [], checks: [] };
  const projectFiles = sheets.length > 0 ? listProject(folder, /\.(css|scss|sass|less)$/i) : [];
  const whyGeneratedAt = (file: string): string | undefined => whyGenerated(folder, projectName(folder, file));
  for (const sheet of sheets) {
    const { original, byteCuts, unchangedReason, url, removedDefinitions: definitionCount } = sheet.pruned;
    const unused = unusedIn(sheet);
    if (unused.length === 0) continue;
    const isCopy = (file: string): boolean => hasBytes(file, original);
    const served = sheet.file === undefined ? undefined : path.resolve(folder, sheet.file);
    const generated = served && whyGeneratedAt(realFile(served) ?? served);
    // A build may only have copied it, as from `public`.
    const copies =
      served && !generated ? [served] : projectFiles.filter((each) => isCopy(each) && !whyGeneratedAt(each));
    const file = copies.length === 1 ? realFile(copies[0] ?? '') : undefined;
    const name = file === undefined ? (sheet.file ?? url) : projectName(folder, file);
    const leave = (reason: string): void => {
      for (const { selector, isDefinition } of unused) patch.left.push({ selector, isDefinition, place: name, reason });
    };
    const builtFrom = projectFiles.find((each) => !/\.css$/i.test(each) && stemOf(each) === stemOf(name));

    if (copies.length !== 1) leave(`${generated ?? 'is no file of the project'}. ${FIND_SOURCES}`);
    else if (isDependency(name)) leave(DEPENDENCY);
    else if (isOutside(name)) patch.refusals.push({ name, reason: OUTSIDE });
    else if (file === undefined || !isCopy(file)) patch.refusals.push({ name, reason: CHANGED });
    else if (builtFrom) leave(`seems to be built from ${projectName(folder, builtFrom)}. Build it with a source map`);
    else if (unchangedReason) leave(`is unchanged: ${unchangedReason}`);
    else if (!patch.edits.some((edit) => edit.name === name)) {
      const selectorCount = unused.filter(({ isGone, isDefinition }) => isGone && !isDefinition).length;
      if (byteCuts.length > 0) patch.edits.push({ name, bytes: original, byteCuts, selectorCount, definitionCount });
      for (const { line, isGone, ...what } of unused) {
        if (!isGone) patch.left.push({ ...what, place: `${name}:${line}`, reason: KEPT });
      }
    }
  }
  return patch;
}
