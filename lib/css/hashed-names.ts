// CSS Modules and scoped styles put a hash into each name, and any edit of the file changes it. Such a name is still
// the same name.

interface Shape {
  /** The group is the hash. */
  shape: RegExp;
  /** No person writes a name of this shape. */
  isCertain: boolean;
  /** What the source has in place of the whole class or attribute, if the name tells. A scope mark has nothing. */
  written?: (name: string) => string;
}

const SCOPE_MARK = (): string => '';

/** How tools write hashed names. */
const SHAPES: Shape[] = [
  // Vite: _card_vlob7_12, which ends in a line number.
  { shape: /^_.+_([a-z\d]{3,5}_\d+)$/d, isCertain: true, written: (name) => `.${name.replace(/^_|_[^_]+_\d+$/g, '')}` },
  // Next.js with Turbopack: page-module__E0kJGG__card
  { shape: /^.+-module__([\w-]{6})__.+$/d, isCertain: true },
  // Vue, Astro and Angular: [data-v-7ba5bd90]
  { shape: /^(?:data-v(?=-[\da-f]{8})|data-astro-cid|_ngcontent)-([\w-]+)$/d, isCertain: true, written: SCOPE_MARK },
  { shape: /^_nghost-([\w-]+)$/d, isCertain: true, written: () => ':host' },
  // Svelte, Astro and styled-jsx: svelte-1x2y3z
  { shape: /^(?:svelte|astro|jsx)-(\w{5,16})$/d, isCertain: false, written: SCOPE_MARK },
  // Next.js with webpack, and Create React App: Card_title__a1B-c
  { shape: /^.+__([\w-]{5})$/d, isCertain: false },
  // Other settings of css-loader: title_f1Hy, card-module--title--78b04
  { shape: /^.+(?:_|--)([a-zA-Z\d]{4,10})$/d, isCertain: false },
  // Lightning CSS and Parcel: EgL3uq_title
  { shape: /^(_?[\w-]{6})_.+$/d, isCertain: false },
];

/** A class of a CSS module as it was written. */
export interface ModuleClass {
  name: string;
  /** The module's file name up to `.module`, where the tool tells it. For `index.module.css` it may be the folder's. */
  module?: string;
  /** No person writes a name of this shape. Otherwise it is a module's class only if something else says so. */
  isCertain: boolean;
}

/** How tools build the class of a CSS module from its name. */
const MODULE_CLASSES: { shape: RegExp; isCertain?: true }[] = [
  // Vite and Astro: _card_vlob7_12
  { shape: /^_(?<name>.+)_[a-z\d]{3,5}_\d+$/, isCertain: true },
  // Turbopack: Book-module__Xy12aG__book, Book-module-scss-module__Xy12aG__book
  { shape: /^(?<module>.+?)-module(?:-\w+-module)?__[\w-]{4,7}?__(?<name>.+)$/, isCertain: true },
  // Gatsby: card-module--title--78b04
  { shape: /^(?<module>.+?)-module--(?<name>.+)--[\w-]{5}$/, isCertain: true },
  // tsup, Rollup and Rsbuild: Card-module_title__a1B-c, Card-module__title___a1B-c
  { shape: /^(?<module>.+?)[-_]module__?(?<name>.+?)(?:___?|-)[\w-]{5,6}$/, isCertain: true },
  // The usual setting of css-loader and Vite: Card__title___a1B-c
  { shape: /^(?<module>.+?)__(?<name>.+)(?:___|--)(?<hash>[\w-]{5})$/ },
  // Next.js with webpack, and Create React App: Signup_problem__Qm7_d
  { shape: /^(?<module>.+?)_(?<name>.+)__(?<hash>[\w+/-]{5})$/ },
  // Docusaurus and Rsbuild: title_f1Hy, title-a1B2c3
  ...[4, 5, 6, 7, 8].map((length) => ({ shape: new RegExp(`^(?<name>.+?)[-_]{1,3}(?<hash>[\\w-]{${length}})$`) })),
  // Lightning CSS and Parcel: EgL3uq_title
  { shape: /^_?(?<hash>[\w-]{6})_(?<name>.+)$/ },
];

function readingsOf(built: string): (ModuleClass & { hash?: string })[] {
  const readings: (ModuleClass & { hash?: string })[] = [];
  for (const { shape, isCertain = false } of built.length > 200 || !/[-_]/.test(built) ? [] : MODULE_CLASSES) {
    const { name, module, hash } = shape.exec(built)?.groups ?? {};
    if (name === undefined) continue;
    readings.push({ name, ...(module !== undefined && { module }), isCertain, ...(hash !== undefined && { hash }) });
  }
  return readings;
}

