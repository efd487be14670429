// What a server's framework puts into a page when a template asks it to. Its own code is seldom among the sources.
import type { WrittenKind } from '../../contracts/results/source-names.ts';
import type { FactWriter } from '../facts.ts';
import { HOLES, patternOf } from '../pattern.ts';
import { CONTENT_TAGS, FORM_TAGS } from '../text/tags.ts';

/** If a file matches `call`, these may appear: `.class`, `#id`, `[attribute]` and `tag`, with `*` for any text and `+` for one of the sources' strings. */
interface Helper {
  call: RegExp;
  /** What the helper is known to make. */
  makes?: string;
  /** What it makes for some arguments. */
  mayMake?: string;
}

const CONTENT = `${CONTENT_TAGS} [href] [src] [alt] [title]`;
const FORM =
  `${FORM_TAGS} [type] [name] [value] [for] [required] [disabled] [readonly] [checked] [selected] ` +
  '[multiple] [placeholder] [maxlength] [method] [action] [aria-invalid] [aria-describedby]';

/** What form builders' themes for Bootstrap and its like put on a field and its messages. */
const FIELD_STATES =
  '.is-invalid .is-valid .invalid-feedback .valid-feedback .was-validated .has-error .has-success .has-danger .help-block ' +
  '.help-block-* .help-inline .error .required .control-label .col-form-label .form-group .form-group-* .form-control ' +
  '.form-control-* .form-label .form-select .form-text .form-check .form-check-* .alert .alert-danger .text-muted .d-block .mb-3';
const INPUT_TYPES =
  '.string .text .email .password .url .tel .search .numeric .number .integer .decimal .boolean .checkbox .radio .select ' +
  '.file .hidden .date .time .datetime .radio_buttons .check_boxes';
const PAGE_LINKS =
  '.pagination .page-item .page-link .page .active .current .disabled .prev .next .gap nav ul li a span [rel] [aria-current]';
/** The short names of Pygments' token types, which Rouge and Chroma share. */
const PYGMENTS_TOKENS = (
  'w err esc x k kc kd kn kp kr kt kv n na nb bp nc no nd ni ne nf fm py nl nn nx nt nv vc vg vi vm l ld s sa sb sc dl ' +
  'sd s2 se sh si sx sr s1 ss m mb mf mh mi il mo mx o ow p pi pm c ch cd cm cp cpf c1 cs g gd ge ges gr gh gi go gp gs gu gt gl'
).replace(/\w+/g, '.$&');
const PYGMENTS_FRAME =
  '.highlight .highlighter-rouge .highlighttable .codehilite .codehilitetable .chroma .hll .hl .line .cl .ln .lnt .lntd ' +
  '.lntable .lnlinks .lineno .linenos .linenodiv .gutter .code .rouge-* .language-* div table tbody tr td';
const PRISM_TOKENS = (
  'token comment prolog doctype cdata punctuation namespace property tag boolean number constant symbol deleted inserted ' +
  'selector attr-name attr-value string char builtin operator entity url atrule keyword function function-variable class-name ' +
  'regex important variable bold italic parameter template-string interpolation annotation decorator plain script style'
).replace(/[\w-]+/g, '.$&');
const CODE = 'pre code span';

