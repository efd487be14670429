// Finds the keyframes, fonts and custom properties that are named by stylesheets of the project which no audited page
// loads. A source of a judged stylesheet counts only for names that the build left out: for the rest, the verdicts of
// the built rules say more.
import path from 'node:path';
import type { DefinitionUse } from '../contracts/results/definition.ts';
import type { JudgedStylesheet } from '../contracts/results/report.ts';
import type { Definition, Stylesheet } from '../contracts/results/stylesheet.ts';
import { sourceDigest } from '../css/source-map.ts';
import { interpolatedNames, keysNamedInSource, membersUsedBy } from '../css/source-references.ts';
import { projectPath } from '../discover/file-paths.ts';
import { matchesWildcards } from '../text/wildcards.ts';
import type { Project } from './locate.ts';
import { readProjectFile } from './project-files.ts';
import { walkProject } from './walk-project.ts';

const STYLESHEET = /\.(p?css|postcss|s[ac]ss|less|styl)$/i;

export interface LocatedStylesheet {
  judged: JudgedStylesheet;
  stored: Stylesheet;
  /** The files that its rules and definitions are placed in. */
  files: Set<string | undefined>;
}

/** The folder that is served as the root of the page's site. */
function servedFolder(pageUrl: string, { fileAt }: Project): string | undefined {
  const url = URL.parse(pageUrl);
  const file = url && fileAt(url);
  if (!url || !file) return undefined;
  const depth = url.pathname.split('/').length - 2;
  return path.resolve(path.extname(file) ? path.dirname(file) : file, '../'.repeat(depth));
}

function stylesheetFiles(sheets: LocatedStylesheet[], project: Project): string[] {
  const folders = new Set(sheets.flatMap(({ judged }) => servedFolder(judged.firstPage, project) ?? []));
  const served = [...folders]
    .flatMap((root) => [...walkProject(root)])
    .flatMap(({ folder, entries }) =>
      entries.filter(({ name }) => /\.css$/i.test(name)).map(({ name }) => projectPath(path.join(folder, name))),
    );
  return [...new Set([...project.sourceFiles.filter((file) => STYLESHEET.test(file)), ...served])].sort();
}

/** The evidence quotes the definition's own name, and no word of the file. */
function useIn(file: string, text: string, { key, name }: Definition): DefinitionUse {
  const line = text.slice(0, Math.max(0, text.indexOf(name))).split('\n').length;
  return [
    key,
    { status: 'possible', count: 0, reason: 'source', evidence: { file, line, text: name, strength: 'name' } },
  ];
}

export async function usesByOtherStylesheets(sheets: LocatedStylesheet[], project: Project): Promise<DefinitionUse[]> {
  const defined = [
    ...new Map(sheets.flatMap(({ stored }) => stored.definitions).map((each) => [each.key, each])).values(),
  ];
  if (defined.length === 0) return [];
  const digests = new Set(sheets.map(({ stored }) => sourceDigest(stored.text)));
  const sources = stylesheetFiles(sheets, project)
    .map((file) => ({ file, text: readProjectFile(file) ?? '', built: sheets.filter(({ files }) => files.has(file)) }))
    .filter(({ text }) => !digests.has(sourceDigest(text)));
  const others = sources.filter(({ built }) => built.length === 0);
  const uses: DefinitionUse[] = [];
  for (const source of sources) {
    const { file, text, built } = source;
    const judgedKeys = new Set(built.flatMap(({ stored }) => stored.references.flatMap(({ keys }) => keys)));
    const lent = built.length > 0 ? await membersUsedBy(others, source) : '';
    const keys = new Set([
      ...keysNamedInSource(text, file).filter((key) => !judgedKeys.has(key)),
      ...keysNamedInSource(lent, file),
    ]);
    const patterns = interpolatedNames(built.length > 0 ? lent : text);
    const isNamed = ({ key, name }: Definition): boolean =>
      keys.has(key) || patterns.some((literals) => matchesWildcards(literals, name));
    uses.push(...defined.filter(isNamed).map((definition) => useIn(file, text, definition)));
  }
  return uses;
}
