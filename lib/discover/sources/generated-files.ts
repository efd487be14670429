// Tells the files that a build writes, or that git ignores. A patch to one would be lost with the next build.
import { existsSync } from 'node:fs';
import path from 'node:path';
import { readTextIfAny } from '../read-file.ts';
import { ignoreFilesOf, isGitIgnored, withIgnoreFileOf } from './gitignore.ts';

/** What a package manager installs. A copy in `vendor` is in the repository, and the project's to change. */
export const isDependency = (name: string): boolean =>
  /(^|\/)(node_modules|bower_components|site-packages)\//.test(name);
export const isOutside = (name: string): boolean => /^(\.\.\/|\/|\w:)/.test(name);

const TOOL_FOLDER = /^(_next|_astro|_nuxt|\.next|\.nuxt|\.output|\.svelte-kit)$/;
/** A hand-written site may have such a folder too, so it is output only beside something that builds. */
const OUTPUT_FOLDER = /^(dist|build|out|_site)$/;
const BUILD_CONFIGS = ['vite', 'next', 'astro', 'nuxt', 'svelte', 'webpack', 'eleventy']
  .flatMap((tool) => ['js', 'mjs', 'cjs', 'ts', 'mts'].map((extension) => `${tool}.config.${extension}`))
  .concat('angular.json', '_config.yml');

export const isNamedAsOutput = (folderName: string): boolean =>
  TOOL_FOLDER.test(folderName) || OUTPUT_FOLDER.test(folderName);

function hasBuild(folder: string): boolean {
  if (BUILD_CONFIGS.some((name) => existsSync(path.join(folder, name)))) return true;
  return /"build"\s*:\s*"/.test(readTextIfAny(path.join(folder, 'package.json')) ?? '');
}

/** Why the file with this name in the project is no source, if so. It completes "The file ...". */
export function whyGenerated(projectFolder: string, name: string): string | undefined {
  if (isOutside(name) || isDependency(name)) return undefined;
  const steps = name.split('/');
  let [folder, ignoreFiles] = [projectFolder, ignoreFilesOf(projectFolder)];
  for (const [index, step] of steps.entries()) {
    const [next, isFolder] = [path.join(folder, step), index < steps.length - 1];
    if (isFolder && (TOOL_FOLDER.test(step) || (OUTPUT_FOLDER.test(step) && hasBuild(folder))))
      return 'is build output';
    if (isGitIgnored(ignoreFiles, next, isFolder)) return 'is ignored by git';
    if (isFolder) [folder, ignoreFiles] = [next, withIgnoreFileOf(next, ignoreFiles)];
  }
  return undefined;
}
