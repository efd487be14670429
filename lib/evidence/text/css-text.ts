// CSS that a script holds is a stylesheet. It says nothing of what the script could add to the page.
import type { FactWriter } from '../facts.ts';
import { ANY, HOLES } from '../pattern.ts';
import { stylesIn, withoutRanges } from './markup.ts';
import { noteWords } from './words.ts';

const OPAQUE = /\/\*[^]*?(?:\*\/|$)|url\([^"')]*\)?|"[^"\\\n]*(?:\\.[^"\\\n]*)*"|'[^'\\\n]*(?:\\.[^'\\\n]*)*'/g;
const DECLARATION = /^(?:[\x80-\uFFFF]\s+){0,100}[*$]?[\w\x80-\uFFFF-]+\s*:/;
/** An at-rule without a block, or a value that a template fills in. */
const OTHER_STATEMENT = /^(?:@|[\s\x80-\uFFFF]*$)/;
/** Outside brackets, code and markup have these, and selectors do not. */
const NO_SELECTOR = /[=<"'`]|\s\(|^\(/;

/** Comments, strings and addresses become spaces, so that offsets stay. */
const blanked = (css: string): string => css.replace(OPAQUE, (found) => ' '.repeat(found.length));

/**
 * Whether all of a text is rules: each `{` follows a selector or an at-rule, and each block holds declarations.
 * `.a { top: 0 }` is. The template `{ active: isOn }` and the code `if (a) { b() }` are not.
 */
export function isCssText(text: string): boolean {
  if (!text.includes('{') || !text.includes('}') || !text.includes(':')) return false;
  const css = blanked(text).replace(/\\./g, '__');
  let [depth, declarationCount, from] = [0, 0, 0];
  for (const { 0: end, index } of css.matchAll(/[{};]/g)) {
    const statement = css.slice(from, index).trim();
    from = index + 1;
    if (end === '{') {
      if (
        statement === '' ||
        (statement[0] !== '@' && NO_SELECTOR.test(statement.replace(/\[[^[\]]*\]|:[\w-]+\(+/g, '_')))
      )
        return false;
      depth++;
    } else if (depth > 0 && DECLARATION.test(statement)) declarationCount++;
    else if (!OTHER_STATEMENT.test(statement)) return false;
    if (end === '}' && --depth < 0) return false;
  }
  return depth === 0 && declarationCount > 0 && OTHER_STATEMENT.test(css.slice(from).trim());
}

const unescapedName = (name: string): string =>
  name.replace(/\\(?:([\da-f]{1,5}) ?|(.))/gi, (_, code?: string, character: string = '') =>
    code ? String.fromCodePoint(Number.parseInt(code, 16)) : character,
  );

/** Notes the classes that it styles, and the words of its declarations, which may name keyframes, fonts and properties. */
export function noteCssText(writer: FactWriter, text: string): void {
  const css = blanked(text);
  let from = 0;
  for (const { 0: end, index } of css.matchAll(/(?<!\\)[{};]/g)) {
    if (end === '{') {
      for (const [, name = ''] of css
        .slice(from, index)
        .matchAll(/\.((?:[\w\P{ASCII}-]|\\[\da-f]{1,5} |\\.){1,1000})/gu)) {
        writer.name('styled', unescapedName(name), from);
      }
    } else {
      // A script's template has a hole where a value goes, as in `fade-${side}`.
      const declaration = text.slice(from, index).replace(/url\([^)]*\)?/g, '');
      noteWords(writer.atIndex(from), 'text', declaration.replaceAll(HOLES.any, ' '), !declaration.includes(HOLES.any));
      if (declaration.includes(`--${HOLES.any}`)) writer.pattern('text', ['--', ANY], 'guess', from);
    }
    from = index + 1;
  }
}

/** Notes the `<style>` elements of some markup, and gives the markup with spaces in place of their text. */
export function withoutStyleElements(writer: FactWriter, markup: string): string {
  const styles = stylesIn(markup).filter((range) => isCssText(markup.slice(...range)));
  for (const range of styles) noteCssText(writer.atIndex(range[0]), markup.slice(...range));
  return withoutRanges(markup, styles);
}