/** Each way to read a built class as one of a CSS module, the likeliest first. Most give one or none. */
export function moduleClassReadings(built: string): ModuleClass[] {
  const readings = readingsOf(built).flatMap(({ hash, ...reading }) =>
    hash === undefined || (reading.module === undefined ? looksHashed(hash) : !WORD.test(hash)) ? [reading] : [],
  );
  return readings[0]?.isCertain ? readings.slice(0, 1) : readings;
}

/**
 * Every reading that could be right, for a class in any case. In lower case a hash often reads like a word, and
 * `my_card_title__abcde` may be of the module `my` or `my_card`. A reading is certain here if its hash is plainly one.
 */
export function possibleModuleClasses(built: string): ModuleClass[] {
  const readings = readingsOf(built);
  const isPlain = readings[0]?.isCertain === true;
  return readings.flatMap(({ hash, name, module, isCertain: hasCertainShape }) => {
    const isCertain = hasCertainShape || looksHashed(hash ?? '');
    if (module === undefined) {
      const isJustAWord = !isCertain && !built.includes('_');
      return isJustAWord || (isPlain && !hasCertainShape) ? [] : [{ name, isCertain }];
    }
    const words = name.split('_');
    return (hasCertainShape ? [name] : words).map((_, at) => ({
      module: [module, ...words.slice(0, at)].join('_'),
      name: words.slice(at).join('_'),
      isCertain,
    }));
  });
}

/** For a naming of a project's own: `src-Card-module_title-x1` may be `title` of a module that is known to be `Card`. */
export function classesOfKnownModules(built: string, isModule: (name: string) => boolean): ModuleClass[] {
  const words = /_|--/.test(built)
    ? built.split(/[-_]+/, MAX_WORDS).filter((word) => !/^(module|s?css)$/.test(word))
    : [];
  const runsFrom = (from: number): { text: string; end: number }[] =>
    words.slice(from).map((_, at) => ({ text: words.slice(from, from + at + 1).join('-'), end: from + at + 1 }));
  return words
    .flatMap((_, from) => runsFrom(from))
    .filter(({ text }) => isModule(keyOfClass(text)))
    .flatMap(({ text: module, end }) => runsFrom(end).map(({ text: name }) => ({ module, name, isCertain: false })));
}

/** What a class and its keys have in common, however the tool spells them: `isopen` for `is-open` and `isOpen`. */
export const keyOfClass = (name: string): string => name.toLowerCase().replace(/[^\p{L}\d]/gu, '');

/** What a built name may call the module in this file, as `keyOfClass` spells it. */
export function moduleNamesOf(path: string): string[] {
  const [file = '', folder = ''] = path.split('/').reverse();
  const name = keyOfClass(file.replace(/(\.module)?\.\w+$/, ''));
  return /^(index|styles?)$/.test(name) && keyOfClass(folder) ? [name, keyOfClass(folder)] : [name];
}

/** css-loader's own default tells nothing of the name: `Xk3bQ9zLm0PaR7tYw2Ce`. */
export const isOpaqueHash = (name: string): boolean =>
  /^(?=.*[A-Z])(?=.*[a-z])\w{20,23}$/.test(name) && !WORD.test(name);

/** The files whose elements get each tool's scope marks. */
const MARKED_FILES: [mark: RegExp, files: RegExp][] = [
  [/^data-v-[\da-f]{8}(-s)?$/, /\.(vue|md)$/],
  [/^(data-astro-cid-\w+|astro-\w{8})$/, /\.astro$/],
  [/^svelte-\w{4,16}$/, /\.(svelte|svx)$/],
  [/^_ng(content|host)-[\w-]+$/, /\.ts$/],
  [/^jsx-[\da-f]{5,16}$/, /\.[jt]sx?$/],
];

/** Undefined for a class or attribute that is no scope mark. */
export const componentFilesOf = (name: string): RegExp | undefined =>
  MARKED_FILES.find(([mark]) => mark.test(name))?.[1];

/** Whether a class or an attribute only marks the elements of one component, as `data-v-7ba5bd90` does. */
export function isScopeMark(name: string): boolean {
  return SHAPES.some(({ shape, written }) => written === SCOPE_MARK && shape.test(name));
}

/** What a person would write in a hash's place: `title`, `isOpen`, `span12`, `2xl`, `100`. */
const WORD = /^(\d*[A-Z]?[a-z]+([A-Z][a-z]{2,}|[-_][a-z]{2,})*\d*|\d+)$/;
const MAX_WORDS = 16;
/** Bounds the search among many names of one shape. */
const MAX_CANDIDATES = 200;

export const looksHashed = (text: string): boolean =>
  !text.split(/[-_]+/).every((part) => part === '' || WORD.test(part));
const isHash = (text: string, { isCertain }: Shape): boolean => isCertain || !WORD.test(text);

