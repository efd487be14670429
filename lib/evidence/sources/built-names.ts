// Ties the names that a build makes to the sources: a module's class to a read of its key, a scope mark to components.
import type { SourceFacts } from '../../contracts/results/source-facts.ts';
import type { Evidence } from '../../contracts/results/verdict.ts';
import {
  classesOfKnownModules,
  componentFilesOf,
  keyOfClass,
  type ModuleClass,
  moduleNamesOf,
  possibleModuleClasses,
} from '../../css/hashed-names.ts';
import { stronger } from '../fact-index.ts';
import { memoized } from '../../collections/maps.ts';
import { evidenceAt, findNames } from './mentions.ts';
import { nameLookup } from './name-lookup.ts';

/** Names are in lower case. */
export interface BuiltNames {
  /** Where a source reads the key of a module's class, id or keyframes. */
  readOf(built: string): Evidence | undefined;
  /**
   * Whether the sources define the class and import a module with just the keys of its map, so that they show its reads.
   * If the page has more such maps than the sources have modules, one is a stranger's, and none can be told from it.
   */
  showsReadsOf(built: string, signature: string, mapCount: number): boolean;
  /** A component whose elements may get this class or attribute as a scope mark. */
  markedBy(name: string): Evidence | undefined;
}

export function builtNamesOf(facts: SourceFacts): BuiltNames {
  const [keys, locals] = [nameLookup(facts, (kind) => kind === 'key'), nameLookup(facts, (kind) => kind === 'local')];
  const hasModules = facts.groups.some(({ kind }) => kind === 'key' || kind === 'local');
  const readingsOf = (built: string): ModuleClass[] => (hasModules ? possibleModuleClasses(built) : []);
  const modules = new Set(
    [...facts.stylesheets, ...facts.files.filter((file) => file.endsWith('.vue'))].flatMap(moduleNamesOf),
  );
  const ownReadingsOf = (built: string): ModuleClass[] =>
    hasModules ? classesOfKnownModules(built, (name) => modules.has(name)) : [];
  const textOf = ({ module = '', name }: ModuleClass): string => `${keyOfClass(module)}/${keyOfClass(name)}`;

  function readOf(reading: ModuleClass): Evidence | undefined {
    const { name, module, isCertain } = reading;
    // A tool may be set to name a module by its folder or its path.
    const isUnknown = module !== undefined && !modules.has(keyOfClass(module));
    return [reading, ...(isUnknown ? [{ name, isCertain, module: undefined }] : [])]
      .flatMap((each) =>
        findNames(keys, textOf(each)).filter(
          // A pattern that names no module would keep every class that merely has a joint.
          ({ strength }) => strength === 'name' || isCertain || each.module !== undefined,
        ),
      )
      .map((found) => evidenceAt(facts, { ...found, pattern: [name] }))
      .reduce(stronger, undefined);
  }

  const isLocal = memoized((text) => locals.names(text).length > 0);
  const firstFileLike = memoized((pattern: RegExp) => facts.files.find((file) => pattern.test(file)));
  return {
    readOf: memoized((built) =>
      [...readingsOf(built), ...ownReadingsOf(built)].map(readOf).reduce(stronger, undefined),
    ),
    showsReadsOf: (built, signature, mapCount) =>
      isLocal(`${mapCount}/${signature}`) && readingsOf(built).map(textOf).some(isLocal),
    markedBy(name) {
      const pattern = componentFilesOf(name);
      const file = pattern && firstFileLike(pattern);
      return file ? { file, line: 1, text: '(the scope mark of a component)', strength: 'name' } : undefined;
    },
  };
}
