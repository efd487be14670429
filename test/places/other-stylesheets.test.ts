import path from 'node:path';
import { expect, test } from 'vitest';
import { analyseStylesheet } from '../../lib/css/analyse.ts';
import { usesByOtherStylesheets } from '../../lib/places/other-stylesheets.ts';
import { scratchFolder } from '../support/scratch.ts';

test('other stylesheets keep what they name, and the sources of a judged one do not', async () => {
  const text = `:root { --own: 0; --admin: 0; --bs-gap: 0; --none: 0 } .dead { top: var(--own) } @font-face { font-family: Inter }`;
  const files = {
    'dist/index.html': '',
    'dist/main.css': text,
    'dist/css/admin.css': '.x { top: var(--admin) }',
    'src/_main.scss': '$face: Inter; $stack: $face, serif; .dead { top: var(--own) }',
    'src/mail.scss': '.m { font-family: main.$stack; top: var(--#{$prefix}gap) }',
  };
  const folder = scratchFolder(files);
  const [own, mail] = [path.join(folder, 'src/_main.scss'), path.join(folder, 'src/mail.scss')];
  const sheet: any = {
    judged: { firstPage: 'http://a.test/' },
    stored: { text, ...analyseStylesheet(text) },
    files: new Set([own]),
  };
  const project = { sourceFiles: [own, mail], fileAt: () => path.join(folder, 'dist/index.html') };
  const uses = await usesByOtherStylesheets([sheet], project);
  expect(uses.map(([, { evidence }]) => `${evidence?.text} ${path.basename(evidence!.file)}`).sort()).toEqual([
    '--admin admin.css',
    '--bs-gap mail.scss',
    'Inter _main.scss',
  ]);
});
