import { createHash } from 'node:crypto';

/** A short name that stands for a text. 96 bits make a collision among billions unlikely. */
export function digest(text: string | Uint8Array): string {
  return createHash('sha256').update(text).digest('hex').slice(0, 24);
}
