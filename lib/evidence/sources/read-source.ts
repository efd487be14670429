// Reads one file of a project: picks its syntax by its name, and notes all that it could put into a page.
import { type FactSink, FactWriter, placesIn } from '../facts.ts';
import { readCode } from './code.ts';
import { withoutCommentBlocks } from './comments.ts';
import { BLADE, BRACES, COMMON, type Delimiter, DOLLARS, HEEX, JAVA_TAGS, RAZOR, SMARTY } from './delimiters.ts';
import { noteHelpers } from './frameworks.ts';
import { readIndented } from './indented.ts';
import { C_SHARP, GO, JAVA, JAVASCRIPT, type Language, PYTHON, RUBY } from './languages.ts';
import { noteMarkdown } from './markdown.ts';
import { readMarkup, type TextKind } from './markup.ts';
import type { Reader, Span } from './reader.ts';
import { readString } from './strings.ts';
import { maskCode } from './template.ts';
import { withoutTranslatedWords } from './translations.ts';
import { noteBlocks } from './wordpress-blocks.ts';
import { noteNames } from './names.ts';

/**
 * Deeper than this, code in a string in markup in a string is read as plain words.
 * @limit evidence Source code nested in strings: {MAX_NESTING} levels, then every word is a guess.
 */
const MAX_NESTING = 24;

type Syntax = (reader: Reader, file: Span) => void;

const code =
  (language: Language): Syntax =>
  (reader, file) =>
    void reader.code(file, language);

const template =
  (delimiters: Delimiter[], textKind: TextKind = 'template'): Syntax =>
  (reader, file) =>
    readMarkup(reader, maskCode(reader, file, delimiters), textKind);

const indented =
  (commentOpener: RegExp): Syntax =>
  (reader, file) =>
    readIndented(reader, { ...file, text: withoutCommentBlocks(file.text, commentOpener) });

const markdown: Syntax = (reader, file) => {
  template(COMMON, 'prose')(reader, file);
  noteMarkdown(reader.writer, file);
};

/** A translation is a sentence, of which only the markup counts. */
const translations: Syntax = (reader, file) =>
  readMarkup(reader, { ...file, text: file.text.replaceAll('\\"', ' "') }, 'prose');

const unknown: Syntax = (reader, file) => {
  noteNames(reader.writer, 'any', maskCode(reader, file, COMMON), 'guess');
  if (/<[a-z]/i.test(file.text)) template(DOLLARS, 'prose')(reader, file);
};

/** The first whose extensions fit a file's name is taken. */
const SYNTAXES: [extensions: string, syntax: Syntax][] = [
  ['blade.php', template(BLADE)],
  ['php phtml php5 ctp', template(COMMON)],
  [
    'html htm xhtml svg vue jinja jinja2 j2 njk twig liquid erb rhtml ejs eex hbs handlebars mustache',
    template(COMMON),
  ],
  ['heex leex sface', template(HEEX)],
  ['gohtml gotmpl tmpl aspx ascx master', template(COMMON)],
  ['jsp jspf jspx tag ftl ftlh', template(JAVA_TAGS)],
  ['cshtml vbhtml razor', template(RAZOR, 'code')],
  ['svelte astro', template(BRACES)],
  ['tpl latte', template(SMARTY)],
  ['vm tt tt2', template(DOLLARS)],
  ['pug jade', indented(/^\/\/(?! ?\[?if )/)],
  ['haml', indented(/^-#/)],
  ['slim', indented(/^\/(?:[\s.#]|$)/)],
  ['md markdown', markdown],
  ['po pot xlf xliff', translations],
  ['js mjs cjs jsx ts mts cts tsx json jsonc', code(JAVASCRIPT)],
  ['py', code(PYTHON)],
  ['rb rake', code(RUBY)],
  ['java kt scala groovy', code(JAVA)],
  ['cs', code(C_SHARP)],
  ['go', code(GO)],
];

function syntaxOf(path: string, text: string): Syntax | undefined {
  const name = path.toLowerCase();
  const found = SYNTAXES.find(([extensions]) => extensions.split(' ').some((each) => name.endsWith(`.${each}`)));
  // `menu.js.erb` is a script and `mail.text.erb` is no markup, so neither is read as HTML.
  if (/\.(js|json|te?xt|ya?ml)\.(erb|php|twig|liquid|j2|jinja2?|njk|tmpl)$/.test(name)) return undefined;
  // PHP is also kept in `.inc`, `.module` and `.theme`.
  return found?.[1] ?? (text.startsWith('<?php') ? template(COMMON) : undefined);
}

export function hasKnownSyntax(path: string): boolean {
  return syntaxOf(path, '') !== undefined;
}

function readerOf(writer: FactWriter): Reader {
  let depth = 0;
  function nested<Result>(read: () => Result): Result {
    depth++;
    const result = read();
    depth--;
    return result;
  }
  const reader: Reader = {
    writer,
    code(span, language, from = 0, closer) {
      if (depth < MAX_NESTING) return nested(() => readCode(reader, span, language, from, closer));
      // The caller reads on from here.
      if (closer !== undefined) return from;
      noteNames(writer, 'any', span, 'guess');
      return span.text.length;
    },
    string(span, isForClass) {
      if (depth < MAX_NESTING) nested(() => readString(reader, span, isForClass));
      else noteNames(writer, 'any', span, 'guess');
    },
  };
  return reader;
}

/** Hands `sink` each name and pattern in a file. */
export function readSource(path: string, text: string, sink: FactSink): void {
  const syntax = syntaxOf(path, text);
  const locate = placesIn(text).nameOnly(0);
  const writer = new FactWriter(sink, locate);
  (syntax ?? unknown)(readerOf(new FactWriter(withoutTranslatedWords(sink, path, text), locate)), { text, offset: 0 });
  noteHelpers(writer, text);
  noteBlocks(writer, text);
  // Rails and others put the names of the controller and the view on the body.
  for (const name of path.split('/').slice(-2)) {
    noteNames(writer, 'any', { text: name.replace(/^_|\..*/g, ''), offset: 0 }, 'guess');
  }
}
