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
type Case = [file: string, text: string, expected: Expected];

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
  test.each<Case>([
    [
      'a.html',
      '<ul class="errors" id=top data-state="open">',
      { name: 'ul .errors #top [data-state]', none: 'ol #errors .top' },
    ],
    ['a.html', '<p class="btn{% if big %}-lg{% endif %}">', { name: '.btn .btn-lg', none: '.btn-sm' }],
    [
      'a.html',
      '<p class="{% cycle "row1" "row2" %}" {% if a %}hidden{% endif %}>',
      { name: '.row1 .row2 [hidden]', none: '.row3' },
    ],
    [
      'a.html',
      '{% block bodyclass %}app-{{ a }} change-form{% endblock %}',
      { name: '.change-form', pattern: '.app-shop' },
    ],
    [
      'a.html',
      '<p>{{ "st-"|add:s }}</p><p>Some quiet prose</p>{# <b class="gone"> #}',
      { pattern: '.st-ok', none: '.quiet .gone b' },
    ],
    ['a.html', '<p class="{{ x }}_{{ y }}">{% with x="info" y="left" %}', { guess: '.info_left', none: '.info_right' }],
    [
      'a.html',
      '<p class="md:w-1/2 [&amp;>p]:m-1 größe 2col">',
      { name: '.md:w-1/2 .[&>p]:m-1 .größe .2col', none: '.md .md:w-1/3' },
    ],
    ['a.twig', '<p class="tag--{{ t|lower }} tone{{ n }}">', { pattern: '.tag--new .tone3', none: '.tag-new .relic' }],
    [
      'a.twig',
      "{% set c = ['card', 'card--' ~ kind] %}",
      { name: '.card', pattern: '.card--wide', none: '.card-wide' },
    ],
    [
      'a.liquid',
      "{% assign c = n | prepend: 'grid' %}{{ 'gap-' | append: n }}",
      { pattern: '.grid3 .gap-3', none: '.minigrid' },
    ],
    ['a.html.erb', '<p class="alert-<%= kind %>"><%# class="gone" %>', { pattern: '.alert-danger', none: '.gone' }],
    [
      'a.html.erb',
      '<%= tag.nav class: [:a1, { b1: c }], data: { row_id: 1 } %>',
      { name: '.a1 .b1', guess: 'nav [data-row-id]', none: '[data-other]' },
    ],
    [
      'a.blade.php',
      `<p @class(['bold' => $a]) class="@error('x') is-bad @enderror k-{{ $k }}">`,
      { name: '.bold .is-bad', pattern: '.k-x' },
    ],
    [
      'a.php',
      `<p class="<?= $side ?>-rail"><?php echo '<b class="ico_' . $n . '">';`,
      { name: 'b', pattern: '.left-rail .ico_home', none: '.rail-left' },
    ],
    [
      'a.php',
      `<?php echo "<td class=\\"wide row$i\\">"; echo '<p class="level'; echo $n;`,
      { name: '.wide', pattern: '.row1 .level2' },
    ],
    [
      'a.php',
      `<?php // it's ?><p class="aa"><?php /* 'gone' ?> */ $x = <<<EOT\n<p class="h-$a">\nEOT;\n`,
      { name: '.aa', pattern: '.h-x', none: '.gone' },
    ],
    [
      'a.cshtml',
      '<p class="size-@Model.Size @(a ? "on" : "")">@* <b class="gone"> *@',
      { name: '.on', pattern: '.size-xl', none: '.gone b' },
    ],
    [
      'a.gohtml',
      '<p class="a-{{.Kind}} {{if .On}}lit{{end}} {{printf "c-%d" .N}}">',
      { name: '.lit', pattern: '.a-x .c-1' },
    ],
    ['a.html', `<p th:classappend="\${a} ? 'lit' : ''" th:class="|t-\${k}|">`, { name: '.lit', pattern: '.t-x' }],
    [
      'a.hbs',
      '<p class="{{if a "lit"}} {{#if b}}wide{{/if}} s-{{size}}">{{!-- "gone" --}}',
      { name: '.lit .wide', pattern: '.s-x', none: '.gone' },
    ],
    [
      'a.jsp',
      '<p class="<c:if test="${a > 1}">lit</c:if> k-<c:out value="${b}"/> last">',
      { name: '.lit .last', pattern: '.k-x' },
    ],
    ['a.tpl', '<p class="{if $a}lit{/if} k-{$b}">{* "gone" *}', { name: '.lit', pattern: '.k-x', none: '.gone' }],
    [
      'a.pug',
      'section.hero#top\n  a(class=`b-${x}`)',
      { name: 'section .hero #top a', pattern: '.b-x', none: '.relic' },
    ],
    ['a.haml', '%ul#list.a1{class: "b-#{x}"}\n  .c1= x', { name: 'ul #list .a1 div .c1', pattern: '.b-x' }],
    ['a.slim', "ul.a1\n  .d1 Don't\n  p class=(a ? 'g1' : 'h1')", { name: '.a1 .d1 .g1 .h1' }],
    [
      'a.md',
      '# First steps\n\n{: .note}\nA quiet word\n```js\n```',
      { name: '.note', guess: 'table #first-steps .language-js', none: '.quiet' },
    ],
    ['a.unheard-of', 'odd-one', { guess: '.odd-one', none: '.odd' }],
  ])('%s: %s', expectStrengths);
});