const HELPERS: Helper[] = [
  // Highlighters
  {
    call: /\bRouge\b|['"]rouge['"/]|[pP]ygment(?:s|ize)|codehilite|\/chroma\b|\{%-?\s*highlight\b|\{\{[<%-]?\s*(?:transform\.)?[hH]ighlight\b|highlighter: *rouge/,
    makes: `${PYGMENTS_TOKENS} ${CODE}`,
    mayMake: PYGMENTS_FRAME,
  },
  {
    call: /\bhljs\.\w+\(|['"/]highlight\.(?:js|php)|\blowlight\b|rehype-highlight|-highlightjs|\bHighlight\\Highlighter/,
    makes: `.hljs .hljs-* ${CODE}`,
    mayMake: '.language-* .function_ .class_ .language_ .inherited__ .constant_',
  },
  {
    call: /\bPrism\.highlight|prismjs|\brefractor\b|-prism\b|\bprism-react|plugin-syntaxhighlight/,
    makes: `${PRISM_TOKENS} ${CODE}`,
    mayMake:
      '.language-* .line-numbers .line-numbers-rows .line-highlight .highlight-line .highlight-line-* .code-line .token-line',
  },
  {
    call: /\bshiki(?:js)?\b|rehype-pretty-code|\bastro[:/]components\b/,
    makes: `.shiki .shiki-* .line ${CODE}`,
    mayMake: '.astro-code .highlighted .highlighted-* .diff .add .remove .focused .has-* .language-* [data-*]',
  },
  {
    call: /^ {0,3}(?:```|~~~) ?[a-z]/m,
    mayMake: `${PYGMENTS_TOKENS} ${PRISM_TOKENS} .astro-code .astro-code-* .line [data-language] .highlight .chroma .hljs .hljs-* ${CODE}`,
  },
  // A block-and-element helper, whose own code may be in a dependency.
  { call: /\bbem(?:[A-Z_]\w*)?\b/, mayMake: '.+__+ .+--+' },
  // Text that is printed as markup.
  {
    call: /\|\s*(?:safe|raw)|\{!!|\{\{\{|<%(?:==|-)|<\?=|\becho\b|\braw[ (]|html_safe|\.Raw\(|v-html|\{@html|set:html|innerhtml(?! ?= ?(?:''|""))|utext|markdown|\{\{-?\s*\.?content\b/i,
    mayMake: CONTENT,
  },
  { call: /\{\{-?\s*\w*form|form_(?:with|for|tag)|Html\.\w+For|BeginForm|\basp-for|Form::|<form:/, mayMake: FORM },
  // Django
  {
    call: /\{\{\s*[\w.]*(?:form(?:set)?(?:\.as_\w+)?|errors)\s*\}\}/,
    makes: '.errorlist .nonfield .nonform .helptext #id_* ul li',
  },
  { call: /\{\{\s*\w+\.(?:level_tag|tags)\s*[|}]/, makes: '.debug .info .success .warning .error' },
  {
    call: /\|\s*(?:as_)?crispy|\{%\s*(?:crispy|bootstrap_(?:form|field))|\brender_(?:form|field)\(|\bquick_form\(|\bbootstrap_form_(?:with|for)\b/,
    mayMake: `${FIELD_STATES} .asteriskField .requiredField .errorMsg .ctrlHolder .textinput #div_id_* #id_* #error_* #hint_* ${FORM}`,
  },
  // Symfony
  {
    call: /\{\{[-~]?\s*form(?:_(?:row|widget|errors|label|rest|start|help))?\(/,
    mayMake: `${FIELD_STATES} .form-error-* .help-text ul li`,
  },
  // Spring, Thymeleaf and Struts
  { call: /<form:errors\b|\bth:(?:field|errors)\b/, mayMake: `span br ${FORM}` },
  {
    call: /<s:(?:form|fielderror|actionerror|actionmessage)\b/,
    mayMake: `.errorMessage .errorLabel .actionMessage .wwFormTable .tdLabel .tdInput .label .required ul li table tr td ${FORM}`,
  },
  // Yii and CakePHP
  {
    call: /\bActiveForm\b|->Form->(?:control|create|input)/,
    mayMake: `${FIELD_STATES} .field-* .error-summary .error-message .form-error .hint-block .input .submit ${INPUT_TYPES} ${FORM}`,
  },
  // Phoenix
  { call: /\bphx-(?:submit|change|click|feedback-for)\b/, makes: '.phx-*' },
  // Rails
  {
    call: /\bsimple_(?:form|fields)_for\b/,
    makes:
      '.simple_form .field_with_errors .field_with_hint .field_without_errors .error .error_notification .hint .required .optional abbr',
    mayMake: `${FIELD_STATES} ${INPUT_TYPES} .input .disabled .readonly .collection_* .new_* .edit_* .+_+ #*_* ${FORM}`,
  },
  {
    call: /\bsemantic_form_for\b/,
    makes:
      '.formtastic .inputs .actions .action .input .inline-errors .inline-hints .errors .error .required .optional ol li abbr',
    mayMake: `${INPUT_TYPES} .stringish .choice .choices .choices-group .fragment .fragments .label .*_action #*_* ${FORM}`,
  },
  { call: /\bpagy\w*_nav\b/, mayMake: `${PAGE_LINKS} .pagy .pagy-*` },
  {
    call: /\b(?:\w+_)?(?:form_(?:with|for)|fields_for)\b/,
    makes: '.field_with_errors',
    mayMake: '.new_* .edit_* #*_*',
  },
  { call: /\bbutton_to\b/, makes: '.button_to form button input' },
  { call: /\b(?:link|mail)_to\b/, makes: 'a [href]' },
  { call: /\bimage_tag\b/, makes: 'img [src] [alt]' },
  { call: /(?:field|area|box|button|select|submit|label)_tag\b/, mayMake: FORM },
  { call: /\bsimple_format\b/, makes: 'p br' },
  {
    call: /<%=\s*(?:will_)?paginate\b|^\s*=\s*(?:will_)?paginate\b/m,
    mayMake:
      '.pagination .page .current .gap .first .last .prev .next .previous_page .next_page .disabled nav div span em a [rel]',
  },
  // Blade
  { call: /@(?:checked|selected|disabled|readonly|required) ?\(/, mayMake: FORM },
  { call: /->(?:links|onEachSide)\(|\bknp_pagination_render\(|\bLinkPager\b/, mayMake: PAGE_LINKS },
  // ASP.NET
  {
    call: /<(?:EditForm|ValidationMessage|ValidationSummary|Input(?:Text|TextArea|Number|Select|Date|Checkbox|Radio))\b/,
    makes: '.validation-message .validation-errors .valid .invalid .modified form div ul li',
    mayMake: FORM,
  },
  { call: /<NavLink\b/, makes: '.active a [href] [aria-current]' },
  {
    call: /\basp-(?:for|validation-)|Html\.(?:Validation|\w+For\b)/,
    makes:
      '.field-validation-error .field-validation-valid .input-validation-error .input-validation-valid ' +
      '.validation-summary-errors .validation-summary-valid',
    mayMake: '.text-box .single-line .multi-line .check-box .editor-label .editor-field [data-val] [data-val-*]',
  },
  { call: /<asp:/, makes: '.aspNetDisabled', mayMake: `${CONTENT} ${FORM}` },
  // WordPress
  {
    call: /<!--\s+wp:/,
    mayMake: `.wp-* .has-* .is-* .align* .entry-content .screen-reader-text .page-numbers .current ${CONTENT} ${FORM}`,
  },
  {
    call: /\bbody_class\(/,
    mayMake:
      '.home .blog .archive .author .category .tag .date .search .single .page .paged .attachment .error404 .rtl ' +
      '.logged-in .admin-bar .custom-background .author-* .category-* .tag-* .tax-* .term-* .search-* .single-* ' +
      '.page-* .paged-* .postid-* .post-type-* .post-template-* .parent-pageid-* .wp-*',
  },
  {
    call: /\bpost_class\(/,
    mayMake: '.hentry .sticky .post .page .has-post-thumbnail .post-* .type-* .status-* .format-* .category-* .tag-*',
  },
  {
    call: /\bwp_(?:nav_menu|list_pages|page_menu)\(/,
    mayMake: '.menu .sub-menu .children .page_item .menu-* .current-* .current_page_* .page_item_* #menu-* ul li a',
  },
  {
    call: /\bthe_content\(/,
    mayMake: `.wp-* .has-* .is-* .align* .size-* .attachment-* .gallery .gallery-* .more-link ${CONTENT}`,
  },
  {
    call: /\b(?:wp_list_comments|comment_form)\(/,
    mayMake: `.comment .comment-* .children .odd .even .alt .depth-* .thread-* .bypostauthor .reply .avatar .fn .says #respond #comment* ${FORM}`,
  },
  {
    call: /\b(?:dynamic_sidebar|register_sidebar)\(/,
    mayMake: '.widget .widget_* .widgettitle .wp-* .cat-item .tagcloud',
  },
  {
    call: /\b(?:the_posts_pagination|paginate_links)\(/,
    mayMake: '.navigation .pagination .nav-links .page-numbers .current .dots .prev .next',
  },
];

const KIND_BY_PREFIX: Record<string, WrittenKind | undefined> = { '.': 'class', '#': 'id', '[': 'attribute' };

function noteAll(writer: FactWriter, names: string, offset: number): void {
  for (const [, prefix = '', name = ''] of names.matchAll(/([.#[]?)([\w*+-]+)/g)) {
    const pattern = patternOf(name.replaceAll('*', HOLES.any).replaceAll('+', HOLES.name));
    writer.pattern(KIND_BY_PREFIX[prefix] ?? 'tag', pattern, pattern.length > 1 ? 'pattern' : 'name', offset);
  }
}

export function noteHelpers(writer: FactWriter, text: string): void {
  for (const { call, makes = '', mayMake = '' } of HELPERS) {
    const offset = text.search(call);
    if (offset < 0) continue;
    noteAll(writer, makes, offset);
    noteAll(writer.weakened('guess'), mayMake, offset);
  }
}
