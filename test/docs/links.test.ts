import { existsSync, globSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { readSource, ROOT, sourceFiles } from '../../scripts/reference/source.js';

const find = (pattern) => globSync(pattern, { cwd: ROOT });
const proseOf = (page) => readSource(page).replace(/^ *```.*?^ *```/gms, '');

/** As GitHub makes them: `## What changed (diff)` has `what-changed-diff`, and a repeat ends in `-1`. */
function anchorsOf(page) {
  const headings: string[] = proseOf(page).match(/(?<=^#+ ).+/gm) ?? [];
  const slugs = headings.map((heading) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\d _-]/gu, '')
      .replaceAll(' ', '-'),
  );
  return slugs.map((slug, index) => {
    const repeats = slugs.slice(0, index).filter((earlier) => earlier === slug).length;
    return repeats > 0 ? `${slug}-${repeats}` : slug;
  });
}

function exists(file, anchor) {
  return existsSync(path.join(ROOT, file)) && (!anchor || anchorsOf(file).includes(anchor));
}

test('every relative link in the docs leads to a file and a heading', () => {
  const links = find('{.,docs}/*.md').flatMap((page) => {
    const prose = proseOf(page).replace(/`[^`\n]*`/g, '');
    const targets: string[] = prose.match(/(?<=\]\(|^\[.+\]: |\b(?:src|href)=")[^\s)"]+/gm) ?? [];
    return targets.filter((target) => !URL.canParse(target)).map((target) => ({ page, target }));
  });
  const broken = links.filter(({ page, target }) => {
    const [file, anchor] = target.split('#');
    return !exists(file ? path.join(path.dirname(page), file) : page, anchor);
  });
  expect(links).toContainEqual({ page: 'CONTRIBUTING.md', target: 'docs/reference.md' });
  expect(broken.map(({ page, target }) => `${page}: ${target}`)).toEqual([]);
});

test('every page of the docs that the source mentions exists', () => {
  const mentions = [...sourceFiles(), ...find('{scripts,test/bench}/**/*.js')].flatMap((file: string) => {
    const targets: string[] = readSource(file).match(/\bdocs\/[\w-]+\.md(#[\w-]+)?/g) ?? [];
    return targets.map((target) => ({ file, target }));
  });
  const broken = mentions.filter(({ target }) => !exists(...target.split('#')));
  expect(mentions).not.toEqual([]);
  expect(broken.map(({ file, target }) => `${file}: ${target}`)).toEqual([]);
});
