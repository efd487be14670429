import { compileString } from 'sass';
import { expect, test } from 'vitest';
import { runCommand } from '../../support/command.ts';
import { linked } from '../../support/judged.ts';
import { scratchFolder } from '../../support/scratch.ts';
import { swapEach } from '../../support/swapped.ts';

const both = (body: string, css: (value: string) => string) => ({ body, before: css('1px'), after: css('2px') });

test('a change names the edit that causes it', async () => {
  const BUTTON = '<p class=card><b class="btn ok">a</b></p>';
  const { changes } = await swapEach([
    both(BUTTON, (top) => `.btn { --y: 0px; top: var(--y) }\n.ok { --y: ${top} }`),
    both(BUTTON, (top) => `.btn { top: var(--y) } .ok { --y: var(--token) }\n\n.card { --token: ${top} }`),
    both(BUTTON, (top) => `b.ok { top: ${top} }\n.btn { top: calc(5 * ${top}) }`),
    both(BUTTON, (top) => `.btn { top: 0 }\n.btn { left: 0 }\n.btn { margin-inline-start: ${top} }`),
    both('<b style="top: var(--y)">a</b>', (top) => `:root { --y: ${top} }`),
    { body: BUTTON, before: '.btn { top: 1px }\n.ok { top: 2px }', after: '.btn { top: 1px }' },
  ]);
  const causes = changes.map(({ properties }) => {
    const { selector, cause } = properties.find(({ name }) => /^(top|margin)/.test(name))!;
    return [selector, cause?.edit, cause?.line, cause?.through];
  });
  expect(causes).toEqual([
    ['.ok', 'edited', 2, '--y'],
    ['.card', 'edited', 3, '--token'],
    ['b.ok', 'edited', 1, undefined],
    ['.btn', 'edited', 3, undefined],
    [':root', 'edited', 1, '--y'],
    ['.ok', 'removed', 2, undefined],
  ]);
  expect(changes[0].elements).toEqual([{ kind: 'changed', path: 'body > p.card > b.btn.ok' }]);
});

test("a cause has its line in the source, by each side's own map", async () => {
  const built = (folder: string, scss: string) => {
    const { css, sourceMap } = compileString(scss, { style: 'compressed', sourceMap: true });
    return {
      [`${folder}/s.css`]: `${css}\n/*# sourceMappingURL=s.css.map */`,
      [`${folder}/s.css.map`]: JSON.stringify({ ...sourceMap, sources: [`../${folder}.scss`] }),
      [`${folder}.scss`]: scss,
    };
  };
  const cwd = scratchFolder({
    'old/index.html': linked('<p class=card><b>a</b><i>b</i></p>'),
    ...built('old', '.card {\n  b { top: 1px }\n  i { left: 1px }\n}'),
    ...built('new', '// The card\n\n.card {\n  b { top: 2px }\n}'),
  });
  const { stdout } = await runCommand(['old', '--swap', 'new'], { cwd });
  expect(stdout).toContain('.card b (new.scss:4): top 1px → 2px');
  expect(stdout).toContain('.card i (removed, old.scss:3): left 1px → auto');
  expect(stdout).toContain('No pictures: they need a run that is kept');
});
