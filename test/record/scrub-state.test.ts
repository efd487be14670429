import { expect, test } from 'vitest';
import { expandState } from '../../lib/record/expand-state.ts';
import { scrubState } from '../../lib/record/secrets/scrub-state.ts';
import { el, stateOf, stored } from '../support/recorded.ts';

const known = {
  typed: ['739184', '4242 1111 2222 3333', '1200', 'ann@b.test', 'AB-12-cd-34', 'settings', 'plan-2.pdf'],
  passwords: ['91', '917'],
  cookies: '',
  isEditable: false,
};
const TOKEN = 'a8f7b6c5d4e3f2a1b0c9d8e7f';
const scrubbed = (element, url = 'http://a.test/') => expandState(scrubState(stored(stateOf(url, [element])), known));

test.each([
  ['p', 'code', '739184', '***'],
  ['p', 'data-state', 'pin:1200', 'pin:***'],
  ['p', 'data-card', '4242111122223333', '***'],
  ['p', 'data-x', '917', '***'],
  ['p', 'data-cvc', '91', '***'],
  ['p', 'id', 'card-4242111122223333', 'card-xxxxxxxxxxxxxxxx'],
  ['p', 'style', '--code: 739184', '--code: 000000'],
  ['a', 'href', '/go/739184?c=739-184', '/go/***?c=***'],
  ['a', 'href', `/files/${TOKEN}.pdf?t=${TOKEN}#${TOKEN}`, '/files/***.pdf?t=***#***'],
  ['a', 'href', '/reset-password/abcdefGHIJklmnOPQRst', '/reset-password/***'],
  ['a', 'href', '/plates/AB-12-cd-34/settings', '/plates/***/settings'],
  ['a', 'href', '/files/plan-2.pdf'],
  ['img', 'src', '/avatars/ann%40b.test/AB-12-cd-34.png', '/avatars/***/AB-12-cd-34.png'],
  ['a', 'href', 'data:text/csv;charset=utf-8,codes', 'data:text/csv,'],
  ['a', 'href', 'java\nscript:go("code")', 'javascript:'],
  ['form', 'action', '\x01 Java\tScr\ript:go("code")', 'javascript:'],
  ['a', 'href', 'java script:notes'],
  ['a', 'href', ' DA\nTA:text/csv,codes', 'data:text/csv,'],
  ['link', 'href', 'data:text/javasc\nript,go()', 'data:,'],
  ['iframe', 'src', 'data:text/html,<script>go()</script>', 'data:text/html,'],
  ['object', 'data', 'data:image/svg+xml;base64,PHN2Zz4=', 'data:image/svg+xml,'],
  ['link', 'href', 'data:text/javascript;base64,Z28oKQ==', 'data:text/javascript,'],
  ['link', 'href', 'data:text/css,html{top:0}'],
  ['img', 'src', 'data:image/png;base64,iVBORw=='],
  ['input', 'VALUE', 'unsent', '***'],
  ['p', 'onClick', 'go(1)', ''],
  ['p', 'data-level', '91'],
  ['p', 'data-order', '12000'],
  ['p', 'class', 'w-1200'],
  ['img', 'width', '1200'],
  ['img', 'src', `/1200/${TOKEN}.png`],
  ['link', 'href', `/739184/${TOKEN}.css?v=739184`],
  ['a', 'href', `https://${TOKEN}.a.test/ten-things-to-know-in-2024`],
])('<%s %s="%s">', (tag, name, value, expected = value) => {
  expect(scrubbed(el(tag, { [name]: value })).nodes[3]).toMatchObject({ attributes: [[name, expected]] });
});

test('an element that is in an editor and outside it keeps its text only outside', () => {
  const word = el('b', {}, 'Dear Ann');
  const { nodes } = scrubbed(el('div', {}, word, el('p', { contenteditable: '' }, word), word));
  expect(nodes.flatMap((node: any) => node.text ?? [])).toEqual(['Dear Ann', 'xxxx xxx', 'Dear Ann']);
});

test('a regrouped number leaves the text, and a token without a telling name leaves the address', () => {
  const url = `http://a.test/signin/link/${TOKEN}?t=f7e8d9c0b1a2f3e4d5c6b7f8a&id=1${TOKEN.slice(0, 20)}`;
  const state = scrubbed(el('p', {}, 'Card 4242-1111-2222-3333, code 739 184'), url);
  expect(state.nodes[4]).toMatchObject({ text: 'Card ***, code ***' });
  expect(state.url).toBe(`http://a.test/signin/link/***?t=***&id=1${TOKEN.slice(0, 20)}`);
});

test("a typed e-mail address leaves a page's path", () => {
  expect(scrubbed(el('p'), 'http://a.test/users/ann@b.test/edit').url).toBe('http://a.test/users/***/edit');
});
