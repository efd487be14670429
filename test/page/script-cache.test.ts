import { readdirSync } from 'node:fs';
import { expect, test, vi } from 'vitest';
import { cacheEntry } from '../../lib/cache/analysis-cache.ts';
import { createMask } from '../../lib/secrets/mask.ts';
import { judge, linked, rulesFor } from '../support/judged.ts';
import { scratchFolder } from '../support/scratch.ts';

const adds = (name: string) => `addEventListener('click', () => document.body.classList.add('${name}'))`;

test("script files are kept on disk, and scripts that may be one visitor's own are not", async () => {
  const folder = scratchFolder();
  vi.stubEnv('CHECK_CSS_CACHE_DIR', folder);
  const names = ['in-file', 'in-fetched-file', 'in-answer', 'in-data-url', 'in-blob', 'in-markup'];
  const { outcomes } = await judge({
    '/': linked(`<script src=/app.js></script><script src="data:text/javascript,${adds('in-data-url')}"></script>
      <script>${adds('in-markup')};
      for (const url of ['/plugin.js', '/inbox']) fetch(url).then((answer) => answer.text());
      const src = URL.createObjectURL(new Blob([atob('${btoa(adds('in-blob'))}')], { type: 'text/javascript' }));
      document.head.append(Object.assign(document.createElement('script'), { src }));</script>`),
    '/s.css': rulesFor(names.map((name) => `.${name}`)),
    '/app.js': adds('in-file'),
    '/plugin.js': adds('in-fetched-file'),
    '/inbox': { headers: { 'content-type': 'text/javascript' }, body: adds('in-answer') },
  });
  const context = { usesDiskCache: true, mask: createMask([]) };
  const kept = names.filter((name) => cacheEntry('script', [adds(name)], context).read());
  expect(Object.values(outcomes)).toEqual(names.map(() => 'script'));
  expect([kept, readdirSync(folder).length]).toEqual([['in-file', 'in-fetched-file'], 2]);
});
