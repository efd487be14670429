import { expect, test } from 'vitest';
import { decodeAnswer, decodeText, splitLines } from '../../lib/codecs/text.ts';

const TEXT = 'a,Über €\r\nb 😀';
const utf16 = (text: string) => Buffer.from(text, 'utf16le');
const utf32 = (text: string) => Buffer.from(Uint32Array.from(text, (character) => character.codePointAt(0)!).buffer);

test.each([
  ['UTF-8', (text: string) => Buffer.from(text)],
  ['UTF-16LE', utf16],
  ['UTF-16BE', (text: string) => utf16(text).swap16()],
])('%s reads the same with and without a byte-order mark', (_, encode) => {
  expect(decodeText(encode(TEXT))).toBe(TEXT);
  expect(decodeText(encode(`\uFEFF${TEXT}`))).toBe(TEXT);
});

test('bytes that are not UTF-8 are windows-1252', () => {
  expect(decodeText(Uint8Array.of(0xdc, 0x80, 0x93))).toBe('Ü€“');
});

test('an accent far into a file counts', () => {
  expect(decodeText(Buffer.from(`${'a '.repeat(150_000)}café au lait`, 'latin1')).slice(-12)).toBe('café au lait');
});

test('a stray zero does not make UTF-8 into UTF-16', () => {
  const text = 'url,title\nhttps://a.test/über,Ca\0fé\nhttps://a.test/b,B\n';
  expect(decodeText(Buffer.from(text))).toBe(text);
});

test('UTF-32 is refused, and not misread', () => {
  for (const bytes of [utf32(TEXT), utf32(`\uFEFF${TEXT}`), utf32(TEXT).swap32()])
    expect(() => decodeText(bytes)).toThrow('UTF-32 cannot be read. Save the file as UTF-8');
});

test('what a file declares counts, unless it has since been saved as Unicode', () => {
  expect(decodeText(Uint8Array.of(0x2e, 0xe4, 0x20), 'windows-1251')).toBe('.д ');
  expect(decodeText(Buffer.from('.д '), 'windows-1251')).toBe('.д ');
  expect(decodeText(Uint8Array.of(0x2e, 0xe4, 0x20), 'utf-8')).toBe('.ä ');
});

test('an answer is read by its mark, then by its header, then by its bytes', () => {
  const type = 'text/javascript; charset="windows-1251"';
  expect(decodeAnswer(Buffer.from('\uFEFF"д"'), type)).toBe('"д"');
  expect(decodeAnswer(Uint8Array.of(0x22, 0xe4, 0x22), type)).toBe('"д"');
  expect(decodeAnswer(Uint8Array.of(0x22, 0xe4, 0x22), 'text/javascript')).toBe('"ä"');
});

test('nothing reads as nothing', () => {
  expect(decodeText(new Uint8Array())).toBe('');
});

test('every line end splits', () => {
  expect(splitLines('a\r\nb\rc\n\nd')).toEqual(['a', 'b', 'c', '', 'd']);
});
