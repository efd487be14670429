// Finds which keys of CSS modules a source file reads. Any use of a map that is not plainly a read keeps all of it.
//
//     import styles from './Card.module.css';
//     styles.title  styles['is-open']  styles[`size-${x}`]  cx.bind(styles)
//     title         is-open            size-*               *
import { escapeRegExp } from '../../text/escape-regexp.ts';
import { HOLE } from './reader.ts';

export interface ModuleRead {
  /** As it is imported. It is empty for a file's own `<style module>`, and a hole where it may be any module. */
  specifier: string;
  /** May have holes. Undefined for the import itself. */
  key?: string;
  offset: number;
}

const { raw } = String;
const EXTENSION = raw`\.(?:p?css|s[ac]ss|less|styl)`;
const SPECIFIER = raw`["']([^"'\r\n]{1,300}${EXTENSION})["']`;
const IMPORT = new RegExp(
  raw`(?<![\w$])import\s+((?:(?!\bimport\b)[\w$\s,*{}"'-]){1,2000}?)\s*from\s*${SPECIFIER}|` +
    raw`(?<!export\s+)\b(?:const|let|var)\s+([\w$]+)\s*=\s*require\(\s*${SPECIFIER}\s*\)`,
  'g',
);
const MENTION = new RegExp(raw`[^"'\x60\s]{0,300}\.module${EXTENSION}(?=["'\x60?])`, 'g');
const STYLE_BLOCK = /<style\s[^>]{0,300}?\bmodule\b(?:=["']([\w$]+)["'])?[^>]{0,300}>/g;
const COMPOSABLE = /\b(?:const|let|var)\s+([\w$]+)\s*=\s*useCssModule\([^)]{0,80}\)|\bimport\s*\{[^}]{0,2000}\}/g;
const LINE_OF_COMMENT = /^[ \t]*\/\/[^\r\n<`]*$/gm;
const STRING = raw`\s*(?:'([^'\\]*)'|"([^"\\]*)")\s*`;
const MAX_CONTEXT_LENGTH = 2000;

const blank = (text: string): string => ' '.repeat(text.length);

