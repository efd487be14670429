// What a server's framework puts into a page when a template asks it to. Its own code is seldom among the sources.
import type { SourceKind } from '../../contracts/results/source-names.ts';
import type { FactWriter } from '../facts.ts';
import { HOLES, patternOf } from '../pattern.ts';
import { CONTENT_TAGS, FORM_TAGS } from '../text/tags.ts';

/** If a file matches `call`, these may appear: `.class`, `#id`, `[attribute]` and `tag`, with `*` for any text. */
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

const HELPERS: Helper[] = [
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
  // Rails
  { call: /\bform_(?:with|for)\b/, makes: '.field_with_errors', mayMake: '.new_* .edit_* #*_*' },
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
  // ASP.NET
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

const KIND_BY_PREFIX: Record<string, SourceKind | undefined> = { '.': 'class', '#': 'id', '[': 'attribute' };

function noteAll(writer: FactWriter, names: string, offset: number): void {
  for (const [, prefix = '', name = ''] of names.matchAll(/([.#[]?)([\w*-]+)/g)) {
    const pattern = patternOf(name.replaceAll('*', HOLES.any));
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
