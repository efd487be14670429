import { describe, expect, test } from 'vitest';
import { indexSources } from '../../../lib/evidence/sources/source-index.ts';
import { factsOf } from '../../support/sources.ts';

const KINDS = { '.': 'class', '#': 'id', '[': 'attribute' } as const;

/** The strength with which a file allows each of `.class`, `#id`, `[attribute]` and `tag`. */
function strengths(file: string, text: string, selectors: string[]) {
  const index = indexSources(factsOf({ [file]: text }));
  const strengthOf = (selector: string) => {
    const kind = KINDS[selector[0] as keyof typeof KINDS];
    const name = kind ? selector.slice(1).replace(/\]$/, '') : selector;
    return index.adds(kind ?? 'tag', name.toLowerCase())?.strength ?? 'none';
  };
  return Object.fromEntries(selectors.map((selector) => [selector, strengthOf(selector)]));
}

type Expected = Partial<Record<'name' | 'pattern' | 'guess' | 'none', string>>;

function expectStrengths(file: string, text: string, expected: Expected) {
  const wanted = Object.entries(expected).flatMap(([strength, list]) =>
    list.split(' ').map((each) => [each, strength]),
  );
  expect(
    strengths(
      file,
      text,
      wanted.map(([selector]) => selector!),
    ),
  ).toEqual(Object.fromEntries(wanted));
}

describe('templates', () => {
  test.each<[string, string, Expected]>([
    [
      'a.html',
      '<ul class="errors" id=top data-state="open">',
      { name: 'ul .errors #top [data-state]', none: 'ol #errors .top' },
    ],
    ['a.html', '<p class="btn{% if big %}-lg{% endif %}">', { name: '.btn .btn-lg', none: '.btn-sm' }],
    ['a.twig', '<p class="tag--{{ t|lower }} tone{{ n }}">', { pattern: '.tag--new .tone3', none: '.tag-new .relic' }],
    ['a.html.erb', '<p class="alert-<%= kind %>"><%# class="gone" %>', { pattern: '.alert-danger', none: '.gone' }],
    [
      'a.php',
      `<p class="<?= $side ?>-rail"><?php echo '<i class="ico_' . $n . '">';`,
      { name: 'i', pattern: '.left-rail .ico_home', none: '.rail-left' },
    ],
    ['a.cshtml', '<p class="size-@Model.Size">@* <b class="gone"> *@', { pattern: '.size-xl', none: '.gone b' }],
  ])('%s: %s', expectStrengths);
});

test('evidence names the file and the line, and quotes the name alone', () => {
  const index = indexSources(factsOf({ 'a.py': 'x = 1', 'b.html': '<form>\n\n<p class="alert-{{ kind }}">' }));
  expect(index.adds('class', 'alert-info')).toEqual({ file: 'b.html', line: 3, text: 'alert-*', strength: 'pattern' });
});
