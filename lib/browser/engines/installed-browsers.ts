import { accessSync, constants, statSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { CheckCssError } from '../../contracts/errors.ts';

/** Where a browser is usually installed. Paths are below each system's folders for programs. */
export interface InstallPlaces {
  commands: string[];
  macOs?: string[];
  windows?: string[];
}

function isExecutable(file: string): boolean {
  try {
    accessSync(file, constants.X_OK);
    return statSync(file).isFile();
  } catch {
    return false;
  }
}

function candidates({ commands, macOs = [], windows = [] }: InstallPlaces): string[] {
  const { PATH = '', PROGRAMFILES, LOCALAPPDATA, 'PROGRAMFILES(X86)': programFiles32 } = process.env;
  const below = (folders: (string | undefined)[], names: string[]): string[] =>
    names.flatMap((name) => folders.flatMap((folder) => (folder ? [path.join(folder, name)] : [])));
  const onPath = below(PATH.split(path.delimiter), commands);
  if (process.platform === 'win32') return [...below([PROGRAMFILES, programFiles32, LOCALAPPDATA], windows), ...onPath];
  if (process.platform !== 'darwin') return onPath;
  return [...below(['/Applications', path.join(os.homedir(), 'Applications')], macOs), ...onPath];
}

export function findInstalled(places: InstallPlaces): string | undefined {
  return candidates(places).find(isExecutable);
}

/** The executable that the user named, by its path or as a command. */
export function chosenExecutable(chosen: string, setting: string): string {
  const found = isExecutable(chosen) ? path.resolve(chosen) : findInstalled({ commands: [chosen] });
  if (found) return found;
  throw new CheckCssError('browser-missing', `${chosen} is no executable file. Correct ${setting}, or leave it out.`);
}
