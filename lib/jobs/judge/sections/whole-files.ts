// What can go as a whole: parts of libraries, and the project's stylesheets that no build uses.
import type { Report } from '../../../contracts/results/report.ts';
import { code, place } from '../../../report/model/inline.ts';
import { type Section, table } from '../../../report/model/section.ts';
import { countOf, formatBytes } from '../../../text/figures.ts';
import { isPartial } from '../../../verdicts/unaudited.ts';

const SHOWN_COUNT = 5;

export function wholeFileSections(report: Report): Section[] {
  const { unusedLibraryParts: parts = [], unbuiltStylesheets: files = [] } = report;
  const probably = isPartial(report) ? 'probably ' : '';
  const total = formatBytes(parts.reduce((sum, { bytes }) => sum + bytes, 0));
  const partTable = table(parts, {
    title: `Library parts that could ${probably}go`,
    shownCount: SHOWN_COUNT,
    columns: [
      { heading: 'Part', role: 'name', cell: ({ part }) => code(part) },
      { heading: 'Imported at', cell: ({ importedAt: { file, line } }) => place(`${file}:${line}`) },
      { heading: 'Rules', role: 'number', cell: ({ rules }) => countOf(rules, 'rule') },
      { heading: 'Size', role: 'size', cell: ({ bytes }) => formatBytes(bytes) },
    ],
    notes: [
      `To save ${total} in ${countOf(parts.length, 'part')}, import the others one by one, as listed in`,
      ...[...new Set(parts.map(({ library }) => library))].map((library) => place(library)),
    ],
  });
  const fileTable = table(files, {
    title: `Stylesheets that ${probably}no build uses`,
    shownCount: SHOWN_COUNT,
    columns: [
      { heading: 'File', role: 'name', cell: ({ file }) => place(file) },
      { heading: 'Size', role: 'size', cell: ({ bytes }) => formatBytes(bytes) },
    ],
  });
  return [...(parts.length > 0 ? [partTable] : []), ...(files.length > 0 ? [fileTable] : [])];
}
