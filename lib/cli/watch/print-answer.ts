// What `--watch` prints for a save.
import { writeJson } from '../../codecs/index.ts';
import type { Report } from '../../contracts/results/report.ts';
import { projectPath } from '../../discover/file-paths.ts';
import { briefSections } from '../../jobs/change/brief.ts';
import { textLines } from '../../report/formats/text.ts';
import { firstOf } from '../../text/first-of.ts';
import { painter, safeText } from '../../text/terminal.ts';
import { columnsOf, print, printText, usesColor } from '../output.ts';
import { printCaveats } from '../print-report.ts';

const SHOWN_FILES = 2;

export interface Save {
  /** None for the first answer. */
  files: string[];
  /** By `Date.now()`. */
  atMs: number;
}

/** Such as `14:02:31 scss/_buttons.scss (0.4 s)`. */
export function saveLine({ files, atMs }: Save): string {
  const what = files.length > 0 ? firstOf(files.map(projectPath), SHOWN_FILES) : 'Started';
  return safeText(
    `${new Date(atMs).toTimeString().slice(0, 8)} ${what} (${((Date.now() - atMs) / 1000).toFixed(1)} s)`,
  );
}

export function printAnswer(
  report: Report,
  { save, previous, format, all }: { save: Save; previous: Report | undefined; format: string; all: boolean },
): Promise<'written' | 'closed'> {
  if (format === 'json' || !process.stdout.isTTY) printCaveats(report);
  if (format === 'json') return print(`${writeJson(report)}\n`);
  const paint = painter(usesColor(process.stdout));
  const sections = briefSections(report, { all, previous, savedFiles: save.files.map(projectPath) });
  const lines = textLines(sections, { paint, columns: columnsOf(process.stdout), all });
  return printText(`${previous ? '\n' : ''}${[paint('dim', saveLine(save)), ...lines].join('\n')}\n`);
}