describe('components', () => {
  test.each<Case>([
    [
      'a.tsx',
      `<p className={clsx({ folded: k }, \`btn-\${k}\`)}>Don't <b className="z1" /></p>`,
      { name: '.folded b .z1', pattern: '.btn-lg' },
    ],
    [
      'a.vue',
      `<template><p :class="{ 'is-wide': w }" /></template><style>.styled { top: 0 }</style>`,
      { name: '.is-wide', none: '.styled' },
    ],
    [
      'a.svelte',
      '<p class:is-busy={b} class="s-{x}" /><style>.styled { top: 0 }</style>',
      { name: '.is-busy', pattern: '.s-x', none: '.styled' },
    ],
    [
      'a.astro',
      "---\nconst k = 'q1';\n---\n<p class:list={['a1']}>{xs.map(x => <li class='it'>x</li>)}",
      { name: '.q1 .a1 li .it' },
    ],
    [
      'a.ts',
      '@Component({ template: `<p [class.dd]="z" class="e-{{f}}" [attr.data-s]="a">` })',
      { name: '.dd [data-s]', pattern: '.e-x' },
    ],
    ['a.js', 'const Box = styled.div`.inner { top: 0; }`', { none: '.inner' }],
  ])('%s: %s', expectStrengths);
});

describe('server code', () => {
  test.each<Case>([
    ['a.py', `a = f"badge-{s}" + " lvl-%d" % 3  # "gone"`, { pattern: '.badge-ok .lvl-3', none: '.lvl-high .gone' }],
    ['a.py', 'class Status(TextChoices):\n  IN_REVIEW = auto()', { guess: '.in_review .in-review', none: '.review' }],
    ['a.py', 'def f():  \r    """Gone."""\r    return "kept"', { name: '.kept', none: '.gone' }],
    ['a.js', "`${y}-${m}-${d}T${h}`; kind + 'Box'; 'info'", { guess: '.infoBox', none: '.ui-float-element .toolbox' }],
    ['a.rb', 'x = %w(v1 v2); content_tag(:div, class: "note--#{level}")', { name: '.v1 .v2', pattern: '.note--low' }],
    [
      'a.php',
      "<?php $c = 'level'; $d = 'plain'; $c .= $depth; $cd = $d;",
      { name: '.level .plain', pattern: '.level3', none: '.plain3' },
    ],
    [
      'a.java',
      's.append("<td class=\\"n").append(i); String.format("p-%02d", 1);',
      { name: 'td', pattern: '.n1 .p-01', none: '.p-x' },
    ],
    ['a.cs', 'var a = $@"<p class=""k-{x} mm"">"; string.Format("n-{0}", a);', { name: '.mm', pattern: '.k-x .n-x' }],
    ['a.go', 'fmt.Sprintf("a-%v", x); page := `<p class="c-{{.X}}">`', { pattern: '.a-x .c-x' }],
    ['a.json', '{"html": "\\u003cb class=\\"j2\\"\\u003e"}', { name: 'b .j2' }],
  ])('%s: %s', expectStrengths);
});

