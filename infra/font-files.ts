import { closeSync, openSync, readdirSync, readSync, statSync } from 'node:fs';
import path from 'node:path';
import { CheckCssError } from '../lib/contracts/errors.ts';
import { formatBytes } from '../lib/text/figures.ts';

/** macOS leaves a `._NAME` of metadata beside each file that it archives. */
const FONT_FILE = /^(?!\._).*\.(ttf|otf|ttc|otc)$/i;
/** TrueType, Apple's TrueType, OpenType with CFF outlines, and a collection. */
const FONT_SIGNATURES = ['\0\x01\0\0', 'true', 'OTTO', 'ttcf'];
/**
 * A function and its layers may hold 262 MB, and Chromium and the code take about 80.
 * @limit aws `fonts`: {MAX_FONT_BYTES}.
 */
const MAX_FONT_BYTES = 170_000_000;

const refused = (why: string): CheckCssError => new CheckCssError('invalid-request', `fonts: ${why}`);

function hasFontSignature(file: string): boolean {
  const [descriptor, start] = [openSync(file, 'r'), Buffer.alloc(4)];
  try {
    readSync(descriptor, start);
  } finally {
    closeSync(descriptor);
  }
  return FONT_SIGNATURES.includes(start.toString('latin1'));
}

function fontsAt(place: string): string[] {
  const found = statSync(place, { throwIfNoEntry: false });
  if (!found) throw refused(`there is no ${path.resolve(place)}. Name a font file, or a folder of them.`);
  const files = found.isDirectory()
    ? readdirSync(place, { recursive: true, encoding: 'utf8' }).map((name) => path.resolve(place, name))
    : [path.resolve(place)];
  const fonts = files.filter(
    (file) => FONT_FILE.test(path.basename(file)) && statSync(file, { throwIfNoEntry: false })?.isFile(),
  );
  if (fonts.length === 0) throw refused(`${place} has no .ttf, .otf, .ttc or .otc file.`);
  const broken = fonts.find((file) => !hasFontSignature(file));
  if (broken) throw refused(`${broken} is no TrueType or OpenType font. Download it again, or run git lfs pull.`);
  return fonts.sort();
}

/** The font files that these files and folders hold, each once. */
export function findFontFiles(places: string[]): string[] {
  const files = [...new Set(places.flatMap(fontsAt))];
  const bytes = files.reduce((sum, file) => sum + statSync(file).size, 0);
  if (bytes <= MAX_FONT_BYTES) return files;
  const cure = 'Name only the regular weight of each family.';
  throw refused(`they take ${formatBytes(bytes)}, and Lambda has room for ${formatBytes(MAX_FONT_BYTES)}. ${cure}`);
}
