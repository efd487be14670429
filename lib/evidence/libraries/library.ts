// What we may know of a library or bundler. It is recognised by the shape of the code, never by its class names.
import type { Change } from '../../contracts/results/fact.ts';
import type { ReferenceWriter } from '../addresses/references.ts';
import type { ArgumentDestinations } from '../scripts/destinations.ts';
import type { AnyNode, Call } from '../scripts/syntax.ts';

/**
 * What a method or property does to a page. It `inserts` its arguments, `is-inserted` puts its receiver somewhere, and
 * `markup` makes elements when it is written and copies them when it is read. The last two set that attribute.
 */
export type MemberRole =
  | 'makes'
  | 'inserts'
  | 'is-inserted'
  | 'moves'
  | 'markup'
  | 'reshapes'
  | 'sets-attribute'
  | 'class'
  | 'style';

/** An element is `new`, was `found` in the page, or is one that a framework has `rendered` and keeps in its own place. */
export type Origin = 'new' | 'found' | 'rendered';

/** What a call loads, and the expression that gives its address. A `page` is put into this one. */
export interface Load {
  kind: 'script' | 'text' | 'frame' | 'page';
  address: AnyNode;
}

export interface Attribute {
  tag: string;
  name: string;
  value: string;
  /** All those of its element. */
  attributes: Record<string, string>;
}

/** Each method gives undefined for what is not this library's. */
export interface Library {
  /** The names of its methods, with spaces between them. */
  members?: Partial<Record<MemberRole, string>>;
  destinationsOf?(call: Call): ArgumentDestinations | undefined;
  /** The arguments that a call joins into one text. */
  piecesOf?(call: Call): AnyNode[] | undefined;
  originOf?(element: AnyNode): Origin | undefined;
  loadBy?(call: Call): Load | undefined;
  /** Whether a function is the library's own way to do what `loadBy` sees it asked for. */
  isOwnLoader?(node: AnyNode): boolean;
  /** Whether a string is a stylesheet, however it reads. */
  isStylesheet?(text: AnyNode): boolean;
  /** Whether a string is the path of a file that a bundler's runtime loads. */
  isChunkPath?(text: AnyNode): true | undefined;
  /** Notes the files that a bundler's runtime would load, and gives the joins that it has read as their names. */
  noteChunks?(writer: ReferenceWriter, nodes: AnyNode[]): AnyNode[];
  /** For an attribute whose value is code: what it does, beyond adding the names in it. */
  directiveOf?(attribute: Attribute): Change[] | undefined;
}
