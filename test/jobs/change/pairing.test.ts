import { expect, test } from 'vitest';
import { pairStylesheets } from '../../../lib/jobs/change/pairing.ts';

/** A name that starts with `=` is the `OLD` of `OLD=NEW`. Gives the name that each path is paired with. */
function paired(names: string[], paths: string[]) {
  const swaps = names.map((name) => ({ stylesheet: name.replace(/^=/, ''), exact: name.startsWith('='), text: name }));
  const urls = paths.map((path) => new URL(path, 'https://a.test').href);
  const pairs = pairStylesheets(swaps, new Map(urls.map((url) => [url, url])));
  return urls.map((url) => names[pairs.get(url)!]);
}

test.each([
  ['app.css', '/static/app.3f2a9c1b.css'],
  ['app.css', '/app.min.css?v=3'],
  ['main.0a1b2c3d.chunk.css', '/css/main.9f8e7d6c.chunk.css'],
  ['index-Dk39sLq1.css', '/assets/index-B7x_2-Za.css'],
  ['index-Dk39sLq1.css', '/assets/index-abcdefgh.css'],
  ['index-Dk39sLq1.css', '/assets/index-Babcdefg.css'],
  ['application.css', `/assets/application-${'0f'.repeat(32)}.css`],
  [`site.min.${'9c'.repeat(64)}.css`, `/site.min.${'0f'.repeat(64)}.css`],
  ['index-Dk39sLq1_x2Z.css', '/index-B7x_2-ZaQ9wE.css'],
  ['app.3f2a.css', '/app.9c1b.css'],
  ['site.css', '/site.5ipweew5fc.css'],
  ['styles-5INURTSO.css', '/styles-XHQ2KLMN.css'],
  ['_next/static/css/0a1b2c3d4e5f6a7b.css', '/_next/static/css/9f8e7d6c5b4a3f2e.css'],
  ['css\\größe.css', '/css/gr%C3%B6%C3%9Fe.css'],
  ['=theme.php?dark', '/theme.php?dark'],
  ['=https://cdn.test/app.css', 'https://cdn.test/app.css'],
])('%s replaces %s', (name, path) => expect(paired([name], [path])).toEqual([name]));

test.each([
  ['app.css', '/app-settings.css'],
  ['app-checkout.css', '/app-settings.css'],
  ['app.css', '/app.print.css'],
  ['app.css', '/app-bootstrap4theme.css'],
  ['about.3f2a9c1b.css', '/admin.9f8e7d6c.css'],
  ['app1-Dk39sLq1.css', '/app2-B7x_2mZa.css'],
  ['app-UserSettings.css', '/app-AdminSidebar.css'],
  ['app-bootstrap4.css', '/app-bootstrap5.css'],
  ['theme-2023.css', '/theme-2024.css'],
  ['=admin/app.css', '/shop/app.css'],
  ['=theme.php?dark', '/theme.php?light'],
  ['=https://cdn.test/app.css', '/app.css'],
])('%s does not replace %s', (name, path) => expect(paired([name], [path])).toEqual([undefined]));

test('folders and exact names decide between files, and a tie is an error', () => {
  expect(paired(['a/s.css', 'b/s.css'], ['/x/b/s.css', '/x/a/s.css'])).toEqual(['b/s.css', 'a/s.css']);
  expect(paired(['s.css', 's.min.css'], ['/s.min.css'])).toEqual(['s.min.css']);
  expect(() => paired(['s.css'], ['/a/s.css', '/b/s.css'])).toThrow(
    's.css could replace https://a.test/a/s.css or https://a.test/b/s.css. Say which, as in --swap /a/s.css=s.css',
  );
});
