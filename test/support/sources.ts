import type { SourceFacts } from '../../lib/contracts/source-facts.ts';
import { NameTable } from '../../lib/evidence/sources/name-table.ts';

/** The facts of these files, without a disk. */
export function factsOf(files: Record<string, string>): SourceFacts {
  const table = new NameTable();
  for (const [file, text] of Object.entries(files)) table.add(file, text);
  return { formatVersion: 1, files: table.files, stylesheets: [], groups: table.groups(), warnings: [], gaps: [] };
}