/** The text with `*` for the hash of each class, id or attribute name of this shape, and those hashes. */
function split(text: string, shape: Shape, isWanted?: (hash: string) => boolean): { rest: string; hashes: string[] } {
  const hashes: string[] = [];
  const rest = text.replace(/(?<=[.#[])[\w-]{1,200}/g, (name) => {
    const [start, end] = shape.shape.exec(name)?.indices?.[1] ?? [];
    if (start === undefined || isWanted?.(name.slice(start, end)) === false) return name;
    hashes.push(name.slice(start, end));
    return `${name.slice(0, start)}*${name.slice(end)}`;
  });
  return { rest, hashes };
}

/** A selector without what is plainly a hash: `._card_vlob7_12 .card__title` gives `._card_* .card__title`. */
export function withoutHashes(selector: string): string {
  return SHAPES.reduce((text, shape) => split(text, shape, (hash) => isHash(hash, shape)).rest, selector);
}

/** A built selector without what a framework added: `._card_vlob7_12 p[data-v-7ba5bd90]` gives `.card p`. */
export function asWritten(selector: string): string {
  return selector
    .replace(/\.([\w-]{1,200})|\[([\w-]{1,200})\]/g, (built, className?: string, attribute?: string) => {
      const name = className ?? attribute ?? '';
      return SHAPES.find(({ shape, written }) => written && shape.test(name))?.written?.(name) ?? built;
    })
    .replaceAll(':where()', '');
}

/**
 * Pairs selectors that came with those that went and differ only in hashes, each once and in the given order. It maps
 * the new to the old. A hash can read like a word by chance, so one of the two that does not is enough:
 * `.card__a1B2c` pairs with `.card__title`, and `.card__image` does not.
 */
export function pairRehashed(gone: Iterable<string>, added: Iterable<string>): Map<string, string> {
  const pairs = new Map<string, string>();
  const [unpairedOld, unpairedNew] = [new Set(gone), new Set(added)];
  for (const shape of SHAPES) {
    const oldByRest = new Map<string, { text: string; hashes: string[] }[]>();
    for (const text of unpairedOld) {
      const { rest, hashes } = split(text, shape);
      if (hashes.length > 0 && !oldByRest.get(rest)?.push({ text, hashes })) oldByRest.set(rest, [{ text, hashes }]);
    }
    for (const text of unpairedNew) {
      const { rest, hashes } = split(text, shape);
      const candidates = oldByRest.get(rest) ?? [];
      const index = candidates
        .slice(0, MAX_CANDIDATES)
        .findIndex((old) =>
          old.hashes.every((hash, at) => hash === hashes[at] || isHash(hash, shape) || isHash(hashes[at] ?? '', shape)),
        );
      const [old] = index < 0 ? [] : candidates.splice(index, 1);
      if (!old) continue;
      pairs.set(text, old.text);
      unpairedOld.delete(old.text);
      unpairedNew.delete(text);
    }
  }
  return pairs;
}

/** Angular's `_nghost-c1` and Vue's `data-v-7ba5bd90-s`, for slots, go with the usual mark. Undefined for no mark. */
export function scopeMarkOf(name: string): string | undefined {
  const mark = name.replace(/^_nghost/, '_ngcontent').replace(/(?<=^data-v-\w+)-s$/, '');
  return isScopeMark(mark) ? mark : undefined;
}

/** Of a component's `@keyframes spin`, Vue makes `spin-7ba5bd90`, Svelte `svelte-1x2y3z-spin` and Angular `_ngcontent-c1_spin`. */
export function scopedKeyframesOf(built: string): { name: string; mark: string } | undefined {
  const [, mark, name] = /^(svelte-\w+(?=-)|_ngcontent-[^_]+)[-_](.+)/.exec(built) ?? [];
  if (mark !== undefined && name !== undefined) return { name, mark };
  const [, start, hash] = /^(.+)-([\da-f]{8})$/.exec(built) ?? [];
  return start === undefined ? undefined : { name: start, mark: `data-v-${hash}` };
}

/** The first text without the words at its start and end that the second has too. */
export function differingWords(first: string, second: string): string {
  const [own = [], other = []] = [first, second].map((text) => text.split(/(?<=[\W_])|(?=[\W_])/));
  while (own.length > 0 && own[0] === other[0]) for (const words of [own, other]) words.shift();
  while (own.length > 0 && own.at(-1) === other.at(-1)) for (const words of [own, other]) words.pop();
  return own.join('');
}

/** For two names of any shape: `btn_k3x9` and `btn_q7m2`, or `css-1x2y3z` and `css-abcdef`, but not `col-4` and `col-6`. */
export function differOnlyInHash(first: string, second: string): boolean {
  const parts = [differingWords(first, second), differingWords(second, first)];
  const isHashed = (part: string): boolean => looksHashed(part) && !/^\d+x\d+$/.test(part);
  const hasOneStem = withoutHashes(`.${first}`) === withoutHashes(`.${second}`);
  return parts.every((part) => /^[\w-]{3,}$/.test(part)) ? hasOneStem || parts.some(isHashed) : hasOneStem;
}
