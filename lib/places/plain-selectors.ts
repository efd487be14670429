// Brings a component's selector and its build to one spelling. `*` stands where only a scope mark is left.
//
//   written              built                             plain
//   .a :deep(.b)         .a[data-v-7ba5bd90] .b            .a .b
//   :host > p            [_nghost-c1]>p[_ngcontent-c1]     *>p
//   .card :global(.x)    ._card_vlob7_1 .x                 .card .x
import {
  isOpaqueHash,
  moduleClassReadings,
  possibleModuleClasses,
  scopedKeyframesOf,
  scopeMarkOf,
} from '../css/hashed-names.ts';
import { selectorIdentity } from '../css/selector-identity.ts';
import { HOLE } from '../css/selector-pattern.ts';

const ARGUMENT = String.raw`\(((?:[^()]|\((?:[^()]|\([^()]*\))*\))*)\)`;
const DEEP = new RegExp(`(^|[ >+~])?::?(?:v-)?deep${ARGUMENT}`, 'g');
const WRAPPER = new RegExp(`::?(?:v-)?(?:global|local|slotted|host)${ARGUMENT}`, 'g');
const HOST_CONTEXT = new RegExp(`:host-context${ARGUMENT}(?::host)?`);
/** Stands for a mark until it is known whether anything else is in its compound selector. */
const MARK = '\uE001';

function tidy(selector: string): string {
  const marked = selector.replace(/(?<=^|[ >+~,(])\uE001+(?=$|[ >+~,)])/g, '*');
  return selectorIdentity(marked.replaceAll(MARK, ''));
}

/** Whether a selector of a scoped block may be built without a mark. */
export const mayLeaveScope = (selector: string): boolean =>
  /:(v-)?global|::ng-deep|:root|^(html|body)\b|^@/.test(selector);

/** Angular makes two selectors of one with `:host-context()`. */
export function plainWritten(selector: string): string[] {
  if (selector.startsWith('@')) return [selector.replace(/ -global-| :global\((.*)\)/, ' $1')];
  const forms = HOST_CONTEXT.test(selector)
    ? ['$1', `$1 ${MARK}`].map((form) => selector.replace(HOST_CONTEXT, form))
    : [selector];
  return forms.map((form) =>
    tidy(
      form
        .replace(DEEP, (_, before: string | undefined, inner: string, offset: number) =>
          offset === 0 ? `${MARK} ${inner}` : `${before ?? ' '}${inner}`,
        )
        .replace(WRAPPER, '$1')
        .replace(/^(::v-deep|>>>|\/deep\/)/, `${MARK} `)
        .replace(/::(v|ng)-deep|>>>|\/deep\//g, ' ')
        .replace(/:(global|local)(?![\w-])/g, '')
        .replace(/:host(?![\w-])/g, MARK),
    ),
  );
}

/** What the sources spell. */
export interface WrittenNames {
  /** Classes and keyframes. */
  all: Set<string>;
  inModules: Set<string>;
}

export interface Scope {
  /** What the built names of one component or module have in common. Some tools hash each class on its own. */
  id: string;
  kind: 'scoped' | 'module';
  /** The start of the module's file name, where the tool tells it. */
  module?: string;
}

export interface PlainSelector {
  plain: string;
  scope?: Scope;
}

function moduleName(built: string, names: WrittenNames): PlainSelector | undefined {
  if (names.all.has(built)) return undefined;
  const reading =
    moduleClassReadings(built).find(({ name, isCertain }) => isCertain || names.inModules.has(name)) ??
    // A hash may read like a word. The module's name must then fit the file.
    possibleModuleClasses(built).find(({ name, module }) => module !== undefined && names.inModules.has(name));
  if (!reading) return isOpaqueHash(built) ? { plain: HOLE, scope: { id: built, kind: 'module' } } : undefined;
  const { name, module } = reading;
  const at = built.endsWith(name) ? built.length - name.length : built.indexOf(name, module?.length);
  // Vite ends a name in the number of its line.
  const id = built.slice(0, at) + built.slice(at + name.length).replace(/(?<=_\w+)_\d+$/, '');
  return { plain: name, scope: { id, kind: 'module', module } };
}

function scopeOfMark(name: string): Scope | undefined {
  const id = scopeMarkOf(name);
  return id === undefined ? undefined : { id, kind: 'scoped' };
}

function keyframesName(built: string, names: WrittenNames): PlainSelector {
  const scoped = names.all.has(built) ? undefined : scopedKeyframesOf(built);
  if (scoped) return { plain: scoped.name, scope: scopeOfMark(scoped.mark) };
  return moduleName(built, names) ?? { plain: built };
}

export function plainBuilt(selector: string, names: WrittenNames): PlainSelector {
  if (selector.startsWith('@keyframes ')) {
    const { plain, scope } = keyframesName(selector.slice('@keyframes '.length), names);
    return { plain: `@keyframes ${plain}`, scope };
  }
  if (selector.startsWith('@')) return { plain: selector };
  let scope: Scope | undefined;
  const marked = selector.replace(/([.#])([\w-]+)|\[([\w-]+)\]/g, (built, sign?: string, name = '', attribute = '') => {
    const ofMark = names.all.has(name as string) ? undefined : scopeOfMark(`${name}${attribute}`);
    const local = ofMark || !sign ? undefined : moduleName(name as string, names);
    scope ??= ofMark ?? local?.scope;
    return ofMark ? MARK : local ? `${sign}${local.plain}` : built;
  });
  return { plain: tidy(marked.replaceAll(`:where(${MARK})`, MARK)), scope };
}
