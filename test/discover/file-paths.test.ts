// Windows and macOS, played on any system: case is ignored, and the working folder may not be a real path.
import { realpathSync, symlinkSync } from 'node:fs';
import path from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { isInWorkingFolder, projectPath } from '../../lib/discover/file-paths.ts';
import { findOnDisk } from '../../lib/discover/target.ts';
import { similarFiles } from '../../lib/places/source-file.ts';
import { readProject } from '../../lib/prune/patch/project.ts';
import { enterFolder, scratchFolder } from '../support/scratch.ts';

vi.mock('node:fs', async (original) => {
  const fs = await original<typeof import('node:fs')>();
  const onDisk = (file: string) => (fs.existsSync(file) ? file : file.replace(/[^/]*$/, (name) => name.toLowerCase()));
  const ignoringCase =
    (call: any) =>
    (file: string, ...rest: unknown[]) =>
      call(onDisk(file), ...rest);
  // Node's own only follows links, and leaves the spelling as it is.
  const realpath = Object.assign((file: string) => file, { native: ignoringCase(fs.realpathSync.native) });
  return {
    ...fs,
    statSync: ignoringCase(fs.statSync),
    readFileSync: ignoringCase(fs.readFileSync),
    realpathSync: realpath,
  };
});

function enter(folder: string) {
  enterFolder(folder);
  const cwd = vi.spyOn(process, 'cwd').mockReturnValue(folder);
  onTestFinished(() => cwd.mockRestore());
}

test('a page is in the project although the working folder was entered by another name', () => {
  const root = scratchFolder({ 'projects/shop/dist/index.html': '' });
  symlinkSync(path.join(root, 'projects/shop'), path.join(root, 'junction'));
  enter(path.join(root, 'junction'));
  const files = [findOnDisk('dist/index.html', '.')!.path, 'dist/a.css', path.join(root, 'other.css')];
  expect(files.map(projectPath)).toEqual(['dist/index.html', 'dist/a.css', '../other.css']);
  expect(files.map(isInWorkingFolder)).toEqual([true, true, false]);
});

test('an import or a source in another case is the file on disk, beside the importer or on a load path', () => {
  const root = realpathSync.native(
    scratchFolder({ 'main.scss': "@use 'Buttons'; @use 'Cards';", '_buttons.scss': '', 'parts/_cards.scss': '' }),
  );
  const project = readProject(root, []);
  expect([...project.values()].map(({ name }) => name)).toEqual(['_buttons.scss', 'main.scss', 'parts/_cards.scss']);
  const { imports } = project.get(path.join(root, 'main.scss'))!;
  expect(imports.map((each) => project.get(each.path)?.name)).toEqual(['_buttons.scss', 'parts/_cards.scss']);
  enter(root);
  expect(similarFiles('webpack://shop/_Buttons.scss', [])).toEqual(['_buttons.scss']);
});
