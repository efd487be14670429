// @sparticuz/chromium unpacks to one fixed name in the temp folder and trusts whatever is there. So we unpack its
// archives ourselves: for one user and one build, and under the final name only when whole.
import { createReadStream, createWriteStream, existsSync, rmSync, statSync } from 'node:fs';
import { mkdtemp, readdir, rename, rm, stat, writeFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import path from 'node:path';
import type { Writable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { createBrotliDecompress } from 'node:zlib';
import { cacheFolder } from '../../../cache/cache-folder.ts';
import { CheckCssError, messageOf } from '../../../contracts/errors.ts';
import { digest } from '../../../text/digest.ts';

const CHUNK_BYTES = 2 ** 21;
const ABANDONED_AFTER_MS = 10 * 60_000;

/** Set on Lambda, where the archives and the deployment's `fonts` are layers in one folder. */
const LAYER_FOLDER = process.env.CHECK_CSS_CHROMIUM_ARCHIVES;

const FONT_CONFIG = `<?xml version="1.0"?>
<fontconfig>
  <dir prefix="relative">fonts</dir>
  <dir>/usr/share/fonts</dir>
  <dir>${LAYER_FOLDER ?? '/opt'}/fonts</dir>
  <cachedir prefix="xdg">fontconfig</cachedir>
</fontconfig>
`;

export interface BundledChromium {
  executable: string;
  /** The libraries that a bare system lacks. */
  libraryFolder: string;
  /** Holds `fonts.conf`, for a system without one. */
  fontFolder: string;
}

async function unpackInto(folder: string, archives: string): Promise<void> {
  const { unpackTar } = await import('modern-tar/fs');
  const inflate = (name: string, target: Writable): Promise<void> =>
    pipeline(
      createReadStream(path.join(archives, name), { highWaterMark: CHUNK_BYTES }),
      createBrotliDecompress({ chunkSize: CHUNK_BYTES }),
      target,
    );
  await Promise.all([
    inflate('chromium.br', createWriteStream(path.join(folder, 'chromium'), { mode: 0o700, flush: true })),
    inflate('al2023.tar.br', unpackTar(folder)),
    inflate('fonts.tar.br', unpackTar(folder)),
  ]);
  await writeFile(path.join(folder, 'fonts.conf'), FONT_CONFIG);
}

async function removeAbandoned(cache: string): Promise<void> {
  for (const name of (await readdir(cache)).filter((entry) => entry.startsWith('unpacking-'))) {
    const found = await stat(path.join(cache, name)).catch(() => undefined);
    if (found && Date.now() - found.mtimeMs > ABANDONED_AFTER_MS)
      await rm(path.join(cache, name), { recursive: true, force: true });
  }
}

async function unpackOnce(): Promise<string> {
  const archives =
    LAYER_FOLDER ?? path.join(createRequire(import.meta.url).resolve('@sparticuz/chromium'), '../../bin');
  // Without awaiting, so that the browser starts before code that is still being loaded gets its turn.
  const { size } = statSync(path.join(archives, 'chromium.br'));
  const cache = cacheFolder();
  const folder = path.join(cache, `chromium-${digest(`${size}${FONT_CONFIG}`)}`);
  if (existsSync(path.join(folder, 'chromium'))) return folder;

  await removeAbandoned(cache);
  const staging = await mkdtemp(path.join(cache, 'unpacking-'));
  const removeStaging = (): void => rmSync(staging, { recursive: true, force: true });
  process.on('exit', removeStaging);
  try {
    await unpackInto(staging, archives);
    // Another first start may have finished before us, and a cleaner may have left a shell of the folder.
    if (existsSync(folder) && !existsSync(path.join(folder, 'chromium')))
      await rm(folder, { recursive: true, force: true });
    await rename(staging, folder).catch((thrown: unknown) => (existsSync(folder) ? undefined : Promise.reject(thrown)));
    return folder;
  } finally {
    process.off('exit', removeStaging);
    removeStaging();
  }
}

export async function bundledChromium(): Promise<BundledChromium> {
  const folder = await unpackOnce().catch((thrown: unknown) => {
    const cure = 'Set XDG_CACHE_HOME to a folder with 300 MB free, or name an installed Chrome with --chrome-path.';
    throw new CheckCssError('browser-unusable', `Chromium could not be unpacked: ${messageOf(thrown)}. ${cure}`);
  });
  return { executable: path.join(folder, 'chromium'), libraryFolder: path.join(folder, 'lib'), fontFolder: folder };
}
