import { expect, test } from 'vitest';
import { judge } from '../../support/judged.ts';
import { html, serve } from '../../support/site.ts';

test('a stylesheet that only the audit cannot get may read any custom property of its page', async () => {
  const { origin } = await serve({
    '/down.css': { status: 503 },
    '/cut.css': (request) => void request.socket.destroy(),
  });
  const cdn = origin.replace('127.0.0.1', 'localhost');
  const names = ['down', 'cut', 'gone'];
  const pageOf = (name) => html(`<link rel=stylesheet href=${cdn}/${name}.css><style>:root { --${name}: 0 }</style>`);
  const { report } = await judge(Object.fromEntries(names.map((name) => [`/${name}`, pageOf(name)])), {
    paths: names.map((name) => `/${name}`),
  });
  const kept = (name) => ({ reason: 'late-stylesheet', evidence: { file: `${cdn}/${name}.css`, strength: 'guess' } });
  expect(report.definitions).toMatchObject([kept('down'), kept('cut'), { name: '--gone', status: 'unused' }]);
});
