import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { writePruned } from '../../lib/prune/write.ts';
import { scratchFolder } from '../support/scratch.ts';
import { patchProject } from './patch/project.ts';

test('a write that fails takes back the new files, and no other', async () => {
  const folder = scratchFolder({ 'old.css': 'a{}' });
  const sheets: any[] = ['old.css', 'css/deep/new.css'].map((path) => ({ path, pruned: Buffer.from('a{}') }));
  await expect(writePruned(sheets, folder, () => Promise.reject(new Error('full')))).rejects.toThrow('full');
  expect(readdirSync(folder)).toEqual(['old.css']);
});

test('sources that compile only where they are leave the patch unchecked', async () => {
  const source = '@plugin "./one";\n.a { top: one() }\n.dead { top: 0 }\n';
  const plugin = 'functions.add("one", () => 1);';
  const { checks } = await patchProject({ 'a.less': source, 'one.js': plugin }, { installed: ['less'] });
  expect(checks).toMatchObject([{ outcome: 'unchecked', detail: expect.stringContaining('temporary copy') }]);
});
