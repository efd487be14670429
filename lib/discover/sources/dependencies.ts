// The templates of a project's dependencies: a paginator's views, a form theme, an admin's pages.
import { existsSync } from 'node:fs';
import path from 'node:path';
import { formatCount } from '../../text/figures.ts';
import { projectPath, statOf, withSlashes } from '../file-paths.ts';
import { readTextIfAny } from '../read-file.ts';
import { isSkippedFolder } from './file-roles.ts';
import { foldersAbove } from './gitignore.ts';
import { type Filter, walk, type WalkState } from './walk.ts';

/** @limit evidence Templates of dependencies: {MAX_TEMPLATES}, then a gap. */
const MAX_TEMPLATES = 20_000;

const MANIFESTS = 'composer.json Gemfile mix.exs go.mod package.json pyproject.toml requirements.txt Pipfile manage.py';
const INSTALL_FOLDERS = ['vendor', 'deps', 'node_modules', '.venv', 'venv', 'env'];
const TEMPLATE =
  /\.(blade\.php|phtml|twig|latte|erb|haml|slim|[hl]?eex|jinja2?|j2|njk|liquid|hbs|handlebars|mustache|ejs|pug|astro|gohtml|cshtml|razor)$/i;
/** Elsewhere, files of these kinds are manuals and plain code. */
const IN_TEMPLATE_FOLDER = /(^|\/)(templates?|views?|jinja2|layouts|partials)\/.*\.(html?|php|tpl|tmpl)$/i;
/** What a package has for its own development, and tools whose pages load none of a site's stylesheets. */
const NEVER_SERVED =
  /^(tests?|__tests__|spec|fixtures?|docs?|examples?|demos?|benchmarks?|stubs|phpunit|coverage|sphinx|rdoc|yard)$/i;

/** It renders only where a source calls it, and that call is a helper of its own in `frameworks.ts`. */
const KNOWN_BY_ITS_CALL = /[\\/]astro[\\/]components[\\/]Code\.astro$/;

/** A Python environment may have any name. */
export function isDependencyFolder(folder: string): boolean {
  return /^(vendor|deps|node_modules)$/.test(path.basename(folder)) || existsSync(path.join(folder, 'pyvenv.cfg'));
}

/** The gems of the lock file, where the environment says that gems are installed. */
function gemFolders(project: string): string[] {
  const homes = [process.env.GEM_HOME, ...(process.env.GEM_PATH?.split(path.delimiter) ?? [])];
  const gems = [
    ...(readTextIfAny(path.join(project, 'Gemfile.lock')) ?? '').matchAll(/^ {4}([\w.-]+) \(([\w.-]+)\)/gm),
  ];
  return homes.flatMap((home) =>
    home ? gems.map(([, name, version]) => path.join(home, 'gems', `${name}-${version}`)) : [],
  );
}

/** Where the projects that hold a folder have their dependencies, as `vendor` is for `resources/views`. */
export function dependencyFoldersAround(folder: string): string[] {
  const holds = (project: string, names: string): boolean =>
    names.split(' ').some((name) => existsSync(path.join(project, name)));
  const { VIRTUAL_ENV } = process.env;
  return [...foldersAbove(folder), folder]
    .filter((project) => holds(project, MANIFESTS))
    .flatMap((project) => [
      ...INSTALL_FOLDERS.map((name) => path.join(project, name)).filter(isDependencyFolder),
      ...gemFolders(project),
      ...(VIRTUAL_ENV && holds(project, 'pyproject.toml requirements.txt Pipfile manage.py') ? [VIRTUAL_ENV] : []),
    ]);
}

/** Most of `node_modules` is tools, so only the packages that `package.json` needs at run time are read. */
function packagesIn(folder: string): string[] {
  if (path.basename(folder) !== 'node_modules') return [folder];
  const manifest = readTextIfAny(path.join(folder, '../package.json')) ?? '';
  const listed = /"dependencies"\s*:\s*\{([^}]*)/.exec(manifest)?.[1] ?? '';
  return [...listed.matchAll(/"((?:@[\w.-]+\/)?\w[\w.-]*)"\s*:/g)].map(([, name = '']) => path.join(folder, name));
}

export async function* dependencyTemplates(
  folders: Set<string>,
  isExcluded: (file: string) => boolean,
  state: WalkState,
): AsyncGenerator<string> {
  const visited = new Set<string>();
  let count = 0;
  for (const root of [...folders].sort().flatMap(packagesIn)) {
    if (!statOf(root)?.isDirectory() || isExcluded(root)) continue;
    const filter: Filter = {
      takes(file, isFolder) {
        const [name, below] = [path.basename(file), withSlashes(file.slice(root.length))];
        // `views/docs` is a part of a site.
        const isUnserved = NEVER_SERVED.test(name) && !/\/(templates|views)\//i.test(below);
        const isWanted = isFolder
          ? !isSkippedFolder(name) && !isUnserved
          : TEMPLATE.test(name) || IN_TEMPLATE_FOLDER.test(below);
        return isWanted && !KNOWN_BY_ITS_CALL.test(file) && !isExcluded(file);
      },
    };
    for await (const file of walk(root, filter, state, visited)) {
      if (++count > MAX_TEMPLATES) {
        state.unreadable.add(
          `${projectPath(root)} (the dependencies have over ${formatCount(MAX_TEMPLATES)} templates)`,
        );
        return;
      }
      yield file;
    }
  }
}
