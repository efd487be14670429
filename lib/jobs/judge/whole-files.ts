// Finds what can go as a whole: parts of libraries, and stylesheets that no build uses.
import type { JudgedDefinition, JudgedStylesheet, Report } from '../../contracts/results/report.ts';
import { type Project, withDefaultSources } from '../../places/locate.ts';
import { unbuiltStylesheets } from '../../places/unbuilt-stylesheets.ts';
import { stylesheetsWithout } from '../../verdicts/revise.ts';
import { isUnaudited } from '../../verdicts/unaudited.ts';

export type WholeFiles = Pick<Report, 'unusedLibraryParts' | 'unbuiltStylesheets'>;

/** `definitions` are judged as in a whole run. */
export async function wholeFilesOf(
  stylesheets: JudgedStylesheet[],
  definitions: JudgedDefinition[],
  project: Project,
): Promise<WholeFiles> {
  const { sourceFiles, isAutodetected } = await withDefaultSources(project, stylesheets);
  if (sourceFiles.length === 0) return {};
  // The parsers are loaded only by a run that has sources.
  const { unusedLibraryParts } = await import('../../places/library-parts.ts');
  const parts = unusedLibraryParts(stylesheetsWithout(stylesheets, isUnaudited), definitions, sourceFiles);
  // A server on this machine may be another project's.
  const isOfSite =
    !isAutodetected ||
    parts.length > 0 ||
    stylesheets.some(({ rules }) => rules.some(({ original }) => original?.file));
  const files = isOfSite ? unbuiltStylesheets(stylesheets, sourceFiles) : [];
  return {
    ...(parts.length > 0 && { unusedLibraryParts: parts }),
    ...(files.length > 0 && { unbuiltStylesheets: files }),
  };
}
