// Ties a map in a bundle to a CSS module in the sources: both have the same keys.
import { keyOfClass } from '../css/hashed-names.ts';
import { digest } from '../text/digest.ts';

/** The same for the same keys, in any order and spelling. */
export function signatureOf(keys: string[]): string {
  const sorted = [...new Set(keys.map(keyOfClass))].sort();
  return `=${digest(sorted.join())}`;
}
