// Names that only tie values to each other, such as those of grid areas and anchors. A build may hash them. That is
// no change as long as each old name has become one new name, everywhere.

export const NAMING_PROPERTIES = [
  'anchor-name',
  'anchor-scope',
  'position-anchor',
  'container-name',
  'view-transition-name',
  'view-transition-class',
  'animation-timeline',
  'scroll-timeline-name',
  'view-timeline-name',
  'timeline-scope',
  'counter-increment',
  'counter-reset',
  'counter-set',
  'grid-template-areas',
  'grid-row-start',
  'grid-row-end',
  'grid-column-start',
  'grid-column-end',
];
const NAME = /(?<![\w-])(?!(?:none|auto|span|all|normal|list-item|match-element)(?![\w-]))-*[a-z_][\w-]*(?![\w(-])/gi;
const OWN_NAME = /(?<=\[[^\]]*)[\w-]+(?=[^[\]]*\])|(?<=counters?\()[\w-]+|(?<=url\("#)[^"]+|(?<![\w-])--[\w-]+/g;

function patternFor(property: string, value: string): RegExp | undefined {
  if (NAMING_PROPERTIES.includes(property)) return NAME;
  if (property === 'content') return /(?<=counters?\()[\w-]+/g;
  return property !== 'text' && /--|\[|url\("#/.test(value) ? OWN_NAME : undefined;
}

export class Renamings {
  readonly #newNames = new Map<string, Set<string>>();
  readonly #oldNames = new Map<string, Set<string>>();

  /** The names that take each other's places, if the values differ in nothing else. */
  #namesIn(property: string, before: string, after: string): [string, string][] | undefined {
    const pattern = patternFor(property, before);
    if (!pattern || before.replace(pattern, '\0') !== after.replace(pattern, '\0')) return undefined;
    const kind = /^(grid|container|view-transition|counter)/.exec(property === 'content' ? 'counter' : property)?.[0];
    const [old = [], current = []] = [before, after].map((value) => value.match(pattern) ?? []);
    return old.map((name, at) => [`${kind} ${name}`, `${kind} ${current[at]}`]);
  }

  /** To be told of the values that stay the same too. */
  note(property: string, before: string, after: string): void {
    for (const [old, current] of this.#namesIn(property, before, after) ?? []) {
      this.#newNames.set(old, (this.#newNames.get(old) ?? new Set()).add(current));
      this.#oldNames.set(current, (this.#oldNames.get(current) ?? new Set()).add(old));
    }
  }

  explains(property: string, before: string, after: string): boolean {
    const isRenaming = ([old, current]: [string, string]): boolean =>
      old === current || (this.#newNames.get(old)?.size === 1 && this.#oldNames.get(current)?.size === 1);
    return this.#namesIn(property, before, after)?.every(isRenaming) ?? false;
  }
}
