// The hash by which GitHub's code scanning follows a line from commit to commit. Its `upload-sarif` action computes it
// for each file that it finds (`fingerprints.ts` of github/codeql-action), and warns of each alert that has another.

const HASHED_LENGTH = 100;
const BASE = 37n;
const END_OF_FILE = '\uFFFF';

/** The UTF-16 units from `start` as the digits of a number, modulo 2^64. Past the end of the text they are 0. */
function hashAt(text: string, start: number): string {
  let hash = 0n;
  for (let at = start; at < start + HASHED_LENGTH; at++)
    hash = BigInt.asUintN(64, hash * BASE + BigInt(text.charCodeAt(at) || 0));
  return hash.toString(16);
}

/**
 * For each line, `HASH:N`. The hash is of the 100 characters that start there and are no spaces or tabs, and this is
 * the Nth line to have it.
 */
export function lineHashes(fileText: string): string[] {
  const text = fileText.replace(/\r\n?/g, '\n').replace(/[ \t]+/g, '') + END_OF_FILE;
  const counts = new Map<string, number>();
  let start = 0;
  return text.split('\n').map((line) => {
    const hash = hashAt(text, start);
    start += line.length + 1;
    counts.set(hash, (counts.get(hash) ?? 0) + 1);
    return `${hash}:${counts.get(hash)}`;
  });
}
