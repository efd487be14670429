import { chmod, lstat, mkdir } from 'node:fs/promises';
import { CheckCssError, messageOf } from '../contracts/errors.ts';

/** Makes a folder that only this user can enter, and refuses one that someone else could have prepared. */
export async function ensurePrivateFolder(folder: string): Promise<void> {
  await mkdir(folder, { recursive: true, mode: 0o700 }).catch((thrown: unknown) => {
    throw new CheckCssError('path-unusable', `The service needs to write to ${folder}: ${messageOf(thrown)}`);
  });
  if (!process.getuid) return;
  const found = await lstat(folder);
  if (found.isDirectory() && found.uid === process.getuid() && (found.mode & 0o022) === 0) return chmod(folder, 0o700);
  throw new CheckCssError('path-unusable', `${folder} must be a folder of your own, with mode 700. Remove it.`);
}