describe('translations', () => {
  test.each<Case>([
    [
      'i18n/de.json',
      '{"dir": "rtl", "a": "Eine lange Zeile", "b": "<b class=\\"laut\\">so</b>"}',
      { name: '.rtl .laut b', none: '.eine .lange .zeile' },
    ],
    [
      'config/locales/devise.fr.yml',
      'fr:\n  style: wide\n  text: une ligne btn-big',
      { guess: '.wide .btn-big', none: '.une .ligne' },
    ],
    ['lang/switcher.phtml', "<?php $a = 'menu open';", { name: '.menu .open' }],
    ['de.po', 'msgstr "Eine <b class=\\"laut\\">Zeile</b>"', { name: '.laut', none: '.zeile' }],
  ])('%s: %s', expectStrengths);
});

describe("a framework's helpers", () => {
  test.each<Case>([
    [
      'a.html',
      '{{ form.as_p }}',
      { name: '.errorlist', pattern: '#id_email', guess: 'input [required]', none: '.field_with_errors' },
    ],
    [
      'a.html.erb',
      '<%= form_with model: @user do |f| %><%= image_tag x %>',
      { name: '.field_with_errors img', guess: '#user_email', none: '.errorlist' },
    ],
    ['a.js', 'box.innerHTML = post.body', { guess: 'blockquote' }],
    ['a.js', "box.innerHTML = ''", { none: 'blockquote' }],
    ['a.cshtml', '<input asp-for="Name">', { name: '.input-validation-error', none: '.errorlist' }],
    ['a.php', '<body <?php body_class(); ?>>', { guess: '.logged-in .page-id-7', none: '.sub-menu' }],
  ])('%s: %s', expectStrengths);
});

test('evidence names the file and the line, and quotes the name alone', () => {
  const index = indexSources(factsOf({ 'a.py': 'x = 1', 'b.html': '<form>\n\n<p class="alert-{{ kind }}">' }));
  expect(index.adds('class', 'alert-info')).toEqual({ file: 'b.html', line: 3, text: 'alert-*', strength: 'pattern' });
});

test('evidence quotes nothing that was not asked for', () => {
  const index = indexSources(factsOf({ 'a.py': 'log_in("Hush1")\nIN_REVIEW = 1' }));
  expect(index.does('creates')).toEqual({ file: 'a.py', line: 1, text: '(markup)', strength: 'name' });
  expect(index.adds('class', 'in-review')).toEqual({ file: 'a.py', line: 2, text: 'in-review', strength: 'guess' });
});

test.each<Case>([
  ['a.php', "<?php $icons = ['password' => 'fa-lock'];", { name: '.fa-lock' }],
  ['a.py', 'isWideOpen = 1', { guess: '.iswideopen .is-wide-open .is_wide_open', none: '.is-wide_open .is-wideopen' }],
  ['a.html', '<p class="aa-{{ x }}-bb-{{ y }}-cc">', { pattern: '.aa-1-bb-2-cc', none: '.aa-1-cc .aa-1-cc-2-bb' }],
  ['a.html', '<p class="{{ x }}-größe-{{ y }}">', { pattern: '.a-größe-b', none: '.a-grösse-b' }],
])('hashes answer as the words would, in %s: %s', expectStrengths);

