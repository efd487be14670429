import { expect, test } from 'vitest';
import { decodeText, splitLines } from '../../lib/codecs/text.ts';

const TEXT = 'a,Über €\r\nb 😀';
const utf16 = (text: string) => Buffer.from(text, 'utf16le');
const utf32 = (text: string) => Buffer.from(Uint32Array.from(text, (character) => character.codePointAt(0)!).buffer);

test.each([
  ['UTF-8', (text: string) => Buffer.from(text)],
  ['UTF-16LE', utf16],
  ['UTF-16BE', (text: string) => utf16(text).swap16()],
  ['UTF-32LE', utf32],
  ['UTF-32BE', (text: string) => utf32(text).swap32()],
])('%s reads the same with and without a byte-order mark', (_, encode) => {
  expect(decodeText(encode(TEXT))).toBe(TEXT);
  expect(decodeText(encode(`\uFEFF${TEXT}`))).toBe(TEXT);
});

test('bytes that are not UTF-8 are windows-1252', () => {
  expect(decodeText(Uint8Array.of(0xdc, 0x80, 0x93))).toBe('Ü€“');
});

test('a stray byte does not spoil the UTF-8 around it', () => {
  expect(decodeText(Buffer.concat([Buffer.from('über '), Uint8Array.of(0x80)]))).toBe('über €');
});

test('nothing reads as nothing', () => {
  expect(decodeText(new Uint8Array())).toBe('');
});

test('every line end splits', () => {
  expect(splitLines('a\r\nb\rc\n\nd')).toEqual(['a', 'b', 'c', '', 'd']);
});
