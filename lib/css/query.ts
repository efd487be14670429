// Turns a parsed selector into a query that `querySelectorAll` can run.
import { type Resolved, resolveList } from './resolve.ts';
import { splitSelectorList } from './selector-list.ts';
import { type Compound, excludesScopeRoot, type Part, partsOf, type Selector } from './selector.ts';

/**
 * Finds the elements that match `selector`. With `slotted` or `part`, it goes on from them across a shadow boundary.
 */
export interface Query {
  selector: string;
  /** A class, in lower case, that every match of `selector` has. It saves looking at other elements. */
  subjectClass?: string;
  /** The matches are slots: take the elements in them that match this. */
  slotted?: string;
  /** The matches are shadow hosts: take their parts that have all these names. */
  part?: string[];
  /** Look only inside these, outermost first. A null start is the parent of the stylesheet's element. */
  scopes?: { start: string[] | null; end: string[] }[];
}

const VENDOR_PREFIX = /^-[a-z]+-/;

const isPseudo = ({ kind }: Part): boolean => kind === 'pseudo-class' || kind === 'pseudo-element';

/** A descendant combinator becomes two spaces, since a hexadecimal escape at the end of a name swallows one. */
export function joinCompounds(compounds: { combinator: Compound['combinator']; text: string }[]): string {
  return compounds.map(({ combinator, text }) => `${combinator && `${combinator} `}${text || '*'}`).join('');
}

/** Replaces `:scope` with the selectors that it stands for, unless the query will run on each scope root. */
export function selectorText(selector: Selector, keepsScope = false): string {
  return joinCompounds(
    selector.map(({ combinator, parts }) => ({
      combinator,
      text: parts.map((part) => partText(part, keepsScope)).join(''),
    })),
  );
}

export function partText(part: Part, keepsScope = false): string {
  const { kind, name, selectors, argument } = part;
  if (!selectors) return part.text;
  if (name === 'scope' && keepsScope) return ':scope';
  const list = selectors.map((inner) => selectorText(inner, keepsScope)).join(',');
  const colons = kind === 'pseudo-element' ? '::' : ':';
  return `${colons}${name === 'scope' ? 'is' : name}(${argument === undefined ? '' : `${argument} of `}${list})`;
}

/** Splits at the first pseudo-element: `a.x::before:hover` gives the element `a.x` and the tail `::before:hover`. */
export function splitAtPseudoElement(selector: Selector): { element: Selector; tail: Part[] } {
  for (const [index, { combinator, parts }] of selector.entries()) {
    const at = parts.findIndex(({ kind }) => kind === 'pseudo-element');
    if (at < 0) continue;
    return { element: [...selector.slice(0, index), { combinator, parts: parts.slice(0, at) }], tail: parts.slice(at) };
  }
  return { element: selector, tail: [] };
}

export function partNames([first]: Part[]): string[] | undefined {
  return first?.name === 'part' ? first.argument?.split(/\s+/) : undefined;
}

/** The query for what the selector matches now. Undefined if that depends on the state of a pseudo-element. */
export function exactQuery({ selector, scopes }: Resolved): Query | undefined {
  const { element, tail } = splitAtPseudoElement(selector);
  if (tail.some(({ kind }) => kind === 'pseudo-class')) return undefined;
  const isScoped = scopes.some(({ start, end }) => !start || end.length > 0 || excludesScopeRoot(element));
  const texts = (list: Selector[]): string[] => list.map((member) => selectorText(member, true));
  return {
    selector: selectorText(element, isScoped),
    subjectClass: element
      .at(-1)
      ?.parts.findLast(({ kind }) => kind === 'class')
      ?.name.toLowerCase(),
    slotted: tail[0]?.name === 'slotted' && tail[0].selectors ? texts(tail[0].selectors).join() : undefined,
    part: partNames(tail),
    scopes: isScoped
      ? scopes.map(({ start, end }) => ({ start: start ? texts(start) : null, end: texts(end) }))
      : undefined,
  };
}

/** The text with which to ask a browser whether the selector is valid. Undefined if every browser accepts it. */
export function validityTest({ written }: Resolved): string | undefined {
  const isPlain = written.every(({ parts }) => parts.every((part) => !isPseudo(part) && part.kind !== 'attribute'));
  if (isPlain) return undefined;
  return `${written[0]?.combinator ? '*' : ''}${selectorText(written)}`;
}

export function hasVendorPrefix({ selector }: Resolved): boolean {
  return [...partsOf(selector)].some(([part]) => isPseudo(part) && VENDOR_PREFIX.test(part.name));
}

/** The queries for a selector list that was passed with `-s`. */
export function selectorListQueries(list: string): Query[] {
  return splitSelectorList(list).flatMap(({ selector }) =>
    resolveList(selector).flatMap((resolved) =>
      typeof resolved === 'string' ? { selector } : (exactQuery(resolved) ?? []),
    ),
  );
}
