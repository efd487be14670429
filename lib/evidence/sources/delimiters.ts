// How each template language sets its code apart from its markup. Patterns are the sources of regular expressions.
import { C_SHARP, EXPRESSION, JAVASCRIPT, type Language, PHP } from './languages.ts';

export interface Delimiter {
  open: string;
  /** The text that ends the code. A bracket, `>` and `?>` count only outside strings. `call` ends after `a.b(c)[d]`. */
  close: string;
  /** Without it, the content is no evidence of use. */
  language?: Language;
  /** Matches code that prints nothing. When in doubt, code prints. */
  silent?: RegExp;
}

const { raw } = String;

const PHP_TAGS: Delimiter[] = [
  {
    open: raw`<\?(?:php\b|=|(?=\s))`,
    close: '?>',
    language: PHP,
    silent: /^<\?(?:php)?\s*(?:\}|(?:if|else|elseif|foreach|end\w+)\b)(?![^]*(?:echo|print|\)\s*\{?\s*\w+\())/,
  },
];

/** A file named `.html` may be in any of these languages, and they do not get in one another's way. */
export const COMMON: Delimiter[] = [
  ...PHP_TAGS,
  { open: raw`\{#\s`, close: '#}' },
  { open: raw`\{\{!?--`, close: '--}}' },
  { open: raw`\{\{-? ?/\*`, close: '*/' },
  { open: '<%!?--', close: '--%>' },
  { open: raw`\{%-?\s*comment\b`, close: 'endcomment' },
  { open: '<%# ', close: '%>' },
  {
    open: raw`\{%`,
    close: '%}',
    language: EXPRESSION,
    silent:
      /^\{%[-+~]?\s*(?:if|elif|elsif|elseif|else|unless|for|empty|case|when|with|block|set|capture|macro|end\w*)\b/,
  },
  {
    open: raw`\{\{`,
    close: '}}',
    language: EXPRESSION,
    silent: /^\{\{[-~]?\s*(?:[#/^]|(?:else|end)\s*[-~]?\}|(?:if|range|with) (?:not )?[.$]|(?:define|block) ")/,
  },
  {
    open: '<%',
    close: '%>',
    language: EXPRESSION,
    silent: /^<%[-_]?\s(?:(?:if|els\w+|end|unless|when|for)\b|\}|.* do\b)/,
  },
  { open: raw`[$#*]\{`, close: '}', language: EXPRESSION },
];

export const BLADE: Delimiter[] = [
  { open: raw`\{!!`, close: '!!}', language: PHP },
  { open: raw`@php\b(?! ?\()`, close: '@endphp', language: PHP },
  { open: raw`@(?:else|end\w+|auth|guest)\b`, close: '', silent: /^/ },
  {
    open: raw`@\w+ ?\(`,
    close: ')',
    language: PHP,
    silent: /^@(?:if|elseif|unless|isset|foreach|section|error|can)\b/,
  },
  ...COMMON,
];

export const RAZOR: Delimiter[] = [
  { open: raw`@\*`, close: '*@' },
  { open: '@(?=@)', close: '', silent: /^/ },
  { open: raw`(?<!@)@(?=[\w(])`, close: 'call', language: C_SHARP },
  ...COMMON,
];

/** JSP and FreeMarker, whose own tags may stand inside an attribute's value. */
export const JAVA_TAGS: Delimiter[] = [
  { open: '<#--', close: '-->' },
  {
    open: raw`</?(?:#\w+|(?:c|s|bean|logic):(?:if|else\w*|choose|when|otherwise|set|out|property|write|\w*[eE]qual)\b)`,
    close: '>',
    language: EXPRESSION,
    silent: /^(?!<\w+:(?:out|property|write))/,
  },
  ...COMMON,
];

/** Svelte and Astro. */
export const BRACES: Delimiter[] = [
  { open: raw`^\s*---`, close: '\n---', language: JAVASCRIPT },
  { open: raw`<script\b[^>]{0,500}>`, close: '</script>', language: JAVASCRIPT },
  { open: raw`<style\b`, close: '</style>' },
  { open: raw`\{`, close: '}', language: JAVASCRIPT, silent: /^\{[#/:]/ },
];

/** Phoenix, where braces hold an attribute's value or several attributes. */
export const HEEX: Delimiter[] = [{ open: raw`(?<==)\{|\{(?=[@[])`, close: '}', language: EXPRESSION }, ...COMMON];

/** Smarty and Latte. */
export const SMARTY: Delimiter[] = [
  { open: raw`\{\*`, close: '*}' },
  ...COMMON,
  {
    open: raw`\{(?=[$a-z/])`,
    close: '}',
    language: EXPRESSION,
    silent: /^\{(?:\/|(?:if|else|elseif|foreach|block|capture)\b)/,
  },
];

/** Velocity, and the templates of Python's and Perl's standard tools. */
export const DOLLARS: Delimiter[] = [
  { open: raw`\[%`, close: '%]', language: EXPRESSION },
  ...COMMON,
  { open: raw`\$!?(?=[a-zA-Z])`, close: 'call', language: EXPRESSION },
];
