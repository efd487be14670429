// What makes two selectors the same one: in two runs, before and after an edit, or in a source and in its build.
// Selectors that differ in meaning must never get one identity, since that would hide an edit.

const STRING = String.raw`"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'`;
const SPACING = new RegExp(String.raw`(\\.|${STRING})|\s*([>+~,=])\s*|([(:])\s+|\s+(\))|\s+`, 'gs');
const ESCAPE = String.raw`\\(?:[\da-fA-F]{1,6}\s?|.)`;
const ESCAPE_OR_CHARACTER = new RegExp(`${ESCAPE}|.`, 'gsu');
const QUOTING = new RegExp(String.raw`(${ESCAPE})|(${STRING})|/\*.*?\*/`, 'gsu');

/** The ways of formatters and minifiers, each with the spelling that stands for all of them. */
const RESPELLINGS: [written: string, respell: (text: string) => string][] = [
  // These take names whose case matters.
  [String.raw`::?(?:part|state|highlight|view-transition-[\w-]+)\([^()]*\)`, (text) => text],
  [
    String.raw`:nth-[\w-]+\((?:even|odd|[\dn +\uE000-]+)(?=\)| of )`,
    (text) => text.replace(/ /g, '').replace(/even$/, '2n').replace(/odd$/, '2n+1'),
  ],
  [
    String.raw`::?[a-zA-Z-]+`,
    (text) => text.toLowerCase().replace(/^:(?=(before|after|first-line|first-letter)$)/, '::'),
  ],
  [String.raw`\*(?=[.#[:])|(?<=\[) | (?=\]|[|^$*]=)`, () => ''],
  // Mixed case stays, since `linearGradient` is no `lineargradient`.
  [String.raw`(?<=^|[ >+~,([])[A-Z][A-Z\d-]*(?![\w\\-])`, (text) => text.toLowerCase()],
];
const RESPELLED = new RegExp(
  [String.raw`\\.[\w-]*`, ...RESPELLINGS.map(([written]) => `(${written})`)].join('|'),
  'gs',
);

/**
 * The first step of an identity, which also serves for at-rules: `a > b` becomes `a>b`, and `a b` stays.
 * SARIF fingerprints are digests of its result, so a change to it would reopen users' dismissed alerts.
 */
export function withoutSpacing(text: string): string {
  const tight = text.replace(SPACING, (_, kept?: string, mark?: string, opening?: string, closing?: string) => {
    return kept ?? mark ?? opening ?? closing ?? ' ';
  });
  return tight.replace(/^(@[\w-]+) \(/, '$1(');
}

/** One character, or its escape, as it stands in a name: `\3a ` and `:` give `\:`, and `\61 ` gives `a`. */
function inName(written: string): string {
  const code = /^\\[\da-f]/i.test(written) ? Number.parseInt(written.slice(1), 16) : undefined;
  const character = code === undefined ? written.replace(/^\\/, '') : String.fromCodePoint(Math.min(code, 0x10ffff));
  return character.replace(/^[^\w\u0080-\uFFFF-]/, '\\$&');
}

/** Strings become names, so `[a="b"]` is `[a=b]`, and `[a="b i"]` is `[a=b\ i]` and not `[a=b i]`. Comments go. */
function unquoted(selector: string): string {
  return selector.replace(QUOTING, (found, escape: string | undefined, string: string | undefined, offset: number) => {
    if (string === undefined) return escape === undefined ? '' : inName(escape);
    const name = string.slice(1, -1).replace(ESCAPE_OR_CHARACTER, inName) || '""';
    return /[a-z]/i.test(selector[offset + found.length] ?? '') ? `${name} ` : name;
  });
}

/**
 * One spelling for all the ways to write a selector. It is its own identity, and it takes parts of selectors too.
 *
 *   DIV > *:before             div>::before
 *   [a = "b"]:nth-child(odd)   [a=b]:nth-child(2n+1)
 */
export function selectorIdentity(selector: string): string {
  return withoutSpacing(unquoted(selector))
    .replace(RESPELLED, (found, ...groups: unknown[]) => RESPELLINGS[groups.indexOf(found)]?.[1](found) ?? found)
    .replace(/^ |(?<!\\) $/g, '');
}