/** What the code between the brackets of `styles[…]` can spell. */
function computedKeys(code: string): string[] {
  const template = /^\s*`([^`\\]*)`\s*$/.exec(code)?.[1]?.replace(/\$\{[^{}]*\}/g, HOLE);
  if (template !== undefined) return [/[${}]/.test(template) ? HOLE : template];
  const choice = new RegExp(`^[^?]*\\?${STRING}:${STRING}$`).exec(code);
  if (choice) return [choice[1] ?? choice[2] ?? '', choice[3] ?? choice[4] ?? ''];
  const [, single, double, rest] = new RegExp(`^${STRING}(\\+[^?|&,]*)?$`).exec(code) ?? [];
  const start = single ?? double;
  return [start === undefined ? HOLE : start + (rest ? HOLE : '')];
}

/** The keys in `a, b: c, 'd-e' as f`. */
function listedKeys(list: string): string[] {
  const items = list.split(',').filter((item) => item.trim() !== '');
  return items.map((item) => /^\s*["']?([\w$-]+)["']?\s*(?:$|[:=]|as\s)/.exec(item)?.[1] ?? HOLE);
}

function keysReadAt(text: string, start: number, end: number): string[] {
  const after = text.slice(end, end + MAX_CONTEXT_LENGTH);
  const member = /^!?\s*\??\.\s*([\w$]+)(?![\w$(\\]|[^\0-~])/.exec(after)?.[1];
  if (member !== undefined) return [member];
  const computed = /^!?(?:\?\.)?\[([^[\]]*)\]/.exec(after)?.[1];
  if (computed !== undefined) return computedKeys(computed);
  const before = text.slice(Math.max(0, start - MAX_CONTEXT_LENGTH), start);
  const list = /\b(?:const|let|var)\s*\{([^{}]*)\}\s*=\s*$/.exec(before)?.[1];
  return list !== undefined && /^\s*(?:[;\r\n]|$)/.test(after) ? listedKeys(list) : [HOLE];
}

/** A word in a path, as in `../styles/base.css`, is no variable. `$style` is also a member of its component. */
function readsOf(text: string, variable: string, specifier: string, mayBeMember = false): ModuleRead[] {
  const use = new RegExp(
    raw`(?<![\w$]|\w-${mayBeMember ? '' : raw`|[\w)\]]\.|[\w.]/`})${escapeRegExp(variable)}(?![\w$]|/\w|-\w)`,
    'g',
  );
  return [...text.matchAll(use)].flatMap(({ index }) =>
    keysReadAt(text, index, index + variable.length).map((key) => ({
      specifier,
      key: key === 'default' ? HOLE : key,
      offset: index,
    })),
  );
}

function importedReads(text: string): ModuleRead[] {
  const rest = text.replace(IMPORT, blank);
  const reads = [...text.matchAll(IMPORT)].flatMap(
    ({ 1: imported, 2: from, 3: declared, 4: required, index: offset }) => {
      const [clause, specifier] = [imported ?? declared ?? '', from ?? required ?? ''];
      const list = /\{([^}]*)\}/.exec(clause)?.[1] ?? '';
      const variables = clause.replace(/\{[^}]*\}|\*\s*as\s/g, '').match(/[\w$]+/g) ?? [];
      // With `styleName`, a plugin does the reading.
      const keys = [...listedKeys(list), ...(text.includes('styleName') ? [HOLE] : [])];
      return [
        { specifier, offset },
        ...keys.map((key) => ({ specifier, key: key === 'default' ? HOLE : key, offset })),
        ...variables.flatMap((variable) => readsOf(rest, variable, specifier)),
      ];
    },
  );
  // A module that is exported again, loaded lazily or found by a glob is out of sight.
  const others = [...(rest.includes('.module.') ? rest.matchAll(MENTION) : [])].map(({ 0: path, index }) => ({
    specifier: /[*{}]|(^|\/)\./.test(path.slice(path.lastIndexOf('/') + 1)) ? HOLE : path,
    key: HOLE,
    offset: index,
  }));
  return [...reads, ...others];
}

/** Vue gives the map of a `<style module>` to the template, and to `useCssModule()`. */
function ownReads(text: string): ModuleRead[] {
  const blocks = [...text.matchAll(STYLE_BLOCK)];
  // A mixin reads the module of whichever component takes it in.
  const specifier = blocks.length > 0 ? '' : HOLE;
  const rest = text.replace(STYLE_BLOCK, blank).replace(COMPOSABLE, blank);
  const members = new Set(['$style', ...blocks.flatMap(([, name]) => name ?? [])]);
  const variables = [...text.matchAll(COMPOSABLE)].flatMap(([, name]) => name ?? []);
  const isOutOfSight = /useCssModule|<(?:template|script)\s[^>]{0,300}\bsrc=/.test(rest);
  return [
    ...blocks.map(({ index }) => ({ specifier, offset: index, ...(isOutOfSight && { key: HOLE }) })),
    ...(blocks.length === 0 && rest.includes('useCssModule') ? [{ specifier, key: HOLE, offset: 0 }] : []),
    ...[...members].flatMap((name) => readsOf(rest, name, specifier, true)),
    ...variables.flatMap((name) => readsOf(rest, name, specifier)),
  ];
}

export function moduleReadsIn(file: string, source: string): ModuleRead[] {
  if (!/\.(?:[cm]?[jt]sx?|vue|svelte|astro|mdx?|html?|marko|g[jt]s|coffee|res|cljs)$/i.test(file)) return [];
  const hasImports = new RegExp(`${EXTENSION}["'\`?]`).test(source);
  const hasOwn = file.endsWith('.vue') || /\$style\b|useCssModule/.test(source);
  const text = hasImports || hasOwn ? source.replace(LINE_OF_COMMENT, blank) : '';
  return [...(hasImports ? importedReads(text) : []), ...(hasOwn ? ownReads(text) : [])];
}
