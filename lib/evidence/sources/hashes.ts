// How a name from a source is hashed, so that it can be recognised but not read. See "Secrets" in docs/pages.md.
import { hash } from 'node:crypto';
import { hasHoles, isHole, markedText, patternOf } from '../pattern.ts';

/** 42 bits. Among a million names, one absent name in four million is found, and that only keeps a rule. */
const HASH_LENGTH = 7;
const HINT_DIGITS = 4;
export const MAX_PIECE_LENGTH = 255;

export function saltedHash(salt: string, text: string): string {
  return hash('sha256', salt + text, 'base64url').slice(0, HASH_LENGTH);
}

/**
 * The hint of a piece that has grown by one character. A hint is a length and one byte of checksum, and starts at 0.
 * It spares hashing every stretch of a class to find the pieces of patterns in it.
 */
export function nextHint(hint: number, characterCode: number): number {
  return ((hint + 0x100) & 0xff00) | ((hint * 31 + characterCode) & 0xff);
}

export function hintOf(hashedPiece: string): number {
  return Number.parseInt(hashedPiece.slice(0, HINT_DIGITS), 16);
}

export function hashPiece(salt: string, piece: string): string {
  let hint = 0;
  for (let at = 0; at < piece.length; at++) hint = nextHint(hint, piece.charCodeAt(at));
  return hint.toString(16).padStart(HINT_DIGITS, '0') + saltedHash(salt, piece);
}

/** A pattern keeps its holes, and each piece between them is hashed by itself. */
export function hashName(salt: string, name: string): string {
  if (!hasHoles(name)) return saltedHash(salt, name);
  return markedText(patternOf(name).map((part) => (isHole(part) ? part : hashPiece(salt, part))));
}

/** `is open` for both `is-open` and `is_open`, so that one hash serves the two. Undefined for any other kind of name. */
export function withOpenJoints(name: string): string | undefined {
  return name.includes('-') === name.includes('_') ? undefined : name.replace(/[-_]/g, ' ');
}
