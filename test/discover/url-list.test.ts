import path from 'node:path';
import { expect, test } from 'vitest';
import { runPlan } from '../support/plan.ts';
import { scratchFolder } from '../support/scratch.ts';

const [A, B] = ['https://a.test/a', 'https://a.test/b'];

function readList(content: string | Uint8Array, settings = {}) {
  const folder = scratchFolder({ list: content, 'dist/page.html': '' });
  return runPlan({ urlLists: [path.join(folder, 'list')], ...settings });
}

test.each([
  ['marks, comments and empty lines', `\uFEFF# pages\r\n${A} # home\r\n\r\n  ${B}\u00a0\r\n\x1a`],
  ['old Mac line ends', `${A}\r${B}`],
  ['UTF-16', Buffer.from(`\uFEFF${A}\r\n${B}`, 'utf16le')],
  ['a heading and quotes', `My export\nURL\n"${A}"\n'${B}'`],
  ['no schemes', 'a.test/a\na.test/b'],
  ['a JSON array', `// pages\n[\n"${A}",\n"${B}",\n]`],
  ['JSON records', JSON.stringify([A, B].map((url, id) => ({ id, url })))],
  ['JSON Lines', `{"url":"${A}"}\r\n{"url":"${B}"}\r\n`],
  ['a JSON request', JSON.stringify({ urls: [A, B] })],
  ['a title and decimal commas', `Top pages;;\n;;\nTitle;Address;Clicks\n"Home; new";${A};1,5\nShop;${B};2\n`],
  ['URLs first and decimal commas', `Seite;Anteil\n${A};1,5\n${B};2,5`],
  ['a title that names the site', `Site,https://a.test/\n\nPage,Views\n${A},1\n${B},2\nTotal,3`],
  ['unknown headings', `Bericht\nZiel,Zahl\n${A},1\n${B},2`],
  ['row numbers', `#,URL\n1,${A}\n2,${B}`],
  ['line breaks in cells', `Note,URL\n"a\n# ""b""",${A}\n5" disk,${B}`],
  ['a quote that is never closed', `Title,URL\n"Best of,${A}\n"Shop, new",${B}`],
  ['tabs and no header', `${A}\tHome, new\n${B}\t`],
  ['commas and no header', `${A},12\n${B},5`],
  ['titles first and no header', `Home,${A}\nShop,${B}`],
  ['a declared delimiter', `sep=|\nURL|Note\n${A}|a,b\n${B}|c,d`],
  ['two columns of the same URLs', `URL,Canonical\n${A},${A}\n${B},`],
  ['a repeated header', `URL,n\n${A},1\n\uFEFFURL,n\n${B},2`],
])('a list with %s', async (_, content) => {
  expect((await readList(content)).urls).toEqual([A, B]);
});

test.each([
  [[`${A},1`, B]],
  [[`${A},1`]],
  [[`${A}?ids=1,2`, `${B}?ids=3,4`]],
  [[`${A};v=1`, `${B};v=2`]],
  [[`${A},1,x.html`, `${B},2,y.html`]],
])('commas and semicolons stay in the URLs of %j', async (urls) => {
  expect((await readList(urls.join('\n'))).urls).toEqual(urls);
});

test('windows-1252 is read', async () => {
  expect((await readList(Buffer.from('a.test/\xfc\x80', 'latin1'))).paths).toEqual(['/%C3%BC%E2%82%AC']);
});

test('a list may name local pages', async () => {
  expect((await readList('./dist/page.html')).paths).toEqual(['/page.html']);
});

test.each([
  [`not a url\n${A}\n\n/about\n${A} ${B}`, /line 1: "not a url".*\n.*line 4: "\/about".*\n.*line 5: holds several/],
  [`Note,URL\n"a\nb",${A}\nc,htp:/a\nd,${B}`, /line 4: "htp:\/a"/],
  [`htp:/a,1\n${A},2\n${B},3`, /line 1: "htp:\/a"/],
  [`["${A}", 5]`, /entry 2: "5"/],
  [`[\n"${A}"\n"${B}"]`, /line 3, column 1: a comma is missing/],
  [`From,To\n${A},${B}`, /1 \("From"\) and 2 \("To"\) hold different URLs.*--url-column 1/],
  ['# nothing\n', /names no pages/],
  ['PK\x03\x04', /Save a spreadsheet as CSV/],
  ['<?xml version="1.0"?>', /--sitemap/],
])('%j is refused', async (content, message) => {
  await expect(readList(content)).rejects.toThrow(message);
});

test('a column is chosen by heading or number', async () => {
  const table = `From,To\n${A},${B}`;
  expect((await readList(table, { urlColumn: 'to' })).urls).toEqual([B]);
  expect((await readList(table, { urlColumn: 1 })).urls).toEqual([A]);
  await expect(readList(table, { urlColumn: 'Via' })).rejects.toThrow('Its columns are "From", "To"');
});
