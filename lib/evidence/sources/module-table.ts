// Ties the keys that sources read to the CSS modules that define them. Each is noted with its module and without,
// since only some tools put the module into a built name:
//
//     styles.isOpen, of Card.module.css      key     card/isopen    /isopen
//     .relic {}, in Card.module.css          local   card/relic     /relic
//     the second module with these classes   local   2/=3fa9…
import { posix } from 'node:path';
import type { NameGroup, WrittenName } from '../../contracts/results/source-facts.ts';
import { keyOfClass, moduleNamesOf } from '../../css/hashed-names.ts';
import { styleBlocks } from '../../css/style-blocks.ts';
import { matchesWildcards } from '../../text/wildcards.ts';
import { placesIn } from '../facts.ts';
import { append } from '../../collections/maps.ts';
import { signatureOf } from '../module-signature.ts';
import { hasHoles } from '../pattern.ts';
import { moduleReadsIn } from './module-reads.ts';
import { HOLE } from './reader.ts';

/** With these, a module has classes that its text does not spell. */
const MAKES_CLASSES =
  /&[\w-]|[#@$]\{|@(?:include|import|use|forward|mixin|require)\b|^\s*[.+][\w-]+(?:\(.*\))?;|\\|\ssrc=/m;
const COMPOSES = /\bcompose(?:s|-with)\s*:([^;}]{1,500}?)(?:\sfrom\s+["']?([^"';}\s]+)["']?)?\s*(?=[;}]|$)/gm;

interface Read {
  specifier: string;
  key?: string;
  file: string;
  line: number;
}

/** Gives the text of a stylesheet among the sources, or undefined if it cannot be read. */
type StylesheetReader = (file: string) => string | undefined;

const keyPatternOf = (key: string): string => key.split(HOLE).map(keyOfClass).join(HOLE);
const classesIn = (css: string): string[] =>
  [...new Set(css.match(/(?<=[.#]|@keyframes\s+)[\p{L}_-][\p{L}\d_-]*/gu))].map(keyOfClass);

/** What the map of a module's keys may be. Some tools leave its keyframes out. */
function signaturesOf(css: string): string[] {
  const bare = css.replace(/\/\*[^]*?\*\/|(?<![:(])\/\/.*|"[^"\n]*"|'[^'\n]*'|:global\([^()]*\)/g, '');
  const preludes = bare.split(/(?<=[{};])/).filter((piece) => piece.endsWith('{'));
  const selectors = preludes.filter((prelude) => !/^\s*@/.test(prelude));
  const classes = classesIn(selectors.join().replace(/:global\s(?:(?!:local)[^,{])*/g, ''));
  const keyframes = preludes.filter((prelude) => prelude.includes('@keyframes')).flatMap(classesIn);
  return [...new Set([signatureOf(classes), signatureOf([...classes, ...keyframes])])];
}

/** Each `<style module>` of a component has a map of its own. */
const moduleBlocksIn = (styles: string, file: string): string[] =>
  styleBlocks(styles, file).flatMap(({ scope, start, end }) => (scope === 'module' ? styles.slice(start, end) : []));

export class ModuleTable {
  readonly #reads: Read[] = [];
  readonly #ownStyles = new Map<string, string>();

  add(file: string, text: string, ignoredLines: number[] = []): void {
    const places = placesIn(text);
    for (const { specifier, key, offset } of moduleReadsIn(file, text)) {
      const line = places.positionAt(offset).line;
      if (!ignoredLines.includes(line)) this.#reads.push({ specifier, key, file, line });
      if (specifier === '' && !this.#ownStyles.has(file))
        this.#ownStyles.set(file, text.match(/<style\s[^]*?<\/style>/g)?.join('\n') ?? '');
    }
  }

  /** Places count in `files`. */
  groups(files: string[], stylesheets: string[], readStylesheet: StylesheetReader): NameGroup[] {
    const fileIndexes = new Map(files.map((file, index) => [file, index]));
    const byName = new Map<string, string[]>();
    for (const file of stylesheets) append(byName, posix.basename(file), file);
    /** What an alias stands for is unknown, so it may be any file of that name. */
    function resolved(specifier: string, from: string): string[] {
      if (specifier === '') return [from];
      const named = byName.get(posix.basename(specifier)) ?? [];
      const path = posix.join(posix.dirname(from), specifier);
      return named.includes(path) ? [path] : specifier.startsWith('.') || named.length === 0 ? [path] : named;
    }

    const names = { key: new Map<string, WrittenName>(), local: new Map<string, WrittenName>() };
    function note(kind: keyof typeof names, modules: string[], key: string, { file, line }: Read): void {
      for (const name of modules.map((module) => `${module}/${key}`))
        if (!names[kind].has(name)) names[kind].set(name, [name, 1, [fileIndexes.get(file) ?? 0, line]]);
    }

    const known = new Set(stylesheets);
    const moduleCounts = new Map<string, number>();
    const listed = new Map<string, string[] | undefined>();
    /** Notes what a module defines and composes. Gives its classes, if its text spells them all. */
    const open = (module: string, read: Read): string[] | undefined => {
      if (listed.has(module)) return listed.get(module);
      const css = this.#ownStyles.get(module) ?? (known.has(module) ? readStylesheet(module) : undefined);
      const classes = classesIn(css ?? '');
      listed.set(module, css === undefined || MAKES_CLASSES.test(css) ? undefined : classes);
      for (const name of classes) note('local', ['', ...moduleNamesOf(module)], name, read);
      const texts = this.#ownStyles.has(module) ? moduleBlocksIn(css ?? '', module) : [css ?? ''];
      for (const signature of texts.flatMap(signaturesOf)) {
        const count = (moduleCounts.get(signature) ?? 0) + 1;
        moduleCounts.set(signature, count);
        note('local', [String(count)], signature, read);
      }
      for (const [, list = '', from = ''] of css?.matchAll(COMPOSES) ?? []) {
        for (const other of from === 'global' ? [] : resolved(from, module))
          for (const name of list.match(/[^\s,]+/g) ?? [])
            note('key', ['', ...moduleNamesOf(other)], keyOfClass(name), read);
        for (const other of from === '' || from === 'global' ? [] : resolved(from, module)) open(other, read);
      }
      return listed.get(module);
    };

    for (const read of this.#reads) {
      const key = read.key === undefined ? undefined : keyPatternOf(read.key);
      if (read.specifier === HOLE) {
        if (key) note('key', [HOLE], key, read);
        continue;
      }
      for (const module of resolved(read.specifier, read.file)) {
        const classes = open(module, read);
        if (!key) continue;
        note('key', moduleNamesOf(module), key, read);
        const spelled = hasHoles(key) ? classes?.filter((name) => matchesWildcards(key.split(HOLE), name)) : undefined;
        for (const name of spelled ?? [key]) note('key', [''], name, read);
      }
    }
    const keys = [...names.key.values()];
    const groups: NameGroup[] = [
      { kind: 'key', strength: 'name', names: keys.filter(([name]) => !hasHoles(name)) },
      { kind: 'key', strength: 'pattern', names: keys.filter(([name]) => hasHoles(name)) },
      { kind: 'local', strength: 'name', names: [...names.local.values()] },
    ];
    return groups.filter((group) => group.names.length > 0);
  }
}
