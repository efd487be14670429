import { mkdirSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { systemCodeOf } from '../../contracts/errors.ts';
import { digest } from '../../text/digest.ts';

const warned = new Set<string>();

function isFirstToMark(folder: string, kind: string): boolean {
  try {
    mkdirSync(folder, { recursive: true });
    writeFileSync(path.join(folder, `.check-css-warned-${digest(kind)}`), '', { flag: 'wx' });
    return true;
  } catch (thrown) {
    return systemCodeOf(thrown) !== 'EEXIST';
  }
}

/**
 * Prints a problem unless one of its kind, which is the text before a colon, was printed. Workers agree on that through
 * `sharedFolder`, which must be emptied before each run.
 */
export function warnOnce(problem: string, sharedFolder?: string): void {
  const [kind = ''] = problem.split(': ');
  if (warned.has(kind)) return;
  warned.add(kind);
  if (sharedFolder === undefined || isFirstToMark(sharedFolder, kind)) console.warn(`check-css: ${problem}`);
}