test.each(['a.php', 'a.cshtml', 'a.svelte', 'a.rb', 'a.jsp'])(
  '%s is read to its end, however deep or broken',
  (file) => {
    const text = `${'<p class="{{ "#{`${@( <%= {'.repeat(500)}\n"last-one"`;
    expect(indexSources(factsOf({ [file]: text })).adds('class', 'last-one')?.line).toBe(2);
  },
);

describe('names that are built', () => {
  test.each<Case>([
    ['a.erb', '<%= tag.p class: %w[data-[on]:grid sm:flex] %>', { name: '.data-[on]:grid .sm:flex' }],
    ['a.haml', '%p{class: %w(w-1/2 gap-1.5)}', { name: '.w-1/2 .gap-1.5' }],
    ['a.rb', 'A = %w{md:block}\nb = %(<i class="dot">)\nc = n %(2)', { name: '.md:block .dot i' }],
    ['a.heex', '<b class={[@n > 9 && "many", ~w(sm:p-1)]} id="sum">', { name: '.many .sm:p-1 #sum' }],
    ['a.php', String.raw`<?php printf("<b class='%2\$s-pill'>", $a, $b);`, { pattern: '.red-pill' }],
    ['a.go', 'fmt.Sprintf(`<b class="%[2]s-pill">`, a, b)', { pattern: '.red-pill' }],
    ['a.py', 'SEP = "__"\nf"{a}{SEP}{b}"\nmake("tile", "head")', { guess: '.tile__head', none: '.tile__foot' }],
    ['a.rb', 'OPTIONS = { modifier: "_" }\nmake("tile", :big)', { guess: '.tile_big', none: '.tile-big' }],
    ['a.twig', `{{ bem('tile', 'head', ['big']) }}`, { guess: '.tile__head .tile__head--big', none: '.tile--small' }],
    ['a.py', 'day.strftime("%Y-%m-%d")', { none: '.m-1' }],
  ])('%s: %s', expectStrengths);
});

describe('comments', () => {
  test.each<Case>([
    [
      'a.html',
      '<!-- a --><!-- <i class="old"> --><p class="new"><!--<i id=old>-->',
      { name: '.new', none: '.old #old i' },
    ],
    ['a.html', '<!--[if mso]><p class="mail"><![endif]--><!--/*/ <p class="leaf"> /*/-->', { name: '.mail .leaf' }],
    ['a.html', '<!-- ko if: a --><p class="on"><!-- /ko --><!--><p class="next"> -->', { name: '.on .next' }],
    ['a.php', '<!-- <p class="old"><?php $tone = "warm"; ?> -->', { name: '.warm', none: '.old' }],
    ['a.cshtml', '<!-- was @{ var tone = "warm"; } -->', { name: '.warm' }],
    ['a.twig', '{% if a %}<!--{% endif %}<p class="maybe">-->', { name: '.maybe' }],
    [
      'a.html',
      '<a title="<!--"><script>a = "<!--"</script><p class="on">--><!-- <p class="open">',
      { name: '.on .open' },
    ],
    ['a.liquid', '{% comment %}<p class="old">{% endcomment %}<p class="new">', { name: '.new', none: '.old' }],
    ['a.pug', '//- gone\n  p.old\np.new\nscript.\n  // a\n    add("late")', { name: '.new .late', none: '.old' }],
    ['a.haml', '%ul\n  -# %li.old\n    %b.older\n  %li.new', { name: '.new', none: '.old .older' }],
  ])('%s: %s', expectStrengths);
});

describe('markup that other code makes', () => {
  test.each<Case>([
    ['a.py', 'from pygments import lexers', { name: '.kn .s2', none: '.hljs' }],
    ['a.js', 'hljs.highlightAuto(text)', { pattern: '.hljs-string', none: '.kn' }],
    ['a.erb', '<%= simple_form_for @a do |f| %>', { name: '.field_with_errors .hint', guess: '.is-invalid' }],
    ['a.twig', '{{ form_row(signup.name) }}', { guess: '.invalid-feedback' }],
    [
      'a.html',
      '<!-- wp:shop/cart {"className":"slim dark","textColor":"paleBlue"} /-->',
      { name: '.wp-block-shop-cart .slim .has-pale-blue-color', pattern: '.wp-block-shop-cart__row' },
    ],
  ])('%s: %s', expectStrengths);
});
