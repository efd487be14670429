// How each programming language writes its comments and strings. Patterns are the sources of regular expressions.

export interface Quote {
  /** A group in it captures the text that closes the string, as the name of a heredoc does. */
  open: string;
  close?: string;
  /** The bracket that `close` pairs with, which may stand inside as in `%w[top-[2px] flex]`. */
  nested?: string;
  isMultiline?: true;
  /** A backslash is an ordinary character. */
  isRaw?: true;
  /** What starts code inside the string. That code ends at its `}`. */
  interpolation?: string;
}

export interface Language {
  comments: string[];
  /** The first that fits is taken. */
  quotes: Quote[];
  /** The operators that join strings. */
  join: string;
  /** Code in which a quote starts no string. */
  literal?: string;
}

const { raw } = String;

// A comment must stand free, so that `http://` and `image/*` start none where we have lost track of the strings.
const SLASHES = raw`(?<![^\s;{,])//(?:(?!\?>)[^\r\n]){0,500}(?=[\r\n]|\?>|$)`;
const BLOCK = raw`(?<![^\s;{(\[,])/\*[^]{0,20000}?\*/`;
const HASH = raw`(?<!\S)#(?![{\[])(?:(?!\?>)[^\r\n]){0,500}(?=[\r\n]|\?>|$)`;
const REGULAR_EXPRESSION = raw`/(?<=(?:[(,=:!&|?;~]|return) ?/)(?![*/>])(?:\\.|\[[^\]\r\n]{0,5000}\]|[^\\/\r\n[]){1,2000}/`;

const SINGLE: Quote = { open: "'", close: "'" };
/** Where prose stands among code, as in JSX, the apostrophe of `don't` starts no string. */
const SINGLE_IN_PROSE: Quote = { open: `(?:(?<![a-zA-Z])'|'(?!(?:[stmd]|ll|re|ve)[ <.,]))`, close: "'" };
const DOUBLE: Quote = { open: '"', close: '"' };
const TRIPLE: Quote = { open: `("""|''')`, isMultiline: true };
const BACKTICK: Quote = { open: '`', close: '`', isMultiline: true, interpolation: raw`\$\{` };

/** Strings that a prefix opens, between brackets or other marks of the writer's choice. */
function delimited(prefix: string, pairs: string[]): Quote[] {
  return pairs.map(([open = '', close = open]) => ({
    open: `${prefix}\\${open}`,
    close,
    ...(close !== open && { nested: open }),
    isMultiline: true,
    interpolation: raw`#\{`,
  }));
}

/** Ruby's `%w[a b]` and `%(a)`, Elixir's `~w(a b)` and Perl's `qw(a b)`. */
const WORD_LISTS = [
  ...delimited(raw`(?:(?<![\w)\]])(?:%[wWiIqQ]|~[wWsS])|\bqw)`, ['[]', '()', '{}', '<>', '|', '/', '!']),
  ...delimited(raw`%(?<=(?:[=(,]|<<|\n|return)[ \t]{0,40}%)`, ['()', '[]']),
];

export const JAVASCRIPT: Language = {
  comments: [SLASHES, BLOCK],
  quotes: [SINGLE_IN_PROSE, DOUBLE, BACKTICK],
  join: raw`\+`,
  literal: REGULAR_EXPRESSION,
};

export const PYTHON: Language = {
  comments: [HASH, raw`"""(?<=(?:^|(?:\)|class \w{1,80}):[ \t]{0,40}[\r\n]\s{1,40})""")[^]{0,20000}?"""`],
  quotes: [
    { open: raw`\b[rR]?[fFt][rR]?("""|''')`, isMultiline: true, interpolation: raw`(?<!\{)\{(?!\{)` },
    { open: raw`\b[rR]?[fFt][rR]?(["'])`, interpolation: raw`(?<!\{)\{(?!\{)` },
    TRIPLE,
    SINGLE,
    DOUBLE,
  ],
  join: raw`\+`,
};

export const RUBY: Language = {
  comments: [HASH],
  quotes: [
    { open: raw`<<[~-]?["']?([A-Z][A-Z_]+)\b["']?`, isMultiline: true, interpolation: raw`#\{` },
    ...WORD_LISTS,
    SINGLE,
    { ...DOUBLE, interpolation: raw`#\{` },
  ],
  join: raw`\+|<<|<>`,
  literal: REGULAR_EXPRESSION,
};

export const PHP: Language = {
  comments: [SLASHES, BLOCK, HASH],
  quotes: [
    { open: raw`<<< ?["']?(\w+)["']?`, isMultiline: true, interpolation: raw`\{(?=\$)` },
    { ...SINGLE, isMultiline: true },
    { ...DOUBLE, isMultiline: true, interpolation: raw`\{(?=\$)` },
  ],
  join: raw`\.`,
};

/** Also Kotlin, Scala and Groovy. */
export const JAVA: Language = {
  comments: [SLASHES, BLOCK],
  quotes: [{ ...TRIPLE, interpolation: raw`\$\{` }, SINGLE, { ...DOUBLE, interpolation: raw`\$\{` }],
  join: raw`\+`,
};

export const C_SHARP: Language = {
  comments: [SLASHES, BLOCK],
  quotes: [
    TRIPLE,
    { open: raw`\$"`, close: '"', interpolation: raw`(?<!\{)\{(?!\{)` },
    { open: raw`\$?@\$?"`, close: '"', isMultiline: true, isRaw: true },
    SINGLE,
    DOUBLE,
  ],
  join: raw`\+|&`,
};

export const GO: Language = {
  comments: [SLASHES, BLOCK],
  quotes: [SINGLE, DOUBLE, { open: '`', close: '`', isMultiline: true, isRaw: true }],
  join: raw`\+`,
};

/** The code in a template of any language. It has no comments, since each language's would be another's code. */
export const EXPRESSION: Language = {
  comments: [],
  quotes: [SINGLE_IN_PROSE, { ...DOUBLE, interpolation: raw`#\{` }, BACKTICK, ...WORD_LISTS],
  join: raw`[+~.]|<<|\| ?(?:add|append|cat) ?:`,
};
